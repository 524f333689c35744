package dev.skymargin.engine.airspace.tracks;

import dev.skymargin.engine.airspace.site.Survey;
import dev.skymargin.models.airspace.FlightPath;
import dev.skymargin.models.airspace.Leg;
import dev.skymargin.models.airspace.Position;
import dev.skymargin.models.airspace.Span;
import dev.skymargin.models.airspace.WildAltitudes;
import dev.skymargin.models.geo.Units;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One aircraft's sightings over some minutes, as the legs that it flew and the time that cannot be
 * paired.
 */
final class Trail {
  /** A longer leg is cut, so that it follows the Earth and cannot hide a corner of the boundary. */
  private static final double LONGEST_LEG_M = 8000;

  /** Two positions that are further apart than these allow are not joined. */
  private static final double FASTEST_M_PER_MS = 0.42;

  private static final double SLACK_M = 1200;
  private static final double STEEPEST_FT_PER_MS = 0.17;
  private static final double SLACK_FT = 300;

  private final Survey survey;
  private final double firstMs;
  private final double lastMs;

  private final Sighting.Who firstWho;

  /** Each that has another identity than the one before. */
  private final List<Sighting> renamed = new ArrayList<>(0);

  private final Way flown;

  /** Where its wild altitudes would have put it, if it has any. */
  private @Nullable Way phantom;

  private final List<Span> unmeasured = new ArrayList<>(0);
  private final List<Sighting> wild = new ArrayList<>(0);

  /** Those that are on the ground, have no altitude, or end a gap. */
  private final List<Sighting> odd = new ArrayList<>(0);

  Trail(Survey survey, List<Sighting> sightings) {
    this.survey = survey;
    flown = new Way(sightings.size());
    List<Sighting> heard = new ArrayList<>(sightings.size());
    sightings.sort(Comparator.comparingDouble(Sighting::timeMs));
    firstMs = sightings.get(0).timeMs();
    lastMs = sightings.get(sightings.size() - 1).timeMs();
    for (Sighting sighting : sightings) {
      int last = heard.size() - 1;
      if (last < 0 || heard.get(last).timeMs() < sighting.timeMs()) {
        heard.add(sighting);
      } else if (isMeasured(sighting) || !isMeasured(heard.get(last))) {
        // The later copy corrects the earlier.
        heard.set(last, sighting);
      }
    }
    firstWho = heard.get(0).who();
    List<Position> measured = new ArrayList<>(heard.size());
    for (Sighting sighting : heard) {
      if (isMeasured(sighting)) {
        measured.add(sighting.position());
      }
    }
    WildAltitudes.Verdict[] verdicts =
        WildAltitudes.among(measured, (double) survey.positionGapMs());
    int lastTrue = -1;
    int judged = 0;
    for (int i = 0; i < heard.size(); i++) {
      Sighting sighting = heard.get(i);
      if (i > 0 && !sighting.who().equals(heard.get(i - 1).who())) {
        renamed.add(sighting);
      }
      WildAltitudes.Verdict verdict =
          isMeasured(sighting) ? verdicts[judged++] : WildAltitudes.Verdict.UNCONFIRMED;
      if (sighting.is(Sighting.ON_GROUND)
          || !sighting.hasAltitude()
          || (sighting.gapS() > 0 && !joins(heard, i - 1, i))) {
        odd.add(sighting);
      }
      if (verdict == WildAltitudes.Verdict.WILD || sighting.is(Sighting.WILD)) {
        wild.add(sighting);
      } else if (verdict == WildAltitudes.Verdict.TRUE) {
        join(heard, lastTrue, i);
        lastTrue = i;
      }
    }
    join(heard, lastTrue, heard.size());
  }

  /** Who it was at a time, or else who it first was. */
  Sighting.Who who(double timeMs) {
    int changes = Way.firstWhere(renamed.size(), i -> renamed.get(i).timeMs() > timeMs);
    return changes == 0 ? firstWho : renamed.get(changes - 1).who();
  }

  boolean touches(Span period) {
    return firstMs < period.toMs() && lastMs >= period.fromMs();
  }

  boolean isKnownAfter(double timeMs) {
    return flown.endsAfter(timeMs);
  }

  /** Its legs within a period, cut to fit. */
  List<Leg> legs(Span period) {
    return flown.during(period);
  }

  /** Adds its path in a period, and then its phantom's, if it has them. */
  void addPaths(Span period, List<FlightPath> paths) {
    for (Way way : ways(true)) {
      List<Leg> legs = way.during(period);
      if (!legs.isEmpty()) {
        Sighting.Who who = who(period.toMs());
        List<Span> inside = new ArrayList<>(1);
        way.inside.forEach(span -> span.and(period).appendTo(inside));
        paths.add(
            new FlightPath(
                who.icao24(),
                legs,
                inside,
                survey.diameterFt(who.type()) * Units.METRES_PER_FOOT,
                way.equals(phantom)));
      }
    }
  }

