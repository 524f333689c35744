package dev.skymargin.engine.drones.tracks;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.drones.site.Heights;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Fix;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.engine.tracker.Weather;
import dev.skymargin.schemas.Datum;
import org.jspecify.annotations.Nullable;

/**
 * Reads how high an aircraft is over a region, and learns the day's pressure from it.
 *
 * @param geoidFt how much too high geometric altitudes read, or null if that is not known
 */
record HeightReader(Relief relief, double ceilingFt, @Nullable Double geoidFt) {
  /** Higher up, the temperature parts the two altitudes too. */
  private static final double HIGHEST_WITNESS_FT = 3000;

  /** An aircraft is at ground level this soon before or after it says that it is on the ground. */
  private static final long LIFT_MS = 6000;

  /** An aircraft on rougher ground than this shows nothing of the pressure. */
  private static final double LEVEL_WITHIN_FT = 100;

  enum Level {
    LOW,
    /** It reads above the ceiling, and the weather, which is not known, could be the cause. */
    UNSURE,
    NOT_LOW
  }

  /**
   * An aircraft in the air.
   *
   * @param level over the lowest ground nearby
   * @param mayBeLow whether it may be below the ceiling, over the highest ground nearby
   * @param slow whether only its height shows that it flies
   */
  record Reading(double altitudeFt, Datum datum, Level level, boolean mayBeLow, boolean slow) {
    static Reading unpack(Unpacker in) {
      return new Reading(
          in.real(), Datum.valueOf(in.text()), Level.valueOf(in.text()), in.flag(), in.flag());
    }

    void packInto(Packer out) {
      out.real(altitudeFt).text(datum.name()).text(level.name()).flag(mayBeLow).flag(slow);
    }
  }

  static boolean isDown(Fix fix) {
    return Boolean.TRUE.equals(fix.onGround());
  }

  /** The weather shows in an aircraft that gives both altitudes, and in one on the ground. */
  void learnWeather(Fix fix, @Nullable Fix before, Lookout.Flight flight) {
    Double pressureFt = fix.altitudeFt();
    Double trueFt = geometricFt(fix);
    boolean lifts =
        before != null
            && isDown(before) != isDown(fix)
            && fix.timeMs() - before.timeMs() <= LIFT_MS
            && trueFt == null;
    if (before != null && lifts && pressureFt == null) {
      pressureFt = before.altitudeFt();
    }
    boolean grounded = isDown(fix) || lifts;
    if (pressureFt == null || (trueFt == null && !grounded)) {
      return;
    }
    double groundFt = relief.lowestFt(fix.place());
    double aboveSeaFt = grounded || trueFt == null ? groundFt : trueFt;
    if (!grounded && aboveSeaFt - groundFt <= HIGHEST_WITNESS_FT) {
      flight.weather().learnBySatellite(flight.icao24(), fix.timeMs(), pressureFt - aboveSeaFt);
    } else if (grounded && relief.highestFt(fix.place()) - groundFt <= LEVEL_WITHIN_FT) {
      flight.weather().learn(flight.icao24(), fix.timeMs(), pressureFt - aboveSeaFt);
    }
  }

  /** Null for one that is on the ground, or gives no altitude. */
  @Nullable Reading read(Fix fix, @Nullable Fix before, Lookout.Flight flight) {
    Double geometricFt = geometricFt(fix);
    Double givenFt = geometricFt != null ? geometricFt : fix.altitudeFt();
    if (givenFt == null || isDown(fix)) {
      return null;
    }
    double topFt = relief.highestNearFt(fix.place()) + ceilingFt;
    if (givenFt >= topFt + Weather.MOST_OFFSET_FT) {
      return new Reading(givenFt, Datum.SEA_LEVEL, Level.NOT_LOW, false, false);
    }
    Double weatherFt =
        geometricFt != null ? Double.valueOf(0) : flight.weather().offsetFt(fix.timeMs(), 1);
    Datum datum =
        weatherFt == null
            ? Datum.PRESSURE
            : geoidFt == null && (geometricFt != null || flight.weather().restsOnSatellites())
                ? Datum.SEA_LEVEL_OR_ELLIPSOID
                : Datum.SEA_LEVEL;
    double altitudeFt = givenFt - requireNonNullElse(weatherFt, 0.0);
    double heightFt = altitudeFt - relief.lowestFt(fix.place());
    double speedKt =
        requireNonNullElse(fix.speedKt(), before == null ? 0 : fix.speedKtSince(before));
    if (fix.onGround() == null && !Heights.flies(speedKt, heightFt, flight.category())) {
      return null;
    }
    double doubtFt = Heights.doubtFt(datum);
    Level level =
        heightFt < ceilingFt
            ? Level.LOW
            : weatherFt == null && heightFt < ceilingFt + doubtFt ? Level.UNSURE : Level.NOT_LOW;
    return new Reading(
        altitudeFt,
        datum,
        level,
        altitudeFt < topFt + doubtFt,
        fix.onGround() == null && speedKt < Heights.FLYING_KT);
  }

  private @Nullable Double geometricFt(Fix fix) {
    Double givenFt = fix.geoAltitudeFt();
    return givenFt == null || geoidFt == null ? givenFt : Double.valueOf(givenFt - geoidFt);
  }
}
