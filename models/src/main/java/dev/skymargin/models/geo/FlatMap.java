package dev.skymargin.models.geo;

/** A flat map of a part of WGS 84, with north up. */
public sealed interface FlatMap permits Plane, Graticule {
  Spot spot(GeoPoint place);

  GeoPoint place(Spot spot);

  /** The length on the map of a metre eastward at a latitude. */
  double eastwardScale(double lat);
}
