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
    final Map<String, Integer> numbers = new HashMap<>();
    final List<String> unsavedIdentities = new ArrayList<>();
    ByteBuffer rows = ByteBuffer.allocate(8 * ROW_BYTES);
  }

  /**
   * One aircraft's rows among those that were read, each as the number of its run and its place
   * there.
   */
  private static final class Places {
    int[] all = new int[32];
    int size;

    void add(int run, int place) {
      all = size < all.length ? all : Arrays.copyOf(all, 2 * size);
      all[size++] = run;
      all[size++] = place;
    }
  }

  private record Known(Sighting.Who who, Places places) {}

  private record Run(long startMs, ByteBuffer rows, List<Known> identities) {}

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
    String who = in.text();
    long timeMs = in.whole();
    long minute = Math.floorDiv(timeMs, MINUTE_MS);
    Open run = open.computeIfAbsent(minute, first -> new Open());
    if (!run.rows.hasRemaining()) {
      run.rows = ByteBuffer.allocate(2 * run.rows.capacity()).put(run.rows.flip());
    }
    int number =
        run.numbers.computeIfAbsent(
            who,
            first -> {
              run.unsavedIdentities.add(who);
              return run.numbers.size();
            });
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
   * Shows each aircraft's sightings in the minutes {@code [from, to)}, in the order of their
   * addresses. Within a minute they are in the order in which they came.
   */
  void read(long from, long to, BiConsumer<String, List<Sighting>> visitor) {
    saver.saveNow();
    Map<String, Places> byAddress = new HashMap<>();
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
                          who, byAddress.computeIfAbsent(who.icao24(), first -> new Places()));
                    }));
          }
          for (int place = 0; place < run.rows.limit(); place += ROW_BYTES) {
            run.identities.get(run.rows.getInt(place)).places.add(read.size(), place);
          }
          read.add(run);
        });
    // One aircraft at a time, so that all that is made of it lies together in memory.
    new TreeMap<>(byAddress)
        .forEach(
            (address, places) -> {
              List<Sighting> sightings = new ArrayList<>(places.size / 2);
              for (int i = 0; i < places.size; i += 2) {
                Run run = read.get(places.all[i]);
                ByteBuffer row = run.rows.position(places.all[i + 1]);
                sightings.add(
                    Sighting.read(
                        run.identities.get(row.getInt()).who, run.startMs + row.getChar(), row));
              }
              visitor.accept(address, sightings);
            });
  }

  void forget(long from, long to) {
    saver.saveNow();
    open.keySet().removeIf(minute -> minute >= from && minute < to);
    List<Packer> keys = new ArrayList<>();
    minutes.forEach(from, to, (key, run) -> keys.add(Packer.of(key.whole()).whole(key.whole())));
    keys.forEach(minutes::delete);
  }

  private void save() {
    open.values().removeIf(run -> run.rows.position() == 0);
    open.forEach(this::endRun);
    unsavedRows = 0;
    table.put(RUNS, Packer.of(runs));
  }

  private void endRun(long minute, Open run) {
    Packer value =
        new Packer()
            .bytes(Arrays.copyOf(run.rows.array(), run.rows.position()))
            .flag(run.numbers.size() > run.unsavedIdentities.size());
    run.unsavedIdentities.forEach(value::text);
    minutes.put(Packer.of(minute).whole(runs++), value);
    run.unsavedIdentities.clear();
    run.rows.clear();
  }
}
