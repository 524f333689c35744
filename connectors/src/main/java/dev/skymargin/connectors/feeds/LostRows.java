package dev.skymargin.connectors.feeds;

import dev.skymargin.schemas.LostRow;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Dates the rejected rows of one file. One whose time cannot be read takes its neighbour's. */
final class LostRows {
  /** More than these, before any readable time, go without one. */
  private static final int MOST_UNDATED = 1000;

  private static final List<String> TIMES = List.of("time", "from", "to");

  private final @Nullable String siteId;
  private final Consumer<LostRow> out;
  private final List<Map<String, Object>> undated = new ArrayList<>();
  private Map<String, Object> lastTimes = Map.of();
  private Instant first = Instant.MAX;
  private Instant last = Instant.MIN;

  LostRows(@Nullable String siteId, Consumer<LostRow> out) {
    this.siteId = siteId;
    this.out = out;
  }

  void used(SpecificRecord record) {
    see(
        name ->
            record.getSchema().getField(name) == null
                ? null
                : record.get(record.getSchema().getField(name).pos()));
  }

  void lost(Map<String, Object> readable) {
    undated.add(readable);
    see(readable::get);
    if (!lastTimes.isEmpty() || undated.size() >= MOST_UNDATED) {
      release();
    }
  }

  /** A file that is read again takes the place of what its earlier versions lost in its period. */
  void finish(boolean readBefore) {
    release();
    if (readBefore && !lastTimes.isEmpty()) {
      out.accept(new LostRow(siteId, Map.of("from", first, "to", last), 0));
    }
  }

  private void see(Function<String, @Nullable Object> fields) {
    Map<String, Object> times = new HashMap<>();
    for (String name : TIMES) {
      if (fields.apply(name) instanceof Instant time
          && time.isAfter(Instant.EPOCH)
          && time.isBefore(Instant.now())) {
        times.put(name, time);
        first = time.isBefore(first) ? time : first;
        last = time.isAfter(last) ? time : last;
      }
    }
    if (!times.isEmpty()) {
      lastTimes = times;
      release();
    }
  }

  private void release() {
    for (Map<String, Object> readable : undated) {
      Map<String, Object> fields = new HashMap<>(readable);
      fields.keySet().removeAll(TIMES);
      fields.putAll(lastTimes);

      out.accept(new LostRow(siteId, fields, 1));
    }
    undated.clear();
  }
}
