package dev.skymargin.engine.maps;

import dev.skymargin.engine.site.Area;
import dev.skymargin.engine.site.Box;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.people.Settlement;
import dev.skymargin.models.people.Settlements;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Empties an area, such as an airfield, on which a map has people who are not there. */
final class Exclusion {
  private static final double PIECE_M = 10;
  private static final int MOST_PIECES_A_SIDE = 50;

  private Exclusion() {}

  /** As older rules do: each whole cell, by its centre. */
  static Settlements byCentres(Settlements cells, Area area) {
    return cells.replaced(cell -> List.of(area.holds(cell.centre()) ? cell.emptied() : cell));
  }

  /** A cell that the area's edge crosses keeps those of its people who are outside. */
  static Settlements byEdge(Settlements cells, Area area) {
    Predicate<Box> crossed = area.edgeCrosses();
    return cells.replaced(
        cell -> {
          Graticule map = new Graticule(cell.centre());
          GeoPoint southWest = map.place(new Spot(-cell.widthM() / 2, -cell.heightM() / 2));
          GeoPoint northEast = map.place(new Spot(cell.widthM() / 2, cell.heightM() / 2));
          return cell.people() > 0
                  && crossed.test(
                      new Box(southWest.lat(), northEast.lat(), southWest.lon(), northEast.lon()))
              ? cut(cell, map, area)
              : List.of(area.holds(cell.centre()) ? cell.emptied() : cell);
        });
  }

  /** Into strips from west to east, each as long as it stays outside. */
  private static List<Settlement> cut(Settlement cell, Graticule map, Area area) {
    int n = (int) StrictMath.min(MOST_PIECES_A_SIDE, StrictMath.ceil(cell.heightM() / PIECE_M));
    double widthM = cell.widthM() / n;
    double heightM = cell.heightM() / n;
    List<Settlement> strips = new ArrayList<>(List.of(cell.emptied()));
    int kept = 0;
    for (int row = 0; row < n; row++) {
      double northM = (row + 0.5 - n / 2.0) * heightM;
      for (int column = 0, from = 0; column <= n; column++) {
        if (column == n
            || area.holds(map.place(new Spot((column + 0.5 - n / 2.0) * widthM, northM)))) {
          int pieces = column - from;
          if (pieces > 0) {
            strips.add(
                new Settlement(
                    map.place(new Spot((from + column - n) * widthM / 2, northM)),
                    pieces * widthM,
                    heightM,
                    cell.people() * pieces / n / n,
                    cell.presence(),
                    cell.shelter()));
          }
          kept += pieces;
          from = column + 1;
        }
      }
    }
    return kept == n * n ? List.of(cell) : strips;
  }
}
