package dev.skymargin.app.kafka;

import dev.skymargin.app.Failure;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Topics;
import dev.skymargin.streams.topology.StreamsSettings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;

/** The running copies of the monitor, as their consumer group shows them. */
public final class MonitorGroup {
  /** How far they have come in a partition. One of which none was ever taken waits whole. */
  public record Place(long taken, long end) {
    /** A transaction's marker counts as a record. */
    public long waiting() {
      return Math.max(0, end - taken);
    }
  }

  private final Cluster cluster;

  public MonitorGroup(Cluster cluster) {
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
  public OptionalLong backlog() {
    return places()
        .map(places -> OptionalLong.of(places.values().stream().mapToLong(Place::waiting).sum()))
        .orElse(OptionalLong.empty());
  }

  /** For the inputs and the journal. Empty when that cannot be told. */
  public Optional<Map<TopicPartition, Place>> places() {
    try {
      Map<TopicPartition, OffsetAndMetadata> done =
          cluster.await(
              cluster
                  .admin()
                  .listConsumerGroupOffsets(StreamsSettings.APPLICATION_ID)
                  .partitionsToOffsetAndMetadata());
      List<String> topics =
          Stream.concat(
                  InputTopic.all().stream().map(InputTopic::topic),
                  Stream.of(Topics.BY_SITE, Topics.JOURNAL))
              .toList();
      Map<TopicPartition, Place> places = new HashMap<>();
      TopicReader.offsets(cluster, TopicReader.partitionsOf(cluster, topics), OffsetSpec.latest())
          .forEach(
              (partition, end) -> {
                OffsetAndMetadata taken = done.get(partition);
                places.put(partition, new Place(taken == null ? 0 : taken.offset(), end));
              });
      return Optional.of(places);
    } catch (Failure e) {
      return Optional.empty();
    }
  }
}
