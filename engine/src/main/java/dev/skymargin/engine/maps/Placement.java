package dev.skymargin.engine.maps;

import dev.skymargin.engine.site.Box;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Lattice;
import dev.skymargin.models.geo.Patch;
import dev.skymargin.models.geo.Spot;
import java.util.List;

/** Where the cells of a grid lie on the ground. Rows count from the first in the file. */
sealed interface Placement {
  /** In cells from the outer corner of the first one. */
  record At(double column, double row) {}

  List<Patch> cell(int column, int row);

  At locate(GeoPoint place);

  /** With north up. West and south are the centres of the outermost cells. */
  final class InDegrees implements Placement {
    private record Row(int number, double lat, double widthM, double heightM) {}

    private final double westDeg;
    private final double southDeg;
    private final double widthDeg;
    private final double heightDeg;
    private final int rows;

    /** Cells are mostly asked for row by row. Any thread may replace it. */
    private Row last = new Row(-1, 0, 0, 0);

    InDegrees(double westDeg, double southDeg, double widthDeg, double heightDeg, int rows) {
      this.westDeg = westDeg;
      this.southDeg = southDeg;
      this.widthDeg = widthDeg;
      this.heightDeg = heightDeg;
      this.rows = rows;
    }

    @Override
    public List<Patch> cell(int column, int row) {
      Row own = last;
      if (own.number != row) {
        double lat = southDeg + heightDeg * (rows - 1 - row);
        own =
            new Row(
                row,
                lat,
                widthDeg * Graticule.metresPerDegreeEast(lat),
                heightDeg * Graticule.metresPerDegreeNorth(lat));
        last = own;
      }
      return List.of(
          new Patch(new GeoPoint(own.lat, westDeg + widthDeg * column), own.widthM, own.heightM));
    }

    @Override
    public At locate(GeoPoint place) {
      double eastDeg = place.lon() - westDeg + widthDeg / 2;
      return new At(
          (eastDeg - 360 * StrictMath.floor(eastDeg / 360)) / widthDeg,
          rows - 0.5 - (place.lat() - southDeg) / heightDeg);
    }
  }

  /**
   * A grid of any projection, by the place of every eighth corner of its cells, row by row. Those
   * were projected once, before the journal, so a replay needs only arithmetic. Between them, 100 m
   * cells lie true to a few centimetres.
   */
  record Mesh(List<GeoPoint> nodes, int across) implements Placement {
    static final int STEP = 8;

    /** The nodes along a side of so many cells. */
    static int nodesAlong(int cells) {
      return (cells - 1) / STEP + 2;
    }

    @Override
    public List<Patch> cell(int column, int row) {
      GeoPoint centre = place(column + 0.5, row + 0.5);
      return sides(column + 0.5, row + 0.5, new Graticule(centre)).cell(centre);
    }

    /** By Newton's method, from the middle. */
    @Override
    public At locate(GeoPoint place) {
      Graticule map = new Graticule(place);
      double column = STEP * (across - 1) / 2.0;
      double row = STEP * (down() - 1) / 2.0;
      for (int i = 0; i < 6; i++) {
        Spot off = map.spot(place(column, row));
        Lattice sides = sides(column, row, map);
        double turn = sides.one().across(sides.other());
        column -= off.across(sides.other()) / turn;
        row -= sides.one().across(off) / turn;
      }
      return new At(column, row);
    }

    private Lattice sides(double column, double row, Graticule map) {
      return new Lattice(
          map.spot(place(column + 0.5, row)).minus(map.spot(place(column - 0.5, row))),
          map.spot(place(column, row + 0.5)).minus(map.spot(place(column, row - 0.5))));
    }

    private GeoPoint place(double column, double row) {
      int i = StrictMath.max(0, StrictMath.min(across - 2, (int) (column / STEP)));
      int j = StrictMath.max(0, StrictMath.min(down() - 2, (int) (row / STEP)));
      int first = j * across + i;
      return between(
          between(nodes.get(first), nodes.get(first + 1), column / STEP - i),
          between(nodes.get(first + across), nodes.get(first + across + 1), column / STEP - i),
          row / STEP - j);
    }

    private int down() {
      return nodes.size() / across;
    }

    private static GeoPoint between(GeoPoint from, GeoPoint to, double share) {
      return new GeoPoint(
          from.lat() + share * (to.lat() - from.lat()),
          from.lon() + share * Box.wrapped(to.lon() - from.lon()));
    }
  }
}
