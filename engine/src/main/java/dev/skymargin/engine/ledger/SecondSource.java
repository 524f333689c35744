package dev.skymargin.engine.ledger;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.Operation;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The expected counts of an airport, or of one route. */
final class SecondSource {
  record Count(long fromMs, long toMs, @Nullable Operation operation, long expected) {
    static final Comparator<Count> BY_END =
        Comparator.comparingLong(Count::toMs)
            .thenComparingLong(Count::fromMs)
            .thenComparing(Count::operation, Comparator.nullsFirst(Comparator.naturalOrder()));

    Packer key() {
      return Packer.of(toMs).whole(fromMs).text(operation == null ? null : operation.name());
    }
  }

  private final Table table;
  private final NavigableSet<Count> counts = new TreeSet<>(Count.BY_END);

  SecondSource(Table table) {
    this.table = table;
    table.forEach(
        (key, value) -> {
          long toMs = key.whole();
          long fromMs = key.whole();
          String operation = key.optionalText();
          counts.add(
              new Count(
                  fromMs,
                  toMs,
                  operation == null ? null : Operation.valueOf(operation),
                  value.whole()));
        });
  }

  /** True if it corrects an earlier one. */
  boolean put(ExpectedCount record) {
    Count count =
        new Count(
            record.getFrom().toEpochMilli(),
            record.getTo().toEpochMilli(),
            record.getOperation(),
            record.getExpected());
    boolean corrects = counts.remove(count);
    counts.add(count);
    table.put(count.key(), Packer.of(count.expected));
    return corrects;
  }

  /** By their ends. */
  NavigableSet<Count> endingAfter(long timeMs) {
    return counts.tailSet(new Count(Long.MIN_VALUE, timeMs + 1, null, 0), true);
  }

  /** The time that some of the counts speak of, as the end of each stretch by its start. */
  NavigableMap<Long, Long> stretches(long afterMs, Predicate<Count> test) {
    NavigableMap<Long, Long> stretches = new TreeMap<>();
    for (Count count : endingAfter(afterMs)) {
      if (test.test(count)) {
        long fromMs = count.fromMs;
        while (!stretches.isEmpty() && stretches.lastEntry().getValue() >= fromMs) {
          fromMs = Math.min(fromMs, stretches.pollLastEntry().getKey());
        }
        stretches.put(fromMs, count.toMs);
      }
    }
    return stretches;
  }

  /** The share of a period that lies in those stretches. */
  static double share(NavigableMap<Long, Long> stretches, long fromMs, long toMs) {
    if (stretches.isEmpty() || toMs <= fromMs) {
      return 0;
    }
    long insideMs = 0;
    for (Map.Entry<Long, Long> stretch :
        stretches.subMap(requireNonNullElse(stretches.floorKey(fromMs), fromMs), toMs).entrySet()) {
      insideMs +=
          Math.max(0, Math.min(toMs, stretch.getValue()) - Math.max(fromMs, stretch.getKey()));
    }
    return (double) insideMs / (double) (toMs - fromMs);
  }

  void forgetBefore(long timeMs) {
    while (!counts.isEmpty() && counts.first().toMs < timeMs) {
      table.delete(requireNonNull(counts.pollFirst()).key());
    }
  }
}
