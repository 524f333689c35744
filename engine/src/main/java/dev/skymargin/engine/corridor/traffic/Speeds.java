package dev.skymargin.engine.corridor.traffic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Speeds in time order. It counts those of a period, and sums their differences from one more, by
 * whole pieces: a piece that is often asked keeps its speeds sorted, with their running sums.
 */
final class Speeds {
  private static final int LONGEST_PIECE = 1024;

  /** Sorting a piece costs about as much as so many passes over it. */
  private static final int PASSES_A_SORT = 16;

  /** A number of flights, and the sum of their differences from one speed. */
  static final class Sum {
    long count;
    long differencesMilliKt;
  }

  private final List<Piece> pieces = new ArrayList<>(1);

  void add(long timeMs, long speedMilliKt) {
    if (pieces.isEmpty()) {
      pieces.add(new Piece());
    }
    int place = pieces.size() - 1;
    while (place > 0 && pieces.get(place).timesMs[0] > timeMs) {
      place--;
    }
    Piece piece = pieces.get(place);
    piece.insert(timeMs, speedMilliKt);
    if (piece.size == LONGEST_PIECE) {
      pieces.add(place + 1, piece.splitOff());
    }
  }

  void remove(long timeMs, long speedMilliKt) {
    for (int place = pieces.size() - 1; place >= 0; place--) {
      Piece piece = pieces.get(place);
      if (piece.delete(timeMs, speedMilliKt)) {
        if (piece.size == 0) {
          pieces.remove(place);
        }
        return;
      }
    }
  }

  /** Adds those in {@code [fromMs, toMs)} to a sum. */
  void sum(long fromMs, long toMs, long speedMilliKt, Sum sum) {
    for (int i = 0; i < pieces.size() && pieces.get(i).timesMs[0] < toMs; i++) {
      pieces.get(i).sum(fromMs, toMs, speedMilliKt, sum);
    }
  }

  /** The place of the first of some ascending numbers that is at least one. */
  private static int firstFrom(long[] ascending, int size, long least) {
    int low = 0;
    for (int high = size; low < high; ) {
      int middle = (low + high) >>> 1;
      if (ascending[middle] < least) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static final class Piece {
    long[] timesMs = new long[4];
    long[] speeds = new long[4];
    int size;
    int passesSinceChange;
    long @Nullable [] sorted;

    /** Of the sorted speeds before each place. */
    long[] sums = timesMs;

    void insert(long timeMs, long speed) {
      if (size == timesMs.length) {
        timesMs = Arrays.copyOf(timesMs, 2 * size);
        speeds = Arrays.copyOf(speeds, 2 * size);
      }
      int place = firstFrom(timesMs, size, timeMs + 1);
      move(place, place + 1);
      timesMs[place] = timeMs;
      speeds[place] = speed;
    }

    boolean delete(long timeMs, long speed) {
      for (int i = firstFrom(timesMs, size, timeMs); i < size && timesMs[i] == timeMs; i++) {
        if (speeds[i] == speed) {
          move(i + 1, i);
          return true;
        }
      }
      return false;
    }

    /** Gives up its later half. */
    Piece splitOff() {
      Piece later = new Piece();
      later.timesMs = Arrays.copyOfRange(timesMs, size / 2, size);
      later.speeds = Arrays.copyOfRange(speeds, size / 2, size);
      later.size = size - size / 2;
      move(size, size / 2);
      return later;
    }

    void sum(long fromMs, long toMs, long speed, Sum sum) {
      int first = timesMs[0] >= fromMs ? 0 : firstFrom(timesMs, size, fromMs);
      int end = timesMs[size - 1] < toMs ? size : firstFrom(timesMs, size, toMs);
      sum.count += end - first;
      if (end - first == size && size > 64 && ++passesSinceChange > PASSES_A_SORT) {
        int slower = firstFrom(sorted != null ? sorted : sort(), size, speed);
        sum.differencesMilliKt += speed * (2L * slower - size) + sums[size] - 2 * sums[slower];
      } else {
        for (int i = first; i < end; i++) {
          sum.differencesMilliKt += StrictMath.abs(speeds[i] - speed);
        }
      }
    }

    private long[] sort() {
      long[] ascending = Arrays.copyOf(speeds, size);
      Arrays.sort(ascending);
      sums = new long[size + 1];
      for (int i = 0; i < size; i++) {
        sums[i + 1] = sums[i] + ascending[i];
      }
      sorted = ascending;
      return ascending;
    }

    /** Moves all from one place on, so that they start at another. */
    private void move(int from, int to) {
      System.arraycopy(timesMs, from, timesMs, to, size - from);
      System.arraycopy(speeds, from, speeds, to, size - from);
      size += to - from;
      sorted = null;
      passesSinceChange = 0;
    }
  }
}
