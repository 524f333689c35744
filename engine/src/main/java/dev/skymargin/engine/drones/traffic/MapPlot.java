package dev.skymargin.engine.drones.traffic;

import dev.skymargin.engine.site.Box;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Squares;
import dev.skymargin.schemas.LowTrafficGrid;
import dev.skymargin.schemas.LowTrafficSquares;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** The time that each category flew below the ceiling in each of some squares. */
final class MapPlot extends Plot {
  private final Squares squares;
  private final double southDeg;
  private final double westDeg;

  MapPlot(Counters counters, Squares squares, GeoPoint origin) {
    super(counters, boxOf(squares), origin);
    this.squares = squares;
    southDeg = squares.south() - origin.lat();
    westDeg = eastOf(origin, squares.west());
  }

  /** A leg is followed from each side of a square to the next. */
  @Override
  void add(LowFlight flight, String category, @Nullable String type, int sign) {
    for (int i = 1; i < flight.corners(); i++) {
      if (flight.level(i) != LowFlight.LOW) {
        continue;
      }
      double y = (flight.northDeg(i - 1) - southDeg) / squares.heightDeg();
      double x = (flight.eastDeg(i - 1) - westDeg) / squares.widthDeg();
      double up = (flight.northDeg(i) - flight.northDeg(i - 1)) / squares.heightDeg();
      double right = (flight.eastDeg(i) - flight.eastDeg(i - 1)) / squares.widthDeg();
      int row = (int) Math.floor(y);
      int column = (int) Math.floor(x);
      long[] totals = null;
      for (double done = 0; done < 1; ) {
        double atRow = up == 0 ? 1 : (row + (up > 0 ? 1 : 0) - y) / up;
        double atColumn = right == 0 ? 1 : (column + (right > 0 ? 1 : 0) - x) / right;
        double next = Math.min(1, Math.min(atRow, atColumn));
        if (row >= 0 && row < squares.rows() && column >= 0 && column < squares.columns()) {
          totals = totals == null ? counters.row(category, row, squares.columns()) : totals;
          totals[column] += sign * Math.round((next - done) * (double) flight.legMs(i));
        }
        if (atRow <= atColumn) {
          row += up > 0 ? 1 : -1;
          totals = null;
        } else {
          column += right > 0 ? 1 : -1;
        }
        done = next;
      }
    }
  }

  /** With at most so many squares, of which the quietest are left out. */
  LowTrafficGrid picture(long coveredMs, int most) {
    PriorityQueue<Long> busiest = new PriorityQueue<>();
    long leastMs = 0;
    for (long[] row : counters.rows().values()) {
      for (long timeMs : row) {
        if (timeMs > leastMs && busiest.add(timeMs) && busiest.size() > most) {
          leastMs = busiest.remove();
        }
      }
    }
    Map<String, LowTrafficSquares> byCategory = new LinkedHashMap<>();
    for (Map.Entry<Counters.Key, long[]> row : counters.rows().entrySet()) {
      for (int column = 0; column < squares.columns(); column++) {
        long timeMs = row.getValue()[column];
        if (timeMs > leastMs) {
          LowTrafficSquares own =
              byCategory.computeIfAbsent(
                  row.getKey().name(),
                  name -> new LowTrafficSquares(name, new ArrayList<>(), new ArrayList<>()));
          own.getSquares().add((int) row.getKey().number() * squares.columns() + column);
          own.getMilliseconds().add(timeMs);
        }
      }
    }
    return new LowTrafficGrid(
        squares.south(),
        squares.west(),
        squares.heightDeg(),
        squares.widthDeg(),
        squares.rows(),
        squares.columns(),
        coveredMs,
        leastMs == 0,
        List.copyOf(byCategory.values()));
  }

  private static Box boxOf(Squares squares) {
    GeoPoint far = squares.place(squares.rows(), squares.columns());
    return new Box(squares.south(), far.lat(), squares.west(), far.lon());
  }
}
