package dev.skymargin.app.cluster;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.Failure;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.SiteApplied;
import dev.skymargin.schemas.SiteChunk;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.SiteRemoved;
import dev.skymargin.schemas.Topics;
import dev.skymargin.streams.Sites;
import dev.skymargin.streams.monitor.Entries;
import dev.skymargin.streams.monitor.Site;
import dev.skymargin.streams.monitor.SiteVersions;
import dev.skymargin.streams.site.Spelling;
import dev.skymargin.streams.state.MemoryStore;
import dev.skymargin.streams.state.Table;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.concurrent.Future;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * The sites of a cluster. A change goes to the journal and to the list of sites in one transaction.
 */
public final class SiteCatalog {
  private static final int ATTEMPTS = 3;

  private final Cluster cluster;

  public SiteCatalog(Cluster cluster) {
    this.cluster = cluster;
  }

  public SortedMap<String, SiteListing> list() {
    return TopicReader.snapshot(cluster, Topics.SITES, SiteListing.class);
  }

  /** False if this version was in force already. */
  public boolean apply(Site site) {
    for (int attempt = 1; ; attempt++) {
      SiteListing listed = list().get(site.id());
      if (listed != null && listed.getVersion().equals(site.version())) {
        return false;
      }
      try {
        write(site.id(), site.journalBodies(), site.listing());
        return true;
      } catch (Failure e) {
        // Two loads of a new site may apply it at once, and then one fences the other.
        if (attempt == ATTEMPTS || e.getCause() instanceof TimeoutException) {
          throw e;
        }
      }
    }
  }

  public void remove(String siteId) {
    SortedMap<String, SiteListing> sites = list();
    if (!sites.containsKey(siteId)) {
      throw unknownSite(siteId, sites.keySet());
    }
    write(siteId, List.of(new SiteRemoved()), null);
  }

  /** The listed version itself, from its chunks in the journal. */
  public Site read(SiteListing listing) {
    String id = listing.getSite();
    SiteVersions versions = new SiteVersions(id, Table.in(new MemoryStore(), id), Sites::parse);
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

  private @Nullable Object bodyOf(byte @Nullable [] value) {
    try {
      return value == null
          ? null
          : cluster.codec().read(Topics.JOURNAL, value, JournalEntry.class).getBody();
    } catch (SerializationException e) {
      return null;
    }
  }

  private void write(String siteId, List<SpecificRecord> bodies, @Nullable SiteListing listing) {
    List<ProducerRecord<String, byte[]>> entries =
        bodies.stream()
            .map(
                body ->
                    cluster.record(Topics.JOURNAL, siteId, Entries.of(siteId, Instant.now(), body)))
            .toList();
    try (Producer<String, byte[]> producer = cluster.producer("skymargin-site-" + siteId)) {
      producer.initTransactions();
      producer.beginTransaction();
      List<Future<RecordMetadata>> sent = entries.stream().map(producer::send).toList();
      sent.forEach(cluster::await);
      if (listing != null) {
        listing.setJournalOffset(cluster.await(sent.get(0)).offset());
      }
      cluster.await(producer.send(cluster.record(Topics.SITES, siteId, listing)));
      producer.commitTransaction();
    } catch (KafkaException e) {
      throw cluster.explain(e);
    }
  }
}
