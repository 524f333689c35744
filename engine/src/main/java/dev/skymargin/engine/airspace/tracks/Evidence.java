package dev.skymargin.engine.airspace.tracks;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airspace.site.JournalText;
import dev.skymargin.engine.airspace.site.Survey;
import dev.skymargin.models.airspace.Leg;
import dev.skymargin.models.airspace.Position;
import dev.skymargin.models.airspace.Span;
import dev.skymargin.models.airspace.Spell;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.EncounterStanding;
import dev.skymargin.schemas.TrackedEncounter;
import java.time.Instant;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes an encounter for the journal, with a minute or two of both tracks. */
final class Evidence {
  private static final double BEFORE_MS = 90_000;
  private static final double MOST_AFTER_MS = 60_000;
  private static final double AFTER_A_PASSING_MS = 30_000;

  /** A thinned track stays within these of every position, unless that takes too many corners. */
  private static final double ERROR_M = 40;

  private static final double ERROR_FT = 20;
  private static final int MOST_CORNERS_OF_A_LOSS = 24;
  private static final int MOST_CORNERS_OF_A_PASSING = 5;

  private Evidence() {}

  /** A loss is told as soon as it ends, so its tracks end there too. */
  static Span period(Spell spell, boolean loss) {
    double closestMs = spell.closest().first().timeMs();
    return new Span(
        closestMs - BEFORE_MS,
        loss ? Math.min(spell.toMs(), closestMs + MOST_AFTER_MS) : closestMs + AFTER_A_PASSING_MS);
  }

  /** {@code trails} may lack an aircraft, whose track is then empty. */
  static TrackedEncounter of(
      Contact event, Survey survey, String settings, Function<String, @Nullable Trail> trails) {
    Spell spell = event.spell();
    Spell.Closest closest = spell.closest();
    GeoPoint place = closest.first().place();
    TrackedEncounter found = new TrackedEncounter();
    found.setFrom(instant(spell.fromMs()));
    found.setTo(instant(spell.toMs()));
    found.setClosestAt(instant(closest.first().timeMs()));
    found.setAirspace(survey.code());
    found.setSettings(settings);
    found.setLoss(event.key().loss());
    found.setStanding(
        event.key().wild()
            ? EncounterStanding.WILD_ALTITUDE
            : event.echo() ? EncounterStanding.ECHO : EncounterStanding.COUNTED);
    found.setWild(event.key().wild());
    found.setFirst(event.first().icao24());
    found.setFirstCallsign(event.first().callsign());
    found.setFirstType(event.first().type());
    found.setFirstFt(Math.rint(closest.first().altitudeFt()));
    found.setSecond(event.second().icao24());
    found.setSecondCallsign(event.second().callsign());
    found.setSecondType(event.second().type());
    found.setSecondFt(Math.rint(closest.second().altitudeFt()));
    found.setLat(rounded(place.lat(), 1e5));
    found.setLon(rounded(place.lon(), 1e5));
    found.setApartNm(rounded(closest.apartNm(), 1e4));
    found.setAngleDeg(rounded(closest.angleDeg(), 1e3));
    found.setKept(Math.floor(closest.kept() * 1e6 + 1e-3) / 1e6);
    found.setLeastNm(rounded(spell.leastNm(), 1e4));
    found.setLeastFt(Math.rint(spell.leastFt()));
    found.setCloseMs(Math.round(spell.closeMs()));
    found.setOverlapMs(spell.overlapMs() > 0 ? Math.max(1, Math.round(spell.overlapMs())) : 0);
    found.setMinimumNm(survey.minima().horizontalNm());
    found.setMinimumFt(survey.minima().verticalFt());
    found.setFirstTrack(JournalText.ofTrack(corners(event, trails.apply(found.getFirst())), found));
    found.setSecondTrack(
        JournalText.ofTrack(corners(event, trails.apply(found.getSecond())), found));
    return found;
  }

  /**
   * Keeps the ends, and then again and again the position that is furthest from the track so far.
   */
  private static List<Position> corners(Contact event, @Nullable Trail trail) {
    List<Position> all =
        trail == null
            ? List.of()
            : trail.positions(period(event.spell(), event.key().loss()), event.key().wild());
    if (all.isEmpty()) {
      return all;
    }
    NavigableSet<Integer> kept = new TreeSet<>(List.of(0, all.size() - 1));
    while (kept.size()
        < (event.key().loss() ? MOST_CORNERS_OF_A_LOSS : MOST_CORNERS_OF_A_PASSING)) {
      int worst = 0;
      double worstError = 1;
      for (int i = 1; i < all.size() - 1; i++) {
        Position at = all.get(i);
        Position drawn =
            new Leg(
                    all.get(requireNonNull(kept.lower(i))),
                    all.get(requireNonNull(kept.ceiling(i))))
                .at(at.timeMs());
        double error =
            Math.max(
                at.distanceM(drawn) / ERROR_M,
                Math.abs(at.altitudeFt() - drawn.altitudeFt()) / ERROR_FT);
        if (error > worstError) {
          worst = i;
          worstError = error;
        }
      }
      if (!kept.add(worst)) {
        break;
      }
    }
    return kept.stream().map(all::get).toList();
  }

  private static Instant instant(double timeMs) {
    return Instant.ofEpochMilli(Math.round(timeMs));
  }

  private static double rounded(double value, double steps) {
    return Math.rint(value * steps) / steps + 0.0;
  }
}
