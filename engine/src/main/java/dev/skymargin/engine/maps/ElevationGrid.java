package dev.skymargin.engine.maps;

import dev.skymargin.models.geo.GeoPoint;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringTokenizer;

/** An ESRI ASCII grid of heights, in degrees. */
final class ElevationGrid implements Elevations {
  private final Map<String, Double> header = new HashMap<>();
  private final int columns;
  private final int rows;
  private final Placement placement;
  private final float[] heights;

  private ElevationGrid(StringTokenizer words) throws Tiff.Unsupported {
    String word = words.nextToken();
    for (; word.matches(AsciiGrid.KEYS) && words.hasMoreTokens(); word = next(words)) {
      header.put(word.toLowerCase(Locale.ROOT), number(words.nextToken()));
    }
    columns = (int) given("ncols");
    rows = (int) given("nrows");
    if (columns < 1 || rows < 1 || (long) columns * rows != words.countTokens() + 1L) {
      throw new Tiff.Unsupported("the grid does not have ncols by nrows values");
    }
    double widthDeg = given(header.containsKey("dx") ? "dx" : "cellsize");
    double heightDeg = given(header.containsKey("dy") ? "dy" : "cellsize");
    double westDeg =
        header.containsKey("xllcenter") ? given("xllcenter") : given("xllcorner") + widthDeg / 2;
    double southDeg =
        header.containsKey("yllcenter") ? given("yllcenter") : given("yllcorner") + heightDeg / 2;
    if (!(southDeg >= -90 && southDeg + (rows - 1) * heightDeg <= 90 && Math.abs(westDeg) <= 360)) {
      throw new Tiff.Unsupported(
          "the grid is not in degrees; convert it with gdalwarp -s_srs EPSG:CODE FILE terrain.tif");
    }
    placement = new Placement.InDegrees(westDeg, southDeg, widthDeg, heightDeg, rows);
    double mark = header.getOrDefault("nodata_value", Double.NaN);
    heights = new float[columns * rows];
    for (int i = 0; i < heights.length; i++, word = next(words)) {
      double value = number(word);
      heights[i] = value == mark ? Float.NaN : (float) value;
    }
  }

  static Elevations read(String text) throws Tiff.Unsupported {
    if (!AsciiGrid.is(text.stripLeading())) {
      throw new Tiff.Unsupported(
          "it is no GeoTIFF and no ESRI ASCII grid; unpack it, or convert it with gdal_translate"
              + " FILE terrain.tif");
    }
    return new ElevationGrid(new StringTokenizer(text));
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public Placement.At locate(GeoPoint place) {
    return placement.locate(place);
  }

  @Override
  public double[] read(Tiff.Window window) {
    double[] cells = new double[window.columns() * window.rows()];
    for (int i = 0; i < cells.length; i++) {
      int row = window.row() + i / window.columns();
      cells[i] = heights[row * columns + window.column() + i % window.columns()];
    }
    return cells;
  }

  private double given(String key) throws Tiff.Unsupported {
    Double value = header.get(key);
    if (value == null) {
      throw new Tiff.Unsupported("its header has no " + key);
    }
    return value;
  }

  private static String next(StringTokenizer words) {
    return words.hasMoreTokens() ? words.nextToken() : "";
  }

  private static double number(String word) throws Tiff.Unsupported {
    try {
      return word.equalsIgnoreCase("nan") ? Double.NaN : Double.parseDouble(word.replace(',', '.'));
    } catch (NumberFormatException e) {
      throw new Tiff.Unsupported(
          "'" + word.substring(0, Math.min(40, word.length())) + "' is not a number");
    }
  }
}
