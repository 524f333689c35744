package dev.skymargin.engine.airspace.tracks;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * The positions that the stage holds, by minute, at 25 bytes each. A commit appends one run to each
 * minute that got any. A run has its rows, and the identities that the runs just before it did not
 * have.
 */
final class SightingLog {
  static final long MINUTE_MS = 60_000;

  private static final int ROW_BYTES = Integer.BYTES + Character.BYTES + Sighting.BODY_BYTES;

  /** Keeps a run well below the size of a record in a changelog. */
  private static final int MOST_IN_A_RUN = 4000;

  /** A run with no broker never commits. */
  private static final int MOST_UNSAVED = 200_000;

  private static final Packer RUNS = Packer.of("runs");

  /** A minute that is being added to. */
  private static final class Open {
    final Numbering identities = new Numbering();
    int savedIdentities;
    ByteBuffer rows = ByteBuffer.allocate(8 * ROW_BYTES);
    boolean addedSinceSave;
  }

  /** An identity, and the number of its address among those that were read. */
  private record Known(Sighting.Who who, int aircraft) {}

  private record Run(long startMs, ByteBuffer rows, List<Known> identities) {}

  /**
   * The rows of some runs, sorted by aircraft with a count. It is all in a few arrays, as a list
   * for each aircraft of a busy sky would miss the processor's cache at every row.
   */
  private static final class Index {
    private final List<Run> runs;

    /** Where each aircraft's rows end in {@link #rows}, and the next one's begin. */
    private final int[] ends;

    /** Each as the number of its run, and then its place there. */
    private final long[] rows;

    Index(List<Run> runs, int aircraft) {
      this.runs = runs;
      ends = new int[aircraft + 1];
      forEachRow((owner, row) -> ends[owner + 1]++);
      for (int i = 0; i < aircraft; i++) {
        ends[i + 1] += ends[i];
      }
      rows = new long[ends[aircraft]];
      forEachRow((owner, row) -> rows[ends[owner]++] = row);
    }

    List<Sighting> sightings(int aircraft) {
      int first = aircraft == 0 ? 0 : ends[aircraft - 1];
      List<Sighting> sightings = new ArrayList<>(ends[aircraft] - first);
      for (int i = first; i < ends[aircraft]; i++) {
        Run run = runs.get((int) (rows[i] >>> Integer.SIZE));
        ByteBuffer row = run.rows.position((int) rows[i]);
        sightings.add(
            Sighting.read(run.identities.get(row.getInt()).who, run.startMs + row.getChar(), row));
      }
      return sightings;
    }

    @SuppressWarnings("ReferenceEquality") // Runs that follow on from each other share one list.
    private void forEachRow(RowVisitor visitor) {
      int[] owners = {};
      for (int number = 0; number < runs.size(); number++) {
        Run run = runs.get(number);
        if (number == 0 || runs.get(number - 1).identities != run.identities) {
          owners = run.identities.stream().mapToInt(Known::aircraft).toArray();
        }
        for (int place = 0; place < run.rows.limit(); place += ROW_BYTES) {
          visitor.visit(owners[run.rows.getInt(place)], (long) number << Integer.SIZE | place);
        }
      }
    }
  }

  private interface RowVisitor {
    void visit(int aircraft, long row);
  }

  private final Table table;
  private final Table minutes;
  private final Saver saver;
  private final Map<Long, Open> open = new TreeMap<>();
  private int unsavedRows;
  private long runs;

  SightingLog(Table table) {
    this.table = table;
    minutes = table.part("minutes");
    saver = table.saver(this::save);
    Unpacker stored = table.get(RUNS);
    runs = stored == null ? 0 : stored.whole();
  }

  static long minuteOf(double timeMs) {
    return (long) Math.floor(timeMs / MINUTE_MS);
  }

  /** Takes what {@link Sighting#pack} wrote, and gives its minute. */
  long add(byte[] piece) {
    Unpacker in = Unpacker.of(piece);
    byte[] who = in.bytes();
    long timeMs = in.whole();
    long minute = Math.floorDiv(timeMs, MINUTE_MS);
    Open run = open.computeIfAbsent(minute, first -> new Open());
    run.addedSinceSave = true;
    if (!run.rows.hasRemaining()) {
      run.rows = ByteBuffer.allocate(2 * run.rows.capacity()).put(run.rows.flip());
    }
    int number = run.identities.numberOf(who);
    run.rows.putInt(number).putChar((char) Math.floorMod(timeMs, MINUTE_MS)).put(in.bytes());
    if (run.rows.position() == MOST_IN_A_RUN * ROW_BYTES) {
      endRun(minute, run);
    }
    saver.changed();
    if (++unsavedRows == MOST_UNSAVED) {
      saver.saveNow();
    }
    return minute;
  }

  /**
   * Shows each wanted aircraft's sightings in the minutes {@code [from, to)}, in the order of their
   * addresses. Within a minute they are in the order in which they came.
   */
  void read(
      long from, long to, Predicate<String> wanted, BiConsumer<String, List<Sighting>> visitor) {
    saver.saveNow();
    Map<String, Integer> byAddress = new HashMap<>();
    Map<String, Known> known = new HashMap<>();
    List<Run> read = new ArrayList<>();
    minutes.forEach(
        from,
        to,
        (key, in) -> {
          Run run =
              new Run(
                  key.whole() * MINUTE_MS,
                  ByteBuffer.wrap(in.bytes()),
                  in.flag() ? read.get(read.size() - 1).identities : new ArrayList<>());
          while (in.hasMore()) {
            run.identities.add(
                known.computeIfAbsent(
                    in.text(),
                    text -> {
                      Sighting.Who who = Sighting.Who.parse(text);
                      return new Known(
                          who, byAddress.computeIfAbsent(who.icao24(), first -> byAddress.size()));
                    }));
          }
          read.add(run);
        });
    Index index = new Index(read, byAddress.size());
    byAddress.keySet().removeIf(wanted.negate());
    new TreeMap<>(byAddress)
        .forEach((address, aircraft) -> visitor.accept(address, index.sightings(aircraft)));
  }

  void forget(long from, long to) {
    saver.saveNow();
    open.keySet().removeIf(minute -> minute >= from && minute < to);
    List<Packer> keys = new ArrayList<>();
    minutes.forEach(from, to, (key, run) -> keys.add(Packer.of(key.whole()).whole(key.whole())));
    keys.forEach(minutes::delete);
  }

  private void save() {
    open.values().removeIf(run -> !run.addedSinceSave);
    open.forEach(
        (minute, run) -> {
          run.addedSinceSave = false;
          if (run.rows.position() > 0) {
            endRun(minute, run);
          }
        });
    unsavedRows = 0;
    table.put(RUNS, Packer.of(runs));
  }

  private void endRun(long minute, Open run) {
    Packer value =
        new Packer()
            .bytes(Arrays.copyOf(run.rows.array(), run.rows.position()))
            .flag(run.savedIdentities > 0);
    while (run.savedIdentities < run.identities.size()) {
      value.bytes(run.identities.key(run.savedIdentities++));
    }
    minutes.put(Packer.of(minute).whole(runs++), value);

    run.rows.clear();
  }
}
