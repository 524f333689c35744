package dev.skymargin.app.kafka;

import dev.skymargin.app.Failure;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.ReadingHeap;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.LoadStage;
import dev.skymargin.schemas.Receipt;
import dev.skymargin.schemas.Topics;
import dev.skymargin.streams.topology.Heap;
import dev.skymargin.streams.topology.Marker;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;

/**
 * Asks the running copies of the monitor whether large sites would fit their heaps. Any copy may be
 * given a site, so each must have room. One that does not answer checks as it opens the site.
 */
final class HeapCheck {
  private static final Duration ANSWERS_WITHIN = Duration.ofSeconds(10);

  private HeapCheck() {}

  /** Throws a {@link Failure} if they would not. */
  static void require(Cluster cluster, List<Site> sites) {
    long neededBytes = neededBytes(sites);
    if (neededBytes < Heap.LARGE_BYTES || !new MonitorGroup(cluster).mayBeRunning()) {
      return;
    }
    for (Receipt answer : ask(cluster, neededBytes)) {
      Long spareBytes = answer.getSpareHeapBytes();
      if (spareBytes != null && spareBytes < neededBytes) {
        throw new Failure(
            sites.stream().map(Site::id).collect(Collectors.joining(" with "))
                + " is refused: "
                + new Heap.NoRoom(neededBytes, spareBytes).getMessage(),
            "Nothing was changed.");
      }
    }
  }

  /** Large sites are read one at a time, while those before keep what they hold. */
  private static long neededBytes(List<Site> sites) {
    long keptBytes = sites.stream().mapToLong(Site::heapBytes).sum();
    return sites.stream()
        .mapToLong(
            site ->
                keptBytes
                    + Math.max(
                        0, ReadingHeap.bytesFor(site.source().files().values()) - site.heapBytes()))
        .max()
        .orElse(0);
  }

  /** Intake itself answers a marker of a site that it does not know. */
  private static List<Receipt> ask(Cluster cluster, long neededBytes) {
    String question = UUID.randomUUID().toString();
    List<TopicPartition> partitions =
        TopicReader.partitionsOf(cluster, List.of(InputTopic.all().get(0).topic()));
    List<Receipt> answers = new ArrayList<>();
    try (TopicReader receipts = new TopicReader(cluster, Topics.RECEIPTS).skipToEnd();
        InputProducer producer = new InputProducer(cluster)) {
      Marker marker = new Marker(question, LoadStage.BEGIN, "", "", 1, 0, neededBytes);
      partitions.forEach(partition -> producer.send(partition, marker));
      producer.flush();
      Instant deadline = Instant.now().plus(ANSWERS_WITHIN);
      while (answers.size() < partitions.size() && Instant.now().isBefore(deadline)) {
        receipts.poll(
            record -> {
              if (question.equals(record.key())) {
                answers.add(cluster.codec().read(Topics.RECEIPTS, record.value(), Receipt.class));
              }
            });
      }
    }
    return answers;
  }
}
