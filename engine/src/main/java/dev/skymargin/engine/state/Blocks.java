package dev.skymargin.engine.state;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Items in time order, in blocks of time. The blocks in use stay in memory, so an item costs no
 * access to the store. A block is stored as runs of additions and removals, one for each commit
 * that changed it, and is written anew once those are mostly waste.
 */
final class Blocks<T> {
  /** What an item is. Two that compare as equal are the same, and time comes first. */
  interface Form<T> extends Comparator<T> {
    long timeMs(T item);

    void pack(T item, Packer out);

    T unpack(Unpacker in);

    default List<String> names(T item) {
      return List.of();
    }
  }

  /** Well below the size of a record in a changelog. */
  private static final int LONGEST_RUN_BYTES = 256 << 10;

  private static final int MOST_RUNS_AT_REST = 8;

  /** A longer range is mostly empty, so the store is asked where its blocks are. */
  private static final long MOST_BLOCKS_TRIED = 64;

  /** A block leaves memory when so many uses have gone to others. */
  private static final int USES_A_ROUND = 1024;

  private static final int USES_A_LOAD = 8;

  private final Table table;
  private final long blockMs;
  private final Form<T> form;
  private final Map<Long, Block> inMemory = new HashMap<>();
  private final List<Block> unsaved = new ArrayList<>();
  private final Saver saver;
  private int uses;

  Blocks(Table table, long blockMs, Form<T> form) {
    this.table = table;
    this.blockMs = blockMs;
    this.form = form;
    saver =
        table.saver(
            () -> {
              unsaved.forEach(Block::save);
              unsaved.clear();
            });
  }

  /** The item that is the same as this one. */
  @Nullable T get(T like) {
    List<T> items = blockOf(like).items;
    int place = placeIn(items, like);
    return place < 0 ? null : items.get(place);
  }

  /** Takes the place of the same item, if there is one. */
  void put(T item) {
    blockOf(item).change(item, true);
  }

  void remove(T item) {
    blockOf(item).change(item, false);
  }

  /**
   * Visits the items in {@code [fromMs, toMs)} in order, while the visitor returns true. It may
   * read these blocks, but not change them.
   *
   * @param name null for all items
   */
  void scan(long fromMs, long toMs, @Nullable String name, Predicate<T> visitor) {
    if (fromMs >= toMs) {
      return;
    }
    long first = Math.floorDiv(fromMs, blockMs);
    long last = Math.floorDiv(toMs - 1, blockMs);
    boolean seeks = last - first > MOST_BLOCKS_TRIED;
    if (seeks) {
      saver.saveNow();
    }
    for (long number = first; number <= last; number++) {
      number = seeks ? firstStored(number, last + 1) : number;
      List<T> items = number > last ? List.of() : block(number).named(name);
      for (int i = number == first ? firstFrom(items, fromMs) : 0; i < items.size(); i++) {
        if (form.timeMs(items.get(i)) >= toMs || !visitor.test(items.get(i))) {
          return;
        }
      }
    }
  }

  /** Removes the items in {@code [fromMs, toMs)}, and shows each. */
  void forget(long fromMs, long toMs, Consumer<T> forgotten) {
    List<T> some = new ArrayList<>();
    long nextMs = fromMs;
    do {
      some.clear();
      scan(nextMs, toMs, null, item -> some.add(item) && some.size() < USES_A_ROUND);
      for (T item : some) {
        remove(item);
        forgotten.accept(item);
        nextMs = form.timeMs(item);
      }
    } while (some.size() == USES_A_ROUND);
  }

  int sizeAt(long timeMs) {
    return block(Math.floorDiv(timeMs, blockMs)).items.size();
  }

  void clear() {
    inMemory.clear();
    unsaved.clear();
    table.clear();
  }

  private long firstStored(long from, long to) {
    long[] number = {to};
    table.forFirst(1, from, to, (key, run) -> number[0] = key.whole());
    return number[0];
  }

