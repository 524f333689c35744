package dev.skymargin.engine.airspace.tracks;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airspace.site.Survey;
import dev.skymargin.engine.site.AircraftAddress;
import dev.skymargin.models.airspace.Echoes;
import dev.skymargin.models.airspace.FlightPath;
import dev.skymargin.models.airspace.PairSearch;
import dev.skymargin.models.airspace.Span;
import dev.skymargin.models.airspace.Spell;
import dev.skymargin.models.geo.Units;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * One minute of the sky. It follows from the positions in and around it alone, in whatever order
 * they came.
 */
final class Minute {
  /** A pair is held to be one aircraft only if it also is for this long on either side. */
  private static final double AROUND_MS = 30_000;

  /**
   * Radar and TIS-B lag by seconds. Two that each give an address and a callsign of their own must
   * be much closer.
   */
  private static final double SENSOR_ERROR_NM = 1;

  private static final double OWN_NAMES_ERROR_NM = 0.25;

  final FlownTime flown = new FlownTime();
  final List<Contact> contacts = new ArrayList<>();

  private final Survey survey;
  private final Map<String, Trail> trails;
  private final Span time;
  private final List<FlightPath> paths = new ArrayList<>();

  /** One for each path. */
  private final List<Sighting.Who> names = new ArrayList<>();

  /** For each echo, when its aircraft is also known by its better name. */
  private final Map<String, Span> doubled = new HashMap<>();

  Minute(Survey survey, Map<String, Trail> trails, long minute) {
    this.survey = survey;
    this.trails = trails;
    time =
        new Span(
            (double) minute * SightingLog.MINUTE_MS, (double) (minute + 1) * SightingLog.MINUTE_MS);
    for (Trail trail : trails.values()) {
      if (!trail.touches(time)) {
        continue;
      }
      trail.addPaths(time, paths);
      while (names.size() < paths.size()) {
        names.add(trail.who(time.toMs()));
      }
      trail.addUnused(time, flown);
    }
    PairSearch search = PairSearch.among(paths, survey.minima());
    Set<PairSearch.Pair> echoes = Collections.newSetFromMap(new IdentityHashMap<>());
    search.pairs().stream().filter(this::takeIfEcho).forEach(echoes::add);
    search.pairs().forEach(pair -> addContacts(pair, echoes.contains(pair)));
    // A wild altitude in the midst of a true loss is no event of its own.
    Set<Contact.Key> keys = contacts.stream().map(Contact::key).collect(Collectors.toSet());
    contacts.removeIf(
        contact ->
            contact.key().wild()
                && keys.contains(
                    new Contact.Key(contact.key().first(), contact.key().second(), true, false)));
    contacts.sort(Comparator.comparingDouble(contact -> contact.spell().fromMs()));
    for (int i = 0; i < paths.size(); i++) {
      addTime(paths.get(i), names.get(i), search.crowded().get(i));
    }
  }

  private boolean takeIfEcho(PairSearch.Pair pair) {
    FlightPath first = paths.get(pair.first());
    FlightPath second = paths.get(pair.second());
    Sighting.Who one = names.get(pair.first());
    Sighting.Who other = names.get(pair.second());
    boolean ownNames =
        AircraftAddress.differ(one.icao24(), other.icao24())
            && one.callsign() != null
            && other.callsign() != null
            && !one.callsign().equals(other.callsign());
    double errorNm =
        Math.min(
            ownNames ? OWN_NAMES_ERROR_NM : SENSOR_ERROR_NM, survey.minima().horizontalNm() / 4);
    Span around = new Span(time.fromMs() - AROUND_MS, time.toMs() + AROUND_MS);
    if (first.phantom()
        || second.phantom()
        || !Echoes.areOne(
            trail(first).legs(around), trail(second).legs(around), errorNm * Units.METRES_PER_NM)) {
      return false;
    }
    FlightPath better = rank(other) > rank(one) ? second : first;
    doubled.merge(
        better.equals(first) ? other.icao24() : one.icao24(),
        new Span(
            better.legs().get(0).from().timeMs(),
            better.legs().get(better.legs().size() - 1).to().timeMs()),
        (known, more) -> known.lengthMs() >= more.lengthMs() ? known : more);
    return true;
  }

  private static int rank(Sighting.Who who) {
    return (AircraftAddress.isIcao(who.icao24()) ? 2 : 0) + (who.callsign() != null ? 1 : 0);
  }

  private void addContacts(PairSearch.Pair pair, boolean echo) {
    FlightPath first = paths.get(pair.first());
    FlightPath second = paths.get(pair.second());
    boolean wild = first.phantom() || second.phantom();
    for (boolean loss : new boolean[] {false, true}) {
      Spell spell = loss ? pair.approach().loss() : pair.approach().passing();
      // An echo meets all that its aircraft meets.
      if (spell != null
          && (loss || !wild)
          && (echo || !(isDoubled(first, spell) || isDoubled(second, spell)))) {
        double lastMs = Math.max(spell.toMs(), Evidence.period(spell, loss).toMs());
        contacts.add(
            new Contact(
                new Contact.Key(first.aircraft(), second.aircraft(), loss, wild),
                spell,
                names.get(pair.first()),
                names.get(pair.second()),
                echo,
                trail(first).isKnownAfter(lastMs) && trail(second).isKnownAfter(lastMs)));
      }
    }
  }

  private boolean isDoubled(FlightPath path, Spell spell) {
    Span when = doubled.get(path.aircraft());
    double timeMs = spell.closest().first().timeMs();
    return when != null && timeMs >= when.fromMs() && timeMs <= when.toMs();
  }

  private void addTime(FlightPath path, Sighting.Who who, boolean crowded) {
    Span twice = doubled.get(path.aircraft());
    for (Span inside : path.phantom() ? List.<Span>of() : path.inside()) {
      if (crowded) {
        flown.crowd(inside);
      } else if (twice == null) {
        flown.fly(who, inside);
      } else {
        flown.fly(who, inside.and(new Span(time.fromMs(), twice.fromMs())));
        flown.fly(who, inside.and(new Span(twice.toMs(), time.toMs())));
      }
    }
  }

  private Trail trail(FlightPath path) {
    return requireNonNull(trails.get(path.aircraft()));
  }
}
