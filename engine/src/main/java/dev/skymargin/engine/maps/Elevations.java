package dev.skymargin.engine.maps;

import dev.skymargin.models.geo.GeoPoint;
import java.io.IOException;

/** A raster of heights, as its file has it. */
interface Elevations {
  int columns();

  int rows();

  /** NaN for a place that its projection does not reach. */
  Placement.At locate(GeoPoint place);

  /** Row by row, with NaN for no data. */
  double[] read(Tiff.Window window) throws IOException;

  /** Whether the file says that its heights are in feet. */
  default boolean inFeet() {
    return false;
  }
}
