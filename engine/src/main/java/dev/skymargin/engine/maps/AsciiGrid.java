package dev.skymargin.engine.maps;

import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Patch;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringTokenizer;

/**
 * Reads an ESRI ASCII grid in degrees. One that {@link GeoTiff} made of a projected raster has the
 * key {@code mesh} in place of a corner, and the {@link Placement.Mesh} before its values.
 */
final class AsciiGrid {
  static final String KEYS =
      "(?i)ncols|nrows|[xy]ll(corner|center)|cellsize|d[xy]|nodata_value|mesh";

  private static final String HEADER = "the header";

  private final Tile tile;
  private final StringTokenizer words;
  private final Map<String, Double> header = new HashMap<>();
  private String word = "";

  private AsciiGrid(Tile tile, String text) {
    this.tile = tile;
    words = new StringTokenizer(text);
    next();
    while (word.matches(KEYS) && words.hasMoreTokens()) {
      String key = next();
      String value = next();
      header.put(
          key.toLowerCase(Locale.ROOT),
          value.matches("(?i)-?nan") ? Double.NaN : tile.number(value, key));
    }
  }

  static boolean is(String text) {
    return text.regionMatches(true, 0, "ncols", 0, 5) || text.regionMatches(true, 0, "nrows", 0, 5);
  }

  /** Of the cells that hold nobody it adds only the corners, which show how far the map goes. */
  static void read(String text, Tile tile) {
    new AsciiGrid(tile, text).read();
  }

  private void read() {
    int columns = (int) given("ncols");
    int rows = (int) given("nrows");
    Placement placement =
        header.containsKey("mesh") ? mesh(columns, rows) : inDegrees(columns, rows);
    double mark = header.getOrDefault("nodata_value", -9999.0);
    BitSet noData = new BitSet();
    BitSet kept = new BitSet();
    Column values = new Column();
    for (int row = 0; row < rows && columns > 0; row++) {
      String where = "row " + (row + 1);
      for (int column = 0; column < columns; column++) {
        if (word.isEmpty()) {
          throw tile.error(where, "the grid ends before ncols by nrows values");
        }
        double value = tile.value(next(), where);
        if (Double.isNaN(value) || value == mark) {
          noData.set(row * columns + column);
          value = 0;
        }
        boolean corner = (row == 0 || row == rows - 1) && (column == 0 || column == columns - 1);
        if (corner || value != 0) {
          List<Patch> cell = placement.cell(column, row);
          tile.place(cell.get(0).centre().lat(), cell.get(0).centre().lon(), where);
          tile.add(new Tile.Cell(cell, value, Tile.Dwellers.RESIDENTS), where);
          kept.set(row * columns + column);
          values.add(value);
        }
      }
    }
    if (!word.isEmpty()) {
      throw tile.error("its end", "the grid has more than ncols by nrows values");
    }
    hold(placement, columns, kept, values);
    tile.coverBy(
        place -> {
          Placement.At at = placement.locate(place);
          if (!(at.column() >= 0 && at.column() < columns && at.row() >= 0 && at.row() < rows)) {
            return Cover.OFF_THE_MAP;
          }
          int row = (int) at.row();
          return noData.get(row * columns + (int) at.column()) ? Cover.NO_DATA : Cover.KNOWN;
        });
  }

  /** A cell's value is found by counting the cells before it that were kept. */
  private void hold(Placement placement, int columns, BitSet kept, Column values) {
    long[] bits = kept.toLongArray();
    int[] keptBefore = new int[bits.length];
    for (int i = 1; i < bits.length; i++) {
      keptBefore[i] = keptBefore[i - 1] + Long.bitCount(bits[i - 1]);
    }
    tile.hold(
        kept.length(),
        place -> {
          long bit = 1L << (place % 64);
          long around = bits[place / 64];
          return (around & bit) == 0
              ? null
              : new Tile.Cell(
                  placement.cell(place % columns, place / columns),
                  values.get(keptBefore[place / 64] + Long.bitCount(around & (bit - 1))),
                  Tile.Dwellers.RESIDENTS);
        },
        values.trim() + 12L * bits.length);
  }

  private Placement inDegrees(int columns, int rows) {
    double widthDeg = given(header.containsKey("dx") ? "dx" : "cellsize");
    double heightDeg = given(header.containsKey("dy") ? "dy" : "cellsize");
    double westDeg =
        header.containsKey("xllcenter") ? given("xllcenter") : given("xllcorner") + widthDeg / 2;
    double southDeg =
        header.containsKey("yllcenter") ? given("yllcenter") : given("yllcorner") + heightDeg / 2;
    tile.place(southDeg + heightDeg * (rows - 1), westDeg + widthDeg * (columns - 1), HEADER);
    return new Placement.InDegrees(westDeg, southDeg, widthDeg, heightDeg, rows);
  }

  private Placement mesh(int columns, int rows) {
    if (given("mesh") != Placement.Mesh.STEP || columns < 1 || rows < 1) {
      throw tile.error(HEADER, "its mesh is damaged");
    }
    int across = Placement.Mesh.nodesAlong(columns);
    List<GeoPoint> nodes = new ArrayList<>();
    while (nodes.size() < (long) across * Placement.Mesh.nodesAlong(rows)) {
      nodes.add(tile.place(tile.number(next(), HEADER), tile.number(next(), HEADER), HEADER));
    }
    return new Placement.Mesh(nodes, across);
  }

  private double given(String key) {
    Double value = header.get(key);
    if (value == null) {
      throw tile.error(HEADER, "it has no " + key);
    }
    return value;
  }

  /** Takes the word at hand, which is empty at the end. */
  private String next() {
    String taken = word;
    word = words.hasMoreTokens() ? words.nextToken() : "";
    return taken;
  }
}
