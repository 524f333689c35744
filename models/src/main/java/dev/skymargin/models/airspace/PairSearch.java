package dev.skymargin.models.airspace;

import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Every approach among some flight paths, in a time that grows in step with their number. Each path
 * is filed by its bounding boxes in a grid of cubes about the Earth's centre, and is solved only
 * against those whose boxes it meets.
 *
 * @param pairs in the order of the paths, without those of a crowded one
 * @param crowded the paths that approach more aircraft than true traffic does
 */
public record PairSearch(List<Pair> pairs, BitSet crowded) {
  /** Twice the largest display team. With no limit, n aircraft at one spot would cost n² pairs. */
  public static final int MOST_PARTNERS = 20;

  /** The places of two paths in the list, the earlier first. */
  public record Pair(int first, int second, Approach approach) {}

  public static PairSearch among(List<FlightPath> paths, Minima minima) {
    Finder finder = new Finder(paths, minima);
    finder.boxes.forEachCell(finder::search);
    BitSet crowded = new BitSet();
    IntStream.range(0, paths.size()).filter(finder::isCrowded).forEach(crowded::set);
    return new PairSearch(
        finder.pairs.values().stream()
            .filter(pair -> !crowded.get(pair.first) && !crowded.get(pair.second))
            .sorted(Comparator.comparingInt(Pair::first).thenComparingInt(Pair::second))
            .toList(),
        crowded);
  }

  private static final class Finder {
    final BoxGrid boxes;
    final Map<Long, Pair> pairs = new HashMap<>();
    private final List<FlightPath> paths;
    private final Minima minima;
    private final int[] partners;

    Finder(List<FlightPath> paths, Minima minima) {
      this.paths = paths;
      this.minima = minima;
      boxes = new BoxGrid(paths, minima);
      partners = new int[paths.size()];
    }

    boolean isCrowded(int path) {
      return partners[path] > MOST_PARTNERS;
    }

    /** A path stops looking at the first partner that is one too many. */
    void search(int cell, int[] members) {
      for (int i = 0; i < members.length; i++) {
        int path = boxes.pathOf(members[i]);
        for (int j = 0; j < members.length && !isCrowded(path); j++) {
          int other = boxes.pathOf(members[j]);
          boolean tried = j <= i && !isCrowded(other);
          if (!tried && boxes.meetIn(cell, members[i], members[j])) {
            solve(Math.min(path, other), Math.max(path, other));
          }
        }
      }
    }

    private void solve(int first, int second) {
      FlightPath one = paths.get(first);
      FlightPath other = paths.get(second);
      long key = (long) first * paths.size() + second;
      if ((one.phantom() && other.phantom())
          || one.aircraft().equals(other.aircraft())
          || pairs.containsKey(key)) {
        return;
      }
      Approach approach = Approach.of(one, other, minima);
      if (approach != null) {
        pairs.put(key, new Pair(first, second, approach));
        // A phantom makes no aircraft crowded.
        partners[first] += other.phantom() ? 0 : 1;
        partners[second] += one.phantom() ? 0 : 1;
      }
    }
  }
}
