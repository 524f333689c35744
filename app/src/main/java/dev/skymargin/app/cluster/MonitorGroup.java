package dev.skymargin.app.cluster;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.Failure;
import dev.skymargin.streams.topology.StreamsSettings;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;

/** The running copies of the monitor, as their consumer group shows them. */
final class MonitorGroup {
  private final Cluster cluster;

  MonitorGroup(Cluster cluster) {
    this.cluster = cluster;
  }

  /** One for each stream thread. */
  List<MemberDescription> members() {
    return cluster
        .await(
            cluster.admin().describeConsumerGroups(List.of(StreamsSettings.APPLICATION_ID)).all())
        .values()
        .stream()
        .flatMap(group -> group.members().stream())
        .toList();
  }

  /** Also true when this client has no right to ask. */
  boolean mayBeRunning() {
    try {
      return !members().isEmpty();
    } catch (Failure e) {
      return e.getCause() instanceof AuthorizationException;
    }
  }

  /** About how many records wait, for all sites. Empty when that cannot be told. */
  OptionalLong backlog() {
    try {
      Map<TopicPartition, OffsetAndMetadata> done =
          cluster.await(
              cluster
                  .admin()
                  .listConsumerGroupOffsets(StreamsSettings.APPLICATION_ID)
                  .partitionsToOffsetAndMetadata());
      Map<TopicPartition, OffsetSpec> latest =
          done.keySet().stream()
              .collect(Collectors.toMap(partition -> partition, partition -> OffsetSpec.latest()));
      return OptionalLong.of(
          cluster.await(cluster.admin().listOffsets(latest).all()).entrySet().stream()
              .mapToLong(
                  end ->
                      Math.max(
                          0,
                          end.getValue().offset()
                              - requireNonNull(done.get(end.getKey())).offset()))
              .sum());
    } catch (Failure e) {
      return OptionalLong.empty();
    }
  }
}
