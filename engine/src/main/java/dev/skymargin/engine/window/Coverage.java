package dev.skymargin.engine.window;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/** When a feed was alive: spans of traffic, joined across every silence that is no outage. */
final class Coverage {
  private final Table table;
  private final Saver saver;
  private final SortedSet<Long> unsavedStarts = new TreeSet<>();
  private final long outageAfterMs;
  private final NavigableMap<Long, Long> endByStart = new TreeMap<>();

  Coverage(Table table, long outageAfterMs) {
    this.table = table;
    saver = table.saver(this::write);
    this.outageAfterMs = outageAfterMs;
    table.forEach((key, value) -> endByStart.put(key.whole(), value.whole()));
  }

  void add(long fromMs, long toMs) {
    long startMs = fromMs;
    long endMs = toMs;
    Map.Entry<Long, Long> before = endByStart.floorEntry(fromMs);
    if (before != null && before.getValue() >= toMs) {
      return;
    }
    if (before != null && fromMs - before.getValue() <= outageAfterMs) {
      startMs = before.getKey();
    }
    for (Map.Entry<Long, Long> next = endByStart.higherEntry(startMs);
        next != null && next.getKey() - endMs <= outageAfterMs;
        next = endByStart.higherEntry(startMs)) {
      endMs = StrictMath.max(endMs, next.getValue());
      remove(next.getKey());
    }
    endByStart.put(startMs, endMs);
    unsavedStarts.add(startMs);
    saver.changed();
  }

  /**
   * The time covered from {@code edgeMs} to {@code toMs}. The present silence counts until it is an
   * outage.
   */
  long coveredMs(long edgeMs, long toMs, long asOfMs) {
    long coveredMs = 0;
    long firstMs = requireNonNullElse(endByStart.floorKey(edgeMs), edgeMs);
    for (Map.Entry<Long, Long> span : endByStart.subMap(firstMs, toMs).entrySet()) {
      long endMs = asOfMs - span.getValue() <= outageAfterMs ? asOfMs : span.getValue();
      coveredMs +=
          StrictMath.max(0, StrictMath.min(endMs, toMs) - StrictMath.max(edgeMs, span.getKey()));
    }
    return coveredMs;
  }

  void forgetBefore(long timeMs) {
    while (!endByStart.isEmpty() && endByStart.firstEntry().getValue() < timeMs) {
      remove(endByStart.firstKey());
    }
  }

  private void remove(long startMs) {
    endByStart.remove(startMs);
    unsavedStarts.remove(startMs);
    table.delete(Packer.of(startMs));
  }

  private void write() {
    unsavedStarts.forEach(
        startMs ->
            table.put(Packer.of(startMs), Packer.of(requireNonNull(endByStart.get(startMs)))));
    unsavedStarts.clear();
  }
}
