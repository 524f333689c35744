package dev.skymargin.engine.airspace.tracks;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The positions that the stage holds, by minute. A commit appends one run to each minute that got
 * any, at about 25 bytes a position.
 */
final class SightingLog {
  static final long MINUTE_MS = 60_000;

  private static final int ROW_BYTES = 2 * Character.BYTES + Sighting.BODY_BYTES;

  /**
   * Keeps a run well below the size of a record in a changelog, and its identities countable in two
   * bytes.
   */
  private static final int MOST_IN_A_RUN = 4000;

  /** A run with no broker never commits. */
  private static final int MOST_UNSAVED = 200_000;

  private static final Packer RUNS = Packer.of("runs");

  private static final class Run {
    final Map<String, Integer> identities = new LinkedHashMap<>();
    ByteBuffer rows = ByteBuffer.allocate(8 * ROW_BYTES);
  }

  private final Table table;
  private final Table minutes;
  private final Saver saver;
  private final Map<Long, Run> unsaved = new TreeMap<>();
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
    Run run = unsaved.computeIfAbsent(minute, first -> new Run());
    if (!run.rows.hasRemaining()) {
      run.rows = ByteBuffer.allocate(2 * run.rows.capacity()).put(run.rows.flip());
    }
    int identity = run.identities.computeIfAbsent(who, first -> run.identities.size());
    run.rows
        .putChar((char) identity)
        .putChar((char) Math.floorMod(timeMs, MINUTE_MS))
        .put(in.bytes());
    saver.changed();
    if (++unsavedRows == MOST_UNSAVED || run.rows.position() == MOST_IN_A_RUN * ROW_BYTES) {
      saver.saveNow();
    }
    return minute;
  }

  /**
   * The sightings of the minutes in {@code [from, to)} by address, each aircraft's in the order in
   * which they came within a minute.
   */
  SortedMap<String, List<Sighting>> read(long from, long to) {
    saver.saveNow();
    record Known(Sighting.Who who, List<Sighting> sightings) {}
    SortedMap<String, List<Sighting>> byAddress = new TreeMap<>();
    Map<String, Known> known = new HashMap<>();
    minutes.forEach(
        from,
        to,
        (key, run) -> {
          long startMs = key.whole() * MINUTE_MS;
          ByteBuffer rows = ByteBuffer.wrap(run.bytes());
          List<Known> identities = new ArrayList<>();
          while (run.hasMore()) {
            identities.add(
                known.computeIfAbsent(
                    run.text(),
                    text -> {
                      Sighting.Who who = Sighting.Who.parse(text);
                      return new Known(
                          who, byAddress.computeIfAbsent(who.icao24(), first -> new ArrayList<>()));
                    }));
          }
          while (rows.hasRemaining()) {
            Known aircraft = identities.get(rows.getChar());
            aircraft.sightings.add(Sighting.read(aircraft.who, startMs + rows.getChar(), rows));
          }
        });
    return byAddress;
  }

  void forget(long from, long to) {
    saver.saveNow();
    List<Packer> keys = new ArrayList<>();
    minutes.forEach(from, to, (key, run) -> keys.add(Packer.of(key.whole()).whole(key.whole())));
    keys.forEach(minutes::delete);
  }

  private void save() {
    unsaved.forEach(
        (minute, run) -> {
          Packer value = new Packer().bytes(Arrays.copyOf(run.rows.array(), run.rows.position()));
          run.identities.keySet().forEach(value::text);
          minutes.put(Packer.of(minute).whole(runs++), value);
        });
    unsaved.clear();
    unsavedRows = 0;
    table.put(RUNS, Packer.of(runs));
  }
}
