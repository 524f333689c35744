package dev.skymargin.engine.tracker;

import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Plane;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.geo.Units;
import dev.skymargin.schemas.SurveillancePosition;
import org.jspecify.annotations.Nullable;

/**
 * One position of an aircraft, with its place in metres from the Earth's centre, on the ellipsoid.
 * No sum on those has a seam at the antimeridian or a pole.
 *
 * @param altitudeFt pressure altitude
 * @param speedKt the ground speed that it reports, which some feeds freeze when it lands
 * @param climbFpm the vertical rate that it reports, likewise
 */
public record Fix(
    long timeMs,
    double x,
    double y,
    double z,
    @Nullable Double altitudeFt,
    @Nullable Double geoAltitudeFt,
    @Nullable Double speedKt,
    @Nullable Double climbFpm,
    @Nullable Boolean onGround,
    GeoPoint place) {

  static Fix of(SurveillancePosition position) {
    return at(
        position.getTime().toEpochMilli(),
        new GeoPoint(position.getLatitude(), position.getLongitude()),
        position.getAltitude(),
        position.getGeoaltitude(),
        position.getGroundspeed(),
        position.getVerticalRate(),
        position.getOnground());
  }

  public static Fix unpack(Unpacker in) {
    return at(
        in.whole(),
        new GeoPoint(in.real(), in.real()),
        in.optionalReal(),
        in.optionalReal(),
        in.optionalReal(),
        in.optionalReal(),
        in.flag() ? in.flag() : null);
  }

  public void packInto(Packer out) {
    out.whole(timeMs)
        .real(place.lat())
        .real(place.lon())
        .optionalReal(altitudeFt)
        .optionalReal(geoAltitudeFt)
        .optionalReal(speedKt)
        .optionalReal(climbFpm)
        .flag(onGround != null);
    if (onGround != null) {
      out.flag(onGround);
    }
  }

  public static @Nullable Fix unpackOptional(Unpacker in) {
    return in.flag() ? unpack(in) : null;
  }

  public static void packOptional(@Nullable Fix fix, Packer out) {
    out.flag(fix != null);
    if (fix != null) {
      fix.packInto(out);
    }
  }

  public Spot spotIn(Plane plane) {
    return plane.spot(x, y, z);
  }

  /** The chord, which is within 0.1% of the way over the ground up to 900 km. */
  public double distanceM(Fix other) {
    double dx = x - other.x;
    double dy = y - other.y;
    double dz = z - other.z;
    return StrictMath.sqrt(dx * dx + dy * dy + dz * dz);
  }

  /** The mean speed since an earlier fix. */
  public double speedKtSince(Fix earlier) {
    return distanceM(earlier) / Units.METRES_PER_NM * Timing.HOUR_MS / (timeMs - earlier.timeMs);
  }

  /** Pressure altitude, or else the geometric one. */
  public @Nullable Double anyAltitudeFt() {
    return altitudeFt != null ? altitudeFt : geoAltitudeFt;
  }

  Fix withoutAltitude() {
    return new Fix(timeMs, x, y, z, null, null, speedKt, climbFpm, onGround, place);
  }

  private static Fix at(
      long timeMs,
      GeoPoint place,
      @Nullable Double altitudeFt,
      @Nullable Double geoAltitudeFt,
      @Nullable Double speedKt,
      @Nullable Double climbFpm,
      @Nullable Boolean onGround) {
    double[] xyz = Plane.fromCentre(place);
    return new Fix(
        timeMs,
        xyz[0],
        xyz[1],
        xyz[2],
        altitudeFt,
        geoAltitudeFt,
        speedKt,
        climbFpm,
        onGround,
        place);
  }
}
