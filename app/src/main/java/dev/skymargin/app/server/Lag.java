package dev.skymargin.app.server;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.kafka.MonitorGroup;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import org.apache.kafka.common.TopicPartition;

/**
 * How long records wait for the monitor, from when each partition's end was seen. A record's own
 * timestamp could be anything.
 */
final class Lag {
  /** The last offsets may be the markers of transactions, which nobody takes. */
  private static final long MARKERS = 4;

  /** Beyond so many, the newest sights are left out, which can only overstate a later lag. */
  private static final int MOST_SIGHTS = 10_000;

  /** When each end that has not been reached was first seen. */
  private final Map<TopicPartition, NavigableMap<Long, Long>> seenNs = new HashMap<>();

  /** A held site's records have left the journal's topic, and still wait in its backlog. */
  static Map<String, Long> recordsByTopic(
      Map<TopicPartition, MonitorGroup.Place> places, List<Assessment> holds) {
    Map<String, Long> byTopic = new TreeMap<>();
    places.forEach(
        (partition, place) -> byTopic.merge(partition.topic(), place.waiting(), Long::sum));
    holds.forEach(
        hold ->
            byTopic.merge(
                Topics.JOURNAL, requireNonNullElse(hold.getWaitingRecords(), 0L), Long::sum));
    return byTopic;
  }

  /** The longest wait in a backlog, which comes after those that {@link #see} gives. */
  static Duration inBacklogs(List<Assessment> holds, Instant now) {
    return holds.stream()
        .map(hold -> Duration.between(requireNonNullElse(hold.getAsOf(), now), now))
        .reduce(Duration.ZERO, BinaryOperator.maxBy(Comparator.naturalOrder()));
  }

  /** The longest wait at an input, and then in the journal. It is at least as long as this. */
  Duration see(Map<TopicPartition, MonitorGroup.Place> places, long nowNs) {
    long inputNs = 0;
    long journalNs = 0;
    for (Map.Entry<TopicPartition, MonitorGroup.Place> each : places.entrySet()) {
      NavigableMap<Long, Long> ends = seenNs.computeIfAbsent(each.getKey(), key -> new TreeMap<>());
      if (ends.size() >= MOST_SIGHTS) {
        ends.put(each.getValue().end(), ends.pollLastEntry().getValue());
      }
      ends.putIfAbsent(each.getValue().end(), nowNs);
      ends.headMap(each.getValue().taken() + MARKERS, true).clear();
      long waitNs = ends.isEmpty() ? 0 : nowNs - ends.firstEntry().getValue();
      if (each.getKey().topic().equals(Topics.JOURNAL)) {
        journalNs = Math.max(journalNs, waitNs);
      } else {
        inputNs = Math.max(inputNs, waitNs);
      }
    }
    return Duration.ofNanos(inputNs + journalNs);
  }
}
