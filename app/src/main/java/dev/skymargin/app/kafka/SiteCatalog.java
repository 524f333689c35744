package dev.skymargin.app.kafka;

import static java.util.Objects.requireNonNullElse;

import dev.failsafe.Failsafe;
import dev.failsafe.RetryPolicy;
import dev.skymargin.app.Failure;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.SiteVersions;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Table;
import dev.skymargin.schemas.Authorship;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.SiteApplied;
import dev.skymargin.schemas.SiteChunk;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.SiteRemoved;
import dev.skymargin.schemas.Topics;
import dev.skymargin.streams.topology.Heap;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.Future;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * The sites of a cluster. A change goes to the journal and to the list of sites in one transaction.
 */
public final class SiteCatalog {
  static final String TRANSACTIONAL_ID = "skymargin-sites";

  /** Of two that write at once, one fences the other, which tries again after a random pause. */
  static final RetryPolicy<Object> WHEN_FENCED =
      RetryPolicy.builder()
          .handleIf(
              failure ->
                  failure instanceof Failure
                      && !(failure.getCause() instanceof TimeoutException
                          || failure.getCause() instanceof AuthorizationException))
          .withBackoff(Duration.ofMillis(150), Duration.ofSeconds(1))
          .withJitter(1.0)
          .withMaxAttempts(8)
          .build();

  /** A null listing removes the site. */
  private record Change(
      String siteId, List<SpecificRecord> bodies, @Nullable SiteListing listing) {}

  private final Cluster cluster;

  public SiteCatalog(Cluster cluster) {
    this.cluster = cluster;
  }

  public SortedMap<String, SiteListing> list() {
    return TopicReader.snapshot(cluster, Topics.SITES, SiteListing.class);
  }

  /** False if this version was in force already. */
  public boolean apply(Site site, Authorship by) {
    return !applyAll(List.of(site), by).isEmpty();
  }

  /** In one transaction. Gives those whose version was not in force already. */
  public List<Site> applyAll(List<Site> sites, Authorship by) {
    SortedMap<String, SiteListing> listed = sites.isEmpty() ? new TreeMap<>() : list();
    HeapCheck.require(cluster, changed(sites, listed));
    return Failsafe.with(WHEN_FENCED)
        .get(tried -> applyChanged(sites, tried.isRetry() ? list() : listed, by));
  }

  private static List<Site> changed(List<Site> sites, SortedMap<String, SiteListing> listed) {
    return sites.stream().filter(site -> !isInForce(site, listed)).toList();
  }

  private List<Site> applyChanged(
      List<Site> sites, SortedMap<String, SiteListing> listed, Authorship by) {
    List<Site> changed = changed(sites, listed);
    if (!changed.isEmpty()) {
      write(
          changed.stream()
              .map(
                  site ->
                      new Change(
                          site.id(),
                          bodies(site, !listed.containsKey(site.id()), by),
                          site.listing()))
              .toList());
    }
    return changed;
  }

  static boolean isInForce(Site site, Map<String, SiteListing> listed) {
    SiteListing listing = listed.get(site.id());
    return listing != null && listing.getVersion().equals(site.version());
  }

  public void remove(String siteId, Authorship by) {
    SortedMap<String, SiteListing> sites = list();
    if (!sites.containsKey(siteId)) {
      throw unknownSite(siteId, sites.keySet());
    }
    write(
        List.of(
            new Change(siteId, List.of(SiteRemoved.newBuilder().setAuthorship(by).build()), null)));
  }

  /** The listed version itself, from its chunks in the journal. */
  public Site read(SiteListing listing) {
    String id = listing.getSite();
    SiteVersions versions =
        new SiteVersions(id, Table.in(new MemoryStore(), id), Rules.NEWEST, Heap::parse);
    try (TopicReader journal = TopicReader.forKey(cluster, Topics.JOURNAL, id)) {
      journal.skipTo(partition -> listing.getJournalOffset());
      journal.readUntil(
          () -> versions.site() != null || versions.fault() != null,
          record -> {
            Object body = id.equals(record.key()) ? bodyOf(record.value()) : null;
            if (body instanceof SiteChunk chunk
                && chunk.getVersion().equals(listing.getVersion())) {
              versions.add(chunk);
            } else if (body instanceof SiteApplied applied
                && applied.getVersion().equals(listing.getVersion())) {
              versions.apply(applied.getVersion());
            }
          });
    } catch (Heap.NoRoom e) {
      throw new Failure(id + " cannot be read here: " + e.getMessage(), "Then try again.", e);
    }
    Site site = versions.site();
    if (site == null) {
      throw new Failure(
          requireNonNullElse(versions.fault(), "the journal does not hold this version of " + id),
          "Apply the site again.");
    }
    return site;
  }

  /** As a site file spells it. Only a live site has idle ticks. */
  public static String clockOf(SiteListing site) {
    return site.getIdleTickMs() == null ? "events" : "live";
  }

  public static Failure unknownSite(String siteId, Collection<String> known) {
    return new Failure(
        "there is no site '" + siteId + "'",
        known.isEmpty()
            ? "There are no sites yet: add one with `skymargin site apply`."
            : "See `skymargin site list`; " + Spelling.hint(siteId, known));
  }

  private static List<SpecificRecord> bodies(Site site, boolean first, Authorship by) {
    List<SpecificRecord> bodies = first ? site.firstJournalBodies() : site.journalBodies();
    for (SpecificRecord body : bodies) {
      if (body instanceof SiteApplied applied) {
        applied.setAuthorship(by);
      }
    }
    return bodies;
  }

  @Nullable Object bodyOf(byte @Nullable [] value) {
    try {
      return value == null
          ? null
          : cluster.codec().read(Topics.JOURNAL, value, JournalEntry.class).getBody();
    } catch (SerializationException e) {
      return null;
    }
  }

  /**
   * Every writer has the same transactional id, so that two changes of one site cannot interleave.
   */
  private void write(List<Change> changes) {
    try (Producer<String, byte[]> producer = cluster.producer(TRANSACTIONAL_ID)) {
      producer.initTransactions();
      producer.beginTransaction();
      List<List<Future<RecordMetadata>>> sent =
          changes.stream()
              .map(
                  change ->
                      change.bodies.stream()
                          .map(
                              body ->
                                  producer.send(
                                      cluster.record(
                                          Topics.JOURNAL,
                                          change.siteId,
                                          Entries.of(change.siteId, Instant.now(), body))))
                          .toList())
              .toList();
      List<Future<RecordMetadata>> listed = new ArrayList<>();
      for (int i = 0; i < changes.size(); i++) {
        Change change = changes.get(i);
        sent.get(i).forEach(cluster::await);
        if (change.listing != null) {
          change.listing.setJournalOffset(cluster.await(sent.get(i).get(0)).offset());
        }
        listed.add(producer.send(cluster.record(Topics.SITES, change.siteId, change.listing)));
      }
      listed.forEach(cluster::await);
      producer.commitTransaction();
    } catch (KafkaException e) {
      throw cluster.explain(e);
    }
  }
}
