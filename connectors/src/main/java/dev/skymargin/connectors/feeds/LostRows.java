package dev.skymargin.connectors.feeds;

import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.LostRow;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Says when and whose the losses of one file are. A row whose time cannot be read takes its
 * neighbour's.
 */
final class LostRows {
  /** More than these, before any readable time, go without one. */
  private static final int MOST_UNDATED = 1000;

  private static final List<String> TIMES = List.of("time", "from", "to");

  /** A file with more owners than these is suspected as if it named none. */
  private static final int MOST_OWNERS = 1000;

  private static final List<String> OWNERS = List.of("airport", "fix", "region", "route");

  private final @Nullable String siteId;
  private final Set<Map<String, Object>> owners = new LinkedHashSet<>();
  private final Consumer<LostRow> out;
  private final List<Runnable> undated = new ArrayList<>();
  private Map<String, Object> lastTimes = Map.of();
  private Instant first = Instant.MAX;
  private Instant last = Instant.MIN;

  LostRows(@Nullable String siteId, Consumer<LostRow> out) {
    this.siteId = siteId;
    this.out = out;
  }

  /** Says whether the record has a time that can be true. */
  boolean used(SpecificRecord record) {
    Function<String, @Nullable Object> fields =
        name -> {
          Schema.Field field = record.getSchema().getField(name);
          return field == null ? null : record.get(field.pos());
        };
    boolean dated = see(fields);
    // The fix of a height deviation only says where it happened.
    for (String name : record instanceof HeightDeviation ? List.of("route") : OWNERS) {
      Object code = fields.apply(name);
      if (code != null && owners.size() < MOST_OWNERS) {
        owners.add(Map.of(name, code));
        break;
      }
    }
    return dated;
  }

  /** Gives a row with no time that of its neighbour, as soon as one is known. Null if none is. */
  void nearTime(Consumer<@Nullable Object> row) {
    onceDated(() -> row.accept(lastTimes.getOrDefault("time", lastTimes.get("to"))));
  }

  /** Tells a suspicion, for all of the file's period, to the sites that its records name. */
  void suspect(Map<String, Object> suspicion) {
    for (Map<String, Object> owner :
        owners.isEmpty() || owners.size() == MOST_OWNERS
            ? Set.of(Map.<String, Object>of())
            : owners) {
      Map<String, Object> fields = new HashMap<>(suspicion);
      fields.putAll(owner);
      fields.putAll(period());
      out.accept(new LostRow(siteId, fields, 0));
    }
  }

  private Map<String, Object> period() {
    return lastTimes.isEmpty() ? Map.of() : Map.of("from", first, "to", last);
  }

  void lost(Map<String, Object> readable) {
    see(readable::get);
    onceDated(
        () -> {
          Map<String, Object> fields = new HashMap<>(readable);
          fields.keySet().removeAll(TIMES);
          fields.putAll(lastTimes);
          out.accept(new LostRow(siteId, fields, 1));
        });
  }

  private void onceDated(Runnable send) {
    undated.add(send);
    if (!lastTimes.isEmpty() || undated.size() >= MOST_UNDATED) {
      release();
    }
  }

  /** A file that is read again takes the place of what its earlier versions lost in its period. */
  void finish(boolean readBefore) {
    release();
    if (readBefore && !lastTimes.isEmpty()) {
      out.accept(new LostRow(siteId, period(), 0));
    }
  }

  private boolean see(Function<String, @Nullable Object> fields) {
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
    return !times.isEmpty();
  }

  private void release() {
    undated.forEach(Runnable::run);
    undated.clear();
  }
}
