package dev.skymargin.models.geo;

/** A rectangle of ground, with its sides to north and east. */
public record Patch(GeoPoint centre, double widthM, double heightM) {
  public double areaM2() {
    return widthM * heightM;
  }
}
