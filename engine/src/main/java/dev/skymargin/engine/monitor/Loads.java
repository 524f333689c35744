package dev.skymargin.engine.monitor;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.schemas.LoadMarker;
import dev.skymargin.schemas.LoadStage;
import dev.skymargin.schemas.Receipt;
import java.util.EnumMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The counts of the loads that are under way at a site. */
final class Loads {
  /** What a load counts. The order is stored. */
  enum Count {
    BEGIN_MARKERS,
    END_MARKERS,
    ADDED,
    REPLACED,
    TOO_OLD,
    IGNORED,
    REJECTED
  }

  /** A load that began this long ago was abandoned. */
  private static final long PATIENCE_MS = 30 * Timing.DAY_MS;

  /** One that has sent nothing for this long may have been killed. A restart takes less. */
  private static final long LONGEST_PAUSE_MS = 90_000;

  private static final class Load {
    final long beganMs;
    final EnumMap<Count, Long> counts = new EnumMap<>(Count.class);
    @Nullable Long lastRecordMs;

    Load(long beganMs) {
      this.beganMs = beganMs;
    }

    long of(Count count) {
      return counts.getOrDefault(count, 0L);
    }
  }

  private final Table table;
  private final Saver saver;
  private final SortedSet<String> unsaved = new TreeSet<>();
  private final SortedMap<String, Load> loads = new TreeMap<>();

  Loads(Table table) {
    this.table = table;
    saver = table.saver(this::write);
    table.forEach(
        (key, value) -> {
          Load load = new Load(value.whole());
          for (Count count : Count.values()) {
            load.counts.put(count, value.whole());
          }
          load.lastRecordMs = value.hasMore() ? value.optionalWhole() : null;
          loads.put(key.text(), load);
        });
  }

  /** Counts for a load that began here, as a drop folder's file does not. */
  void add(@Nullable String loadId, Count count, long amount, long nowMs) {
    Load load = loadId == null ? null : loads.get(loadId);
    if (load != null) {
      load.counts.merge(count, amount, Long::sum);
      if (count != Count.BEGIN_MARKERS && count != Count.END_MARKERS) {
        load.lastRecordMs = nowMs;
      }
      unsaved.add(loadId);
      saver.changed();
    }
  }

  /** Whether a load began here, and has not ended. */
  boolean isOpen(String loadId) {
    return loads.containsKey(loadId);
  }

  /** Whether a load has brought some of its records, and is still at work. */
  boolean isHalfDone(String loadId, long nowMs) {
    Load load = loads.get(loadId);
    return load != null
        && load.lastRecordMs != null
        && Math.abs(nowMs - load.lastRecordMs) < LONGEST_PAUSE_MS;
  }

  /** Takes a marker, and gives the receipt, without figures, if it is the last of its stage. */
  @Nullable Receipt mark(String loadId, LoadMarker marker, long nowMs) {
    boolean begins = marker.getStage() == LoadStage.BEGIN;
    if (begins && !loads.containsKey(loadId)) {
      loads.entrySet().stream()
          .filter(other -> other.getValue().beganMs < nowMs - PATIENCE_MS)
          .map(Map.Entry::getKey)
          .toList()
          .forEach(this::remove);
      loads.put(loadId, new Load(nowMs));
    }
    Count markers = begins ? Count.BEGIN_MARKERS : Count.END_MARKERS;
    add(loadId, markers, 1, nowMs);
    Load load = loads.get(loadId);
    if (load == null || load.of(markers) != Math.max(1, marker.getMarkers())) {
      return null;
    }
    if (!begins) {
      remove(loadId);
    }
    return new Receipt(
        loadId,
        marker.getStage(),
        true,
        load.of(Count.ADDED),
        load.of(Count.REPLACED),
        load.of(Count.TOO_OLD),
        load.of(Count.IGNORED),
        load.of(Count.REJECTED),
        null,
        null);
  }

  private void write() {
    for (String loadId : unsaved) {
      Load load = requireNonNull(loads.get(loadId));
      Packer value = Packer.of(load.beganMs);
      for (Count each : Count.values()) {
        value.whole(load.of(each));
      }
      table.put(Packer.of(loadId), value.optionalWhole(load.lastRecordMs));
    }
    unsaved.clear();
  }

  private void remove(String loadId) {
    loads.remove(loadId);
    unsaved.remove(loadId);
    table.delete(Packer.of(loadId));
  }
}