  private int firstFrom(List<T> items, long timeMs) {
    int low = 0;
    for (int high = items.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (form.timeMs(items.get(middle)) < timeMs) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** As a binary search gives it. Most items come last. */
  private int placeIn(List<T> items, T item) {
    return items.isEmpty() || form.compare(items.get(items.size() - 1), item) < 0
        ? -items.size() - 1
        : Collections.binarySearch(items, item, form);
  }

  private Block blockOf(T item) {
    return block(Math.floorDiv(form.timeMs(item), blockMs));
  }

  private Block block(long number) {
    if (++uses > USES_A_ROUND) {
      uses = 0;
      inMemory.values().removeIf(Block::leaveIfUnused);
      unsaved.removeIf(block -> block.changes == null);
    }
    Block block = inMemory.get(number);
    if (block == null) {
      uses += USES_A_LOAD;
      block = new Block(number);
      inMemory.put(number, block);
    }
    block.used = true;
    return block;
  }

  private final class Block {
    final long number;
    final List<T> items = new ArrayList<>();

    /** Made when it is first asked for. */
    @Nullable Map<String, List<T>> byName;

    /** The run that is not stored yet. */
    @Nullable Packer changes;

    int runs;
    int changesInAllRuns;
    boolean used;

    Block(long number) {
      this.number = number;
      table.forEach(
          number,
          number + 1,
          (key, run) -> {
            runs++;
            for (; run.hasMore(); changesInAllRuns++) {
              boolean adds = run.flag();
              apply(form.unpack(run), adds);
            }
          });
    }

    List<T> named(@Nullable String name) {
      if (name == null || items.isEmpty()) {
        return items;
      }
      if (byName == null) {
        byName = new HashMap<>();
        items.forEach(item -> index(item, true));
      }
      List<T> named = byName.get(name);
      return named == null ? Collections.emptyList() : named;
    }

    void change(T item, boolean adds) {
      apply(item, adds);
      if (changes == null) {
        unsaved.add(this);
      }
      log(item, adds);
      saver.changed();
    }

    void save() {
      if (changesInAllRuns > 2 * items.size()) {
        rewrite();
      } else {
        endRun();
      }
    }

    boolean leaveIfUnused() {
      if (used) {
        used = false;
        return false;
      }
      if (runs > MOST_RUNS_AT_REST + items.size() / USES_A_ROUND) {
        rewrite();
      } else {
        save();
      }
      return true;
    }

    private void apply(T item, boolean adds) {
      int place = placeIn(items, item);
      if (place >= 0) {
        index(adds ? items.set(place, item) : items.remove(place), false);
      } else if (adds) {
        items.add(-place - 1, item);
      }
      if (adds) {
        index(item, true);
      }
    }

    private void index(T item, boolean adds) {
      if (byName != null) {
        for (String name : form.names(item)) {
          List<T> named = byName.computeIfAbsent(name, absent -> new ArrayList<>(1));
          int place = placeIn(named, item);
          if (adds) {
            named.add(-place - 1, item);
          } else {
            named.remove(place);
          }
        }
      }
    }

    private void log(T item, boolean adds) {
      if (changes != null && changes.size() > LONGEST_RUN_BYTES) {
        endRun();
      }
      if (changes == null) {
        changes = new Packer();
      }
      form.pack(item, changes.flag(adds));
      changesInAllRuns++;
    }

    private void endRun() {
      if (changes != null) {
        table.put(Packer.of(number).whole(runs++), changes);
        changes = null;
      }
    }

    private void rewrite() {
      int oldRuns = runs;
      runs = 0;
      changesInAllRuns = 0;
      changes = null;
      items.forEach(item -> log(item, true));
      endRun();
      for (int run = runs; run < oldRuns; run++) {
        table.delete(Packer.of(number).whole(run));
      }
    }
  }
}
