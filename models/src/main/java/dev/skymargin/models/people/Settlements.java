package dev.skymargin.models.people;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Settlements in a fixed order, which are made as they are asked for, so that a map is held as its
 * numbers alone. Each entry, such as a cell of a grid, gives any number of them. Immutable.
 */
public final class Settlements {
  private final int entries;
  private final IntFunction<List<Settlement>> maker;
  private final int count;
  private final long heapBytes;

  /** {@code count} is of all that {@code maker} gives, and {@code heapBytes} is what it holds. */
  public Settlements(int entries, IntFunction<List<Settlement>> maker, int count, long heapBytes) {
    this.entries = entries;
    this.maker = maker;
    this.count = count;
    this.heapBytes = heapBytes;
  }

  public static Settlements of(List<Settlement> each) {
    List<Settlement> own = List.copyOf(each);
    return new Settlements(own.size(), i -> List.of(own.get(i)), own.size(), 100L * own.size());
  }

  int entries() {
    return entries;
  }

  List<Settlement> at(int entry) {
    return maker.apply(entry);
  }

  public int size() {
    return count;
  }

  public boolean isEmpty() {
    return count == 0;
  }

  public long heapBytes() {
    return heapBytes;
  }

  public Stream<Settlement> stream() {
    return IntStream.range(0, entries).mapToObj(maker).mapMulti(List::forEach);
  }

  /** The one halfway through their order. */
  public Settlement middle() {
    return stream().skip(count / 2).findFirst().orElseThrow();
  }

  public Settlements followedBy(Settlements more) {
    return entries == 0
        ? more
        : new Settlements(
            Math.addExact(entries, more.entries),
            entry -> entry < entries ? at(entry) : more.at(entry - entries),
            count + more.count,
            heapBytes + more.heapBytes);
  }

  /**
   * Each in turn gives way to what a function makes of it. The function is called for all at once,
   * and again only for the few that it neither keeps, empties nor drops.
   *
   * @return this very object if nothing changes
   */
  public Settlements replaced(Function<Settlement, List<Settlement>> change) {
    Function<List<Settlement>, List<Settlement>> changeAll =
        some -> {
          List<Settlement> made = new ArrayList<>(some.size());
          some.forEach(each -> made.addAll(change.apply(each)));
          return made;
        };
    BitSet dropped = new BitSet();
    BitSet emptied = new BitSet();
    BitSet remade = new BitSet();
    int left = 0;
    for (int entry = 0; entry < entries; entry++) {
      List<Settlement> before = at(entry);
      List<Settlement> after = before.isEmpty() ? before : changeAll.apply(before);
      left += after.size();
      if (!after.equals(before)) {
        (after.isEmpty() ? dropped : after.equals(emptied(before)) ? emptied : remade).set(entry);
      }
    }
    if (dropped.isEmpty() && emptied.isEmpty() && remade.isEmpty()) {
      return this;
    }
    // A function may hold much, such as the index of another map.
    Function<List<Settlement>, List<Settlement>> again =
        remade.isEmpty() ? same -> same : changeAll;
    return new Settlements(
        entries,
        entry ->
            dropped.get(entry)
                ? List.of()
                : emptied.get(entry)
                    ? emptied(at(entry))
                    : remade.get(entry) ? again.apply(at(entry)) : at(entry),
        left,
        heapBytes + ((long) dropped.size() + emptied.size() + remade.size()) / 8);
  }

  private static List<Settlement> emptied(List<Settlement> some) {
    return some.stream().map(Settlement::emptied).toList();
  }
}
