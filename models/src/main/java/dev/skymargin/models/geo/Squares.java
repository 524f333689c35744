package dev.skymargin.models.geo;

/**
 * A box of latitude and longitude, cut into squares. They are numbered row by row from its
 * south-west corner, and it may lie across the antimeridian.
 */
public record Squares(
    double south, double west, double heightDeg, double widthDeg, int rows, int columns) {

  /** With sides of {@code finestM}, doubled until about {@code most} squares fill the box. */
  public static Squares over(
      double south, double north, double west, double east, double finestM, int most) {
    double spanDeg = east - west + (east < west ? 360 : 0);
    double heightDeg = finestM / Graticule.metresPerDegreeNorth((south + north) / 2);
    double widthDeg = finestM / Graticule.metresPerDegreeEast((south + north) / 2);
    while (((north - south) / heightDeg + 1) * (spanDeg / widthDeg + 1) > most) {
      heightDeg *= 2;
      widthDeg *= 2;
    }
    return new Squares(
        south,
        west,
        heightDeg,
        widthDeg,
        (int) ((north - south) / heightDeg) + 1,
        (int) (spanDeg / widthDeg) + 1);
  }

  /** In squares from the southern edge. */
  public double row(double lat) {
    return (lat - south) / heightDeg;
  }

  /** In squares from the western edge. */
  public double column(double lon) {
    double fromMiddleDeg = lon - west - columns * widthDeg / 2;
    return (fromMiddleDeg - 360 * Math.rint(fromMiddleDeg / 360)) / widthDeg + columns / 2.0;
  }

  /** The number of the square that holds a place, or −1. */
  public int at(double lat, double lon) {
    double row = row(lat);
    double column = column(lon);
    return row >= 0 && row < rows && column >= 0 && column < columns
        ? ((int) row) * columns + (int) column
        : -1;
  }

  /** The reverse of {@link #row} and {@link #column}. Longitudes run on past 180. */
  public GeoPoint place(double row, double column) {
    return new GeoPoint(south + row * heightDeg, west + column * widthDeg);
  }

  /** From south to north. */
  public double sideM() {
    return heightDeg * Graticule.metresPerDegreeNorth(south + rows * heightDeg / 2);
  }

  public double areaM2(int square) {
    double lat = place(Math.floorDiv(square, columns) + 0.5, 0).lat();
    return heightDeg
        * Graticule.metresPerDegreeNorth(lat)
        * widthDeg
        * Graticule.metresPerDegreeEast(lat);
  }
}