  /**
   * Its positions over a period, with the one on either side, and with its wild altitudes or
   * without.
   */
  List<Position> positions(Span period, boolean withWild) {
    SortedMap<Double, Position> byTime = new TreeMap<>();
    for (Way way : ways(withWild)) {
      for (Leg leg : way.overlapping(period)) {
        byTime.put(leg.from().timeMs(), leg.from());
        byTime.put(leg.to().timeMs(), leg.to());
      }
    }
    return List.copyOf(byTime.values());
  }

  /** Adds all of a minute that could not be used. */
  void addUnused(Span minute, FlownTime sums) {
    unmeasured.forEach(span -> sums.miss(span.and(minute), span.and(minute).lengthMs()));
    for (Sighting sighting : odd) {
      if (isIn(minute, sighting)) {
        Span instant = new Span(sighting.timeMs(), sighting.timeMs());
        sums.miss(instant, 1000.0 * sighting.gapS());
        if (sighting.is(Sighting.MAY_BE_INSIDE) && sighting.is(Sighting.ON_GROUND)) {
          sums.leaveAside(instant).onGround++;
        } else if (sighting.is(Sighting.MAY_BE_INSIDE) && !sighting.hasAltitude()) {
          sums.leaveAside(instant).noAltitude++;
        }
      }
    }
    for (Sighting sighting : wild) {
      if (isIn(minute, sighting) && sighting.is(Sighting.WITHIN_BOUNDARY)) {
        sums.leaveAside(new Span(sighting.timeMs(), sighting.timeMs())).wildAltitude++;
      }
    }
  }

  private List<Way> ways(boolean withWild) {
    return withWild && phantom != null ? List.of(flown, phantom) : List.of(flown);
  }

  /** Takes the time from one true position to the next. Either may lie beyond the sightings. */
  private void join(List<Sighting> heard, int from, int to) {
    boolean flies =
        from >= 0
            && to < heard.size()
            && joins(heard, from, to)
            && canFly(heard.get(from).position(), heard.get(to).position());
    for (int i = from + 1; i < to; i++) {
      flies &= !heard.get(i).is(Sighting.ON_GROUND);
    }
    if (flies) {
      add(flown, heard.get(from), heard.get(to));
    }
    for (int i = Math.max(0, from);
        (!flies || to > from + 1) && i < Math.min(to, heard.size() - 1);
        i++) {
      Sighting one = heard.get(i);
      Sighting next = heard.get(i + 1);
      if (!joins(heard, i, i + 1) || one.is(Sighting.ON_GROUND) || next.is(Sighting.ON_GROUND)) {
        continue;
      }
      if (!flies && (one.is(Sighting.MAY_BE_INSIDE) || next.is(Sighting.MAY_BE_INSIDE))) {
        new Span(one.timeMs(), next.timeMs()).appendTo(unmeasured);
      }
      if (flies
          && one.hasAltitude()
          && next.hasAltitude()
          && one.position().distanceM(next.position()) < 4 * LONGEST_LEG_M) {
        phantom = phantom == null ? new Way(0) : phantom;
        add(phantom, one, next);
      }
    }
  }

  private void add(Way way, Sighting from, Sighting to) {
    Leg whole = new Leg(from.position(), to.position());
    int parts = 1 + (int) (from.position().distanceM(to.position()) / LONGEST_LEG_M);
    Position start = from.position();
    boolean startsWithin = from.is(Sighting.WITHIN_BOUNDARY);
    for (int part = 1; part <= parts; part++) {
      Position end = to.position();
      boolean endsWithin = to.is(Sighting.WITHIN_BOUNDARY);
      if (part < parts) {
        Position onChord = whole.at(from.timeMs() + whole.durationMs() * part / parts);
        end = Position.of(onChord.timeMs(), onChord.place(), onChord.altitudeFt());
        endsWithin = survey.volume().boundary().holds(onChord.place());
      }
      Leg leg = new Leg(start, end);
      way.add(leg);
      survey.volume().inside(leg, startsWithin, endsWithin).appendTo(way.inside);
      start = end;
      startsWithin = endsWithin;
    }
  }

  private boolean joins(List<Sighting> heard, int from, int to) {
    return from >= 0
        && heard.get(to).timeMs() - heard.get(from).timeMs() <= (double) survey.positionGapMs();
  }

  private static boolean canFly(Position from, Position to) {
    double durationMs = to.timeMs() - from.timeMs();
    return from.distanceM(to) <= SLACK_M + FASTEST_M_PER_MS * durationMs
        && Math.abs(to.altitudeFt() - from.altitudeFt())
            <= SLACK_FT + STEEPEST_FT_PER_MS * durationMs;
  }

  private static boolean isMeasured(Sighting sighting) {
    return sighting.hasAltitude() && !sighting.is(Sighting.ON_GROUND | Sighting.WILD);
  }

  private static boolean isIn(Span minute, Sighting sighting) {
    return sighting.timeMs() >= minute.fromMs() && sighting.timeMs() < minute.toMs();
  }
}
