package dev.skymargin.connectors.alerts;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;

/**
 * How far a receiver is in one partition of the alerts, as its consumer group keeps it.
 *
 * @param setAside offsets of alerts that it refused, and is still owed
 */
record Place(long deliveredBefore, Instant receiverAddedAt, List<Long> setAside) {
  /** An operator who has moved the offsets by hand has left no time, and wants all after them. */
  static Place of(OffsetAndMetadata stored) {
    List<Long> numbers =
        stored.metadata().matches("\\d{1,18}( \\d{1,18})*")
            ? Arrays.stream(stored.metadata().split(" ")).map(Long::valueOf).toList()
            : List.of(0L);
    return new Place(
        stored.offset(), Instant.ofEpochMilli(numbers.get(0)), numbers.subList(1, numbers.size()));
  }

  OffsetAndMetadata stored() {
    return new OffsetAndMetadata(
        deliveredBefore,
        receiverAddedAt.toEpochMilli()
            + setAside.stream().map(offset -> " " + offset).collect(Collectors.joining()));
  }
}
