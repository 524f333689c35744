package dev.skymargin.app.cluster;

import dev.skymargin.app.Failure;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.SiteRemoved;
import dev.skymargin.schemas.Topics;
import dev.skymargin.streams.monitor.Site;
import dev.skymargin.streams.site.Spelling;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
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

  private void write(String siteId, List<SpecificRecord> bodies, @Nullable SiteListing listing) {
    List<ProducerRecord<String, byte[]>> records = new ArrayList<>();
    for (SpecificRecord body : bodies) {
      records.add(
          new ProducerRecord<>(
              Topics.JOURNAL,
              siteId,
              cluster
                  .codec()
                  .write(
                      Topics.JOURNAL,
                      new JournalEntry(siteId, Instant.now(), null, null, null, body))));
    }
    records.add(
        new ProducerRecord<>(
            Topics.SITES,
            siteId,
            listing == null ? null : cluster.codec().write(Topics.SITES, listing)));
    try (Producer<String, byte[]> producer = cluster.producer("skymargin-site-" + siteId)) {
      producer.initTransactions();
      producer.beginTransaction();
      records.stream().map(producer::send).toList().forEach(cluster::await);
      producer.commitTransaction();
    } catch (KafkaException e) {
      throw cluster.explain(e);
    }
  }
}
