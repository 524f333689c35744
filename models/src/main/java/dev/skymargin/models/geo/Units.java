package dev.skymargin.models.geo;

/** Conversions between the units of aviation and metres. All are exact by definition. */
public final class Units {
  public static final double METRES_PER_FOOT = 0.3048;
  public static final double METRES_PER_NM = 1852;
  public static final double FEET_PER_NM = METRES_PER_NM / METRES_PER_FOOT;

  private Units() {}
}
