package dev.skymargin.app.server.history;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.SiteCatalog;
import dev.skymargin.app.kafka.TopicReader;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Topics;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;

/**
 * The assessments that were published for a site, and its earlier versions, read back from Kafka.
 */
public final class Past {
  private static final int KEPT_ASSESSMENTS = 64;
  private static final int KEPT_SITES = 8;

  /**
   * A tick may be journaled between a version's chunks, which then start before the last assessment
   * under the old one.
   */
  private static final int CHUNKS_WITHIN = 1000;

  private final Cluster cluster;
  private final Bookmarks bookmarks;
  private final Cache<List<Object>, Assessment> settled =
      Caffeine.newBuilder().maximumSize(KEPT_ASSESSMENTS).build();
  private final Cache<List<Object>, Site> sites =
      Caffeine.newBuilder().maximumSize(KEPT_SITES).build();

  Past(Cluster cluster, Bookmarks bookmarks) {
    this.cluster = cluster;
    this.bookmarks = bookmarks;
  }

  /** Where the whole record is. */
  public Cluster cluster() {
    return cluster;
  }

  /** The last that is as of a time or earlier. */
  public Optional<Assessment> at(String siteId, Instant time) {
    return last(
            siteId,
            time,
            bookmarks.before(siteId, time),
            each -> each.getAsOf() != null && each.getAsOf().isAfter(time))
        .filter(found -> found.getAsOf() != null);
  }

  /** Whether a thin record says that no monitor had watched a site for minutes at a time. */
  public boolean wasUnwatched(String siteId, Instant time) {
    return bookmarks.isInGap(siteId, time);
  }

  /** The one that came with an alert. */
  public Optional<Assessment> at(Alert alert) {
    long entry = alert.getJournalOffset();
    return last(
            alert.getSite(),
            entry,
            bookmarks.before(alert.getSite(), entry),
            each -> each.getJournalOffset() > entry)
        .filter(found -> found.getJournalOffset() == entry);
  }

  /**
   * The version that an assessment was made under, read under its rules. {@code running} may be
   * just that.
   */
  public Site siteOf(Assessment assessment, Site running) {
    String version = assessment.getSiteVersion();
    Rules rules = requireNonNullElse(Rules.numbered(assessment.getModelVersion()), Rules.NEWEST);
    if (running.version().equals(version) && running.rules() == rules) {
      return running;
    }
    return sites.get(
        List.of(version, rules),
        absent -> {
          Site site = running.version().equals(version) ? running : read(running, version);
          return site.rules() == rules ? site : Sites.parse(site.source().under(rules));
        });
  }

  private Site read(Site running, String version) {
    SiteListing listing = running.listing();
    listing.setVersion(version);
    listing.setJournalOffset(
        Math.max(0, bookmarks.entryBefore(running.id(), version) - CHUNKS_WITHIN));
    return new SiteCatalog(cluster).read(listing);
  }

  private Optional<Assessment> last(
      String siteId, Object moment, OptionalLong mark, Predicate<Assessment> isLater) {
    if (mark.isEmpty()) {
      return Optional.empty();
    }
    long start = mark.getAsLong();
    List<Object> key = List.of(siteId, moment, start);
    Assessment known = settled.getIfPresent(key);
    if (known != null) {
      return Optional.of(known);
    }
    List<Assessment> earlier = new ArrayList<>();
    boolean[] passed = {false};
    try (TopicReader reader = TopicReader.forKey(cluster, Topics.ASSESSMENTS, siteId)) {
      reader.skipTo(partition -> start);
      reader.readUntil(
          () -> passed[0],
          record -> {
            passed[0] |= record.offset() >= start + Bookmarks.REACH;
            if (!passed[0] && siteId.equals(record.key()) && record.value() != null) {
              Assessment assessment =
                  cluster.codec().read(Topics.ASSESSMENTS, record.value(), Assessment.class);
              passed[0] = isLater.test(assessment);
              if (!passed[0]) {
                earlier.clear();
                earlier.add(assessment);
              }
            }
          });
    }
    if (passed[0] && !earlier.isEmpty()) {
      settled.put(key, earlier.get(0));
    }
    return earlier.stream().findFirst();
  }
}
