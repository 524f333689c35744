package dev.skymargin.app.server.board;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.schemas.Reject;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** The latest rejects of each site, so that one noisy feed does not hide another's. */
public final class RejectLog {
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
  private final Instant started = Instant.now();
  private final Map<String, Long> withoutSiteByTopic = new HashMap<>();

  synchronized void add(Reject reject) {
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

  /** How many, since this copy started, could not even be told apart by site. */
  public synchronized long withoutSite() {
    return withoutSiteByTopic.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Those of them that came on one topic. */
  public synchronized long withoutSite(String topic) {
    return withoutSiteByTopic.getOrDefault(topic, 0L);
  }
}
