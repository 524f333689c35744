package dev.skymargin.engine.airport.tracks;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Fix;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.engine.tracker.Weather;
import org.jspecify.annotations.Nullable;

/**
 * What one aircraft's heights have shown. Differences need no weather. Where the ground itself
 * matters, it is what this aircraft read there, or else what the others did.
 */
final class Altimeter {
  /** A climb by this much is a take-off or a go-around. */
  static final double CLIMBED_FT = 300;

  /** More than an altimeter wavers by on a runway, and than two of them differ by. */
  static final double OFF_GROUND_FT = 150;

  /** So many aircraft must show the weather before it can rule a movement out. */
  private static final int WITNESSES = 3;

  private final Trail trail;
  private @Nullable Double lowestFt;
  private @Nullable Double highestFt;
  private @Nullable Double groundFt;

  /** Once it has sent a pressure altitude, its geometric ones would only make steps. */
  private boolean barometric;

  Altimeter(Trail trail) {
    this.trail = trail;
  }

  Altimeter(Trail trail, Unpacker in) {
    this.trail = trail;
    lowestFt = in.optionalReal();
    highestFt = in.optionalReal();
    groundFt = in.optionalReal();
    barometric = in.flag();
  }

  void packInto(Packer out) {
    out.optionalReal(lowestFt).optionalReal(highestFt).optionalReal(groundFt).flag(barometric);
  }

  @Nullable Double altitudeFt(Fix fix) {
    barometric |= fix.altitudeFt() != null;
    return barometric ? fix.altitudeFt() : fix.geoAltitudeFt();
  }

  /** Takes in the last height that is borne out. */
  void note(boolean mayBeLowest) {
    Trail.Point sure = trail.sure();
    Double heightFt = sure == null ? null : sure.heightFt();
    if (sure == null || heightFt == null) {
      return;
    }
    boolean underground = groundFt != null && heightFt < groundFt - CLIMBED_FT;
    if (mayBeLowest && !underground && (lowestFt == null || heightFt < lowestFt)) {
      lowestFt = heightFt;
    }
    if ((highestFt == null || heightFt > highestFt)
        && !sure.onGround()
        && Motion.isUnderWay(trail.all())) {
      highestFt = heightFt;
    }
  }

  /** The least height of this phase. */
  @Nullable Double lowestFt() {
    return lowestFt;
  }

  double climbFt() {
    Trail.Point sure = trail.sure();
    Double sureFt = sure == null ? null : sure.heightFt();
    return sureFt == null || lowestFt == null ? 0 : sureFt - lowestFt;
  }

  /** Whether it has been under way so much higher than it is. With no height now, any will do. */
  boolean hasBeenHigher(double byFt) {
    return highestFt != null && !trail.last().isAbove(highestFt - byFt);
  }

  /** From its highest. */
  double descentFt() {
    Trail.Point sure = trail.sure();
    Double sureFt = sure == null ? null : sure.heightFt();
    return sureFt == null || highestFt == null ? 0 : highestFt - sureFt;
  }

  void newPhase() {
    lowestFt = null;
  }

  /** It is on the ground. {@code hereFt} is what it reads, if that ground is this airport's. */
  void rest(@Nullable Double hereFt) {
    groundFt = hereFt != null && hereFt <= Weather.MOST_OFFSET_FT ? hereFt : null;
    lowestFt = groundFt;
    highestFt = null;
  }

  /** It has taken off. If it gave no height on the ground, its first in the air stands in. */
  void lift() {
    groundFt = groundFt != null ? groundFt : lowestFt;
  }

  /** What it read itself on the ground here. */
  @Nullable Double ownGroundFt() {
    return groundFt;
  }

  @Nullable Double groundFt(Lookout.Flight flight) {
    return groundFt != null || !barometric
        ? groundFt
        : flight.weather().offsetFt(trail.last().timeMs(), WITNESSES);
  }

  /** Tells the other aircraft what the ground reads. */
  void teach(@Nullable Double readsFt, Lookout.Flight flight) {
    if (barometric && readsFt != null) {
      flight.weather().learn(flight.icao24(), trail.last().timeMs(), readsFt);
    }
  }
}
