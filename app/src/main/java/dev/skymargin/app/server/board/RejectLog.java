package dev.skymargin.app.server.board;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.Follower;
import dev.skymargin.schemas.Reject;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.serde.RecordCodec;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * The latest rejects of each site, so that one noisy feed does not hide another's, and the count of
 * each cause. It reads all of the topic, on a thread of its own so that no figure waits for that.
 */
public final class RejectLog implements Follower.View {
  public static final int KEPT_PER_SITE = 200;
  private static final int SHOWN_BYTES = 300;

  /** A reject without its bytes. {@code row} is the start of a file's row. */
  public record Entry(
      Instant rejectedAt,
      String reason,
      @Nullable String site,
      @Nullable String topic,
      @Nullable Integer partition,
      @Nullable Long offset,
      @Nullable String file,
      @Nullable Long line,
      @Nullable String row) {}

  private final Map<Optional<String>, Deque<Entry>> bySite = new HashMap<>();
  private final Map<Optional<String>, RejectCauses> causes = new HashMap<>();
  private final Instant started = Instant.now();
  private final Map<String, Long> withoutSiteByTopic = new HashMap<>();

  private final RecordCodec codec;
  private volatile boolean complete;

  RejectLog(RecordCodec codec) {
    this.codec = codec;
  }

  public Follower follow(Cluster cluster) {
    return new Follower("rejects", cluster, this, Topics.REJECTS);
  }

  @Override
  public @Nullable Long start(TopicPartition partition, long endOffset) {
    return null;
  }

  @Override
  public void visit(ConsumerRecord<String, byte[]> record) {
    if (record.value() != null) {
      add(codec.read(Topics.REJECTS, record.value(), Reject.class));
    }
  }

  @Override
  public void settle() {
    complete = true;
  }

  /** False until the topic has been read to its end once. */
  public boolean isComplete() {
    return complete;
  }

  private synchronized void add(Reject reject) {
    ByteBuffer original = reject.getTopic() == null ? reject.getOriginal() : null;
    Deque<Entry> entries =
        bySite.computeIfAbsent(Optional.ofNullable(reject.getSite()), absent -> new ArrayDeque<>());
    entries.addFirst(
        new Entry(
            reject.getRejectedAt(),
            reject.getReason(),
            reject.getSite(),
            reject.getTopic(),
            reject.getPartition(),
            reject.getOffset(),
            reject.getFile(),
            reject.getLine(),
            original == null
                ? null
                : new String(
                    Utils.toArray(original, Math.min(SHOWN_BYTES, original.remaining())), UTF_8)));
    causes
        .computeIfAbsent(Optional.ofNullable(reject.getSite()), absent -> new RejectCauses())
        .add(entries.getFirst());
    if (entries.size() > KEPT_PER_SITE) {
      entries.removeLast();
    }
    if (reject.getSite() == null && reject.getRejectedAt().isAfter(started)) {
      withoutSiteByTopic.merge(requireNonNullElse(reject.getTopic(), ""), 1L, Long::sum);
    }
  }

  /** Latest first. A null site is all, and those of no site. */
  public synchronized List<Entry> latest(@Nullable String site, int most) {
    return bySite.entrySet().stream()
        .filter(each -> site == null || each.getKey().equals(Optional.of(site)))
        .flatMap(each -> each.getValue().stream())
        .sorted(Comparator.comparing(Entry::rejectedAt).reversed())
        .limit(most)
        .toList();
  }

  /** Largest first. A null site is all, and those of no site. */
  public synchronized List<RejectCauses.Cause> causes(@Nullable String site) {
    return causes.entrySet().stream()
        .filter(each -> site == null || each.getKey().equals(Optional.of(site)))
        .flatMap(each -> each.getValue().all().stream())
        .sorted(RejectCauses.LARGEST_FIRST)
        .toList();
  }

  /** How many, since this copy started, could not even be told apart by site. */
  public synchronized long withoutSite() {
    return withoutSiteByTopic.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Those of them that came on one topic. */
  public synchronized long withoutSite(String topic) {
    return withoutSiteByTopic.getOrDefault(topic, 0L);
  }
}
