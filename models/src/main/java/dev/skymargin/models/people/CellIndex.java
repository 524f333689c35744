package dev.skymargin.models.people;

import dev.skymargin.models.geo.FlatMap;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.people.Population.Cell;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds a map's cells by place, through square buckets. A page of buckets knows only which runs of
 * the settlements touch it, and makes its cells when it is first looked at. The open pages of all
 * maps share a thirty-second of the heap. Safe to share between threads.
 *
 * <p>Sums follow the order of a visit, so released records rest on it: by buckets from the
 * south-west, row by row, and in a bucket from the last settlement to the first.
 */
final class CellIndex {
  private static final int MOST_BUCKETS_ACROSS = 1500;
  private static final int PAGE_SIDE = 16;
  private static final int OPEN_CELL_BYTES = 150;
  private static final long MOST_OPEN_BYTES = Runtime.getRuntime().maxMemory() / 32;

  /** Oldest first. It is also the lock of {@link #openBytes}. */
  private static final Queue<Page> OPEN = new ArrayDeque<>();

  private static long openBytes;

  /** The cells of bucket b are the members from starts[b] to starts[b + 1]. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Buckets(int[] starts, Cell[] members) {}

  private static final class Page {
    /** For each run: its first entry, its last, and the index of its first cell. */
    int[] runs = new int[3];

    int length;
    long bytesWhenOpen;
    volatile @Nullable Buckets buckets;

    /** {@code before} is the last entry before this one that gave any cell. */
    void add(int entry, int before, int firstIndex) {
      if (length > 0 && runs[length - 2] >= before) {
        runs[length - 2] = entry;
        return;
      }
      runs = length < runs.length ? runs : Arrays.copyOf(runs, 2 * length);
      runs[length++] = entry;
      runs[length++] = entry;
      runs[length++] = firstIndex;
    }
  }

  /** Lays settlements on the map in turn. Those of a grid's row share their scale. */
  private final class Layer {
    double lat = Double.NaN;
    double eastwardScale;

    Cell cell(int index, Settlement each) {
      if (each.centre().lat() != lat) {
        lat = each.centre().lat();
        eastwardScale = map.eastwardScale(lat);
      }
      Spot centre = map.spot(each.centre());
      double halfWidthM = each.widthM() * eastwardScale / 2;
      return new Cell(
          index,
          centre.eastM() - halfWidthM,
          centre.eastM() + halfWidthM,
          centre.northM() - each.heightM() / 2,
          centre.northM() + each.heightM() / 2,
          each);
    }
  }

  final Spot southWest;
  final Spot northEast;
  final double usualSideM;
  final boolean ownShelters;

  /** The most cells that touch one bucket. */
  final int deepest;

  final long heapBytes;

  private final Settlements settlements;
  private final FlatMap map;
  private final double bucketM;
  private final int columns;
  private final int rows;
  private final int pagesAcross;
  private final @Nullable Page[] pages;

  CellIndex(Settlements settlements, FlatMap map) {
    this.settlements = settlements;
    this.map = map;
    double[] heightsM = new double[settlements.size()];
    boolean[] sheltered = {false};
    double[] leastM = new double[4];
    Arrays.fill(leastM, Double.POSITIVE_INFINITY);
    forEach(
        cell -> {
          heightsM[cell.index()] = cell.of().heightM();
          sheltered[0] |= cell.of().shelter() != null;
          leastM[0] = StrictMath.min(leastM[0], cell.westM());
          leastM[1] = StrictMath.min(leastM[1], cell.southM());
          leastM[2] = StrictMath.min(leastM[2], -cell.eastM());
          leastM[3] = StrictMath.min(leastM[3], -cell.northM());
        });
    southWest = new Spot(leastM[0], leastM[1]);
    northEast = new Spot(-leastM[2], -leastM[3]);
    ownShelters = sheltered[0];
    Arrays.sort(heightsM);
    usualSideM = heightsM[heightsM.length / 2];
    Spot span = northEast.minus(southWest);
    bucketM =
        StrictMath.max(
            usualSideM, StrictMath.max(span.eastM(), span.northM()) / MOST_BUCKETS_ACROSS);
    columns = (int) (span.eastM() / bucketM) + 1;
    rows = (int) (span.northM() / bucketM) + 1;
    pagesAcross = (columns - 1) / PAGE_SIDE + 1;
    pages = new Page[pagesAcross * ((rows - 1) / PAGE_SIDE + 1)];
    deepest = fillPages();
    long bytes = settlements.heapBytes();
    for (Page page : pages) {
      if (page != null) {
        page.runs = Arrays.copyOf(page.runs, page.length);
        bytes += 52 + 4L * page.length;
      }
    }
    heapBytes = bytes;
  }

  /** In the order of the settlements. It opens no page. */
  void forEach(Consumer<Cell> visitor) {
    forRun(0, settlements.entries() - 1, 0, visitor);
  }

  void forEachIn(double westM, double eastM, double southM, double northM, Consumer<Cell> visitor) {
    if (eastM < southWest.eastM()
        || westM > northEast.eastM()
        || northM < southWest.northM()
        || southM > northEast.northM()) {
      return;
    }
    int firstRow = row(southM);
    int firstColumn = column(westM);
    int lastColumn = column(eastM);
    for (int row = firstRow, lastRow = row(northM); row <= lastRow; row++) {
      for (int column = firstColumn; column <= lastColumn; column++) {
        Page page = pages[row / PAGE_SIDE * pagesAcross + column / PAGE_SIDE];
        if (page == null) {
          column += PAGE_SIDE - 1 - column % PAGE_SIDE;
          continue;
        }
        Buckets open = page.buckets;
        open = open != null ? open : open(page, row - row % PAGE_SIDE, column - column % PAGE_SIDE);
        int bucket = row % PAGE_SIDE * PAGE_SIDE + column % PAGE_SIDE;
        for (int i = open.starts[bucket]; i < open.starts[bucket + 1]; i++) {
          Cell cell = open.members[i];
          if (cell.eastM() >= westM
              && cell.westM() <= eastM
              && cell.northM() >= southM
              && cell.southM() <= northM
              && (row == firstRow || row == row(cell.southM()))
              && (column == firstColumn || column == column(cell.westM()))) {
            visitor.accept(cell);
          }
        }
      }
    }
  }

  private void forRun(int firstEntry, int lastEntry, int firstIndex, Consumer<Cell> visitor) {
    Layer layer = new Layer();
    for (int entry = firstEntry, index = firstIndex; entry <= lastEntry; entry++) {
      List<Settlement> some = settlements.at(entry);
      for (int i = 0; i < some.size(); i++) {
        visitor.accept(layer.cell(index++, some.get(i)));
      }
    }
  }

  /** Gives the most cells that touch one bucket. */
  private int fillPages() {
    // Each cell marks its corners here, and the sums of the marks are the depths.
    int[][] marks = new int[rows + 1][columns + 1];
    Layer layer = new Layer();
    for (int entry = 0, before = 0, index = 0; entry < settlements.entries(); entry++) {
      int firstIndex = index;
      for (Settlement each : settlements.at(entry)) {
        Cell cell = layer.cell(index++, each);
        int south = row(cell.southM());
        int north = row(cell.northM());
        int west = column(cell.westM());
        int east = column(cell.eastM());
        marks[south][west]++;
        marks[south][east + 1]--;
        marks[north + 1][west]--;
        marks[north + 1][east + 1]++;
        for (int up = south / PAGE_SIDE; up <= north / PAGE_SIDE; up++) {
          for (int across = west / PAGE_SIDE; across <= east / PAGE_SIDE; across++) {
            pageAt(up * pagesAcross + across).add(entry, before, firstIndex);
          }
        }
      }
      before = index > firstIndex ? entry : before;
    }
    int most = 0;
    int[] depths = new int[columns];
    for (int[] row : marks) {
      for (int column = 0, sum = 0; column < columns; column++) {
        sum += row[column];
        depths[column] += sum;
        most = StrictMath.max(most, depths[column]);
      }
    }
    return most;
  }

  private Page pageAt(int place) {
    Page page = pages[place];
    if (page == null) {
      page = new Page();
      pages[place] = page;
    }
    return page;
  }

  private Buckets open(Page page, int firstRow, int firstColumn) {
    List<Cell> cells = new ArrayList<>();
    for (int i = 0; i < page.length; i += 3) {
      forRun(page.runs[i], page.runs[i + 1], page.runs[i + 2], cells::add);
    }
    int[] starts = new int[PAGE_SIDE * PAGE_SIDE + 1];
    cells.forEach(cell -> forBuckets(cell, firstRow, firstColumn, bucket -> starts[bucket]++));
    for (int bucket = 1; bucket < starts.length; bucket++) {
      starts[bucket] += starts[bucket - 1];
    }
    Cell[] members = new Cell[starts[starts.length - 1]];
    cells.forEach(
        cell ->
            forBuckets(cell, firstRow, firstColumn, bucket -> members[--starts[bucket]] = cell));
    Buckets buckets = new Buckets(starts, members);
    keepOpen(
        page,
        buckets,
        (long) OPEN_CELL_BYTES * cells.size() + 4L * members.length + 4L * starts.length);
    return buckets;
  }

  private static void keepOpen(Page page, Buckets buckets, long bytes) {
    synchronized (OPEN) {
      if (page.buckets != null) {
        return;
      }
      while (openBytes + bytes > MOST_OPEN_BYTES && !OPEN.isEmpty()) {
        Page oldest = OPEN.remove();
        oldest.buckets = null;
        openBytes -= oldest.bytesWhenOpen;
      }
      page.buckets = buckets;
      page.bytesWhenOpen = bytes;
      openBytes += bytes;
      OPEN.add(page);
    }
  }

  /** Those of one page. */
  private void forBuckets(Cell cell, int firstRow, int firstColumn, IntConsumer visitor) {
    int north = StrictMath.min(PAGE_SIDE - 1, row(cell.northM()) - firstRow);
    int west = StrictMath.max(0, column(cell.westM()) - firstColumn);
    int east = StrictMath.min(PAGE_SIDE - 1, column(cell.eastM()) - firstColumn);
    for (int row = StrictMath.max(0, row(cell.southM()) - firstRow); row <= north; row++) {
      for (int column = west; column <= east; column++) {
        visitor.accept(row * PAGE_SIDE + column);
      }
    }
  }

  private int column(double eastM) {
    return StrictMath.max(
        0, StrictMath.min(columns - 1, (int) ((eastM - southWest.eastM()) / bucketM)));
  }

  private int row(double northM) {
    return StrictMath.max(
        0, StrictMath.min(rows - 1, (int) ((northM - southWest.northM()) / bucketM)));
  }
}
