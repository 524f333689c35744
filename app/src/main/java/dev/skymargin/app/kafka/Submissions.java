package dev.skymargin.app.kafka;

import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.Authorship;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.OperatorAction;
import dev.skymargin.schemas.Tick;
import dev.skymargin.schemas.Topics;
import dev.skymargin.streams.topology.OriginHeaders;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Writes what comes over HTTP to Kafka. Each call returns once the brokers have it all. */
public final class Submissions implements AutoCloseable {
  private static final Origin OVER_HTTP = new Origin(null, "HTTP", null);

  private final Cluster cluster;
  private @Nullable Producer<String, byte[]> producer;

  public Submissions(Cluster cluster) {
    this.cluster = cluster;
  }

  /** The records are screened, so that their keys have one spelling. */
  public void send(InputTopic input, List<SpecificRecord> records) {
    send(
        records.stream()
            .map(
                record ->
                    new ProducerRecord<>(
                        input.topic(),
                        null,
                        input.keyOf(record),
                        cluster.codec().write(input.topic(), record),
                        OriginHeaders.of(OVER_HTTP)))
            .toList());
  }

  public void journal(OperatorAction action) {
    send(
        List.of(
            cluster.record(
                Topics.JOURNAL,
                action.getSite(),
                Entries.of(action.getSite(), action.getAt(), action))));
  }

  /** The site is assessed at once. */
  public void journal(String site, Instant now, Confirmation confirmation) {
    send(List.of(cluster.record(Topics.JOURNAL, site, Entries.of(site, now, confirmation))));
  }

  /** A tick follows it, as only that has the site assessed. */
  public void confirm(String site, Instant now, ExpectedCount count, Authorship by) {
    JournalEntry confirmation = Entries.of(site, now, count);
    confirmation.setConfirmedBy(by);
    send(
        Stream.of(confirmation, Entries.of(site, now, new Tick()))
            .map(entry -> cluster.record(Topics.JOURNAL, site, entry))
            .toList());
  }

  /**
   * An operator's decision, as a kind of site records it. A tick follows, so that the figures do.
   */
  public void decide(String site, Instant now, SpecificRecord decision) {
    send(
        Stream.of(decision, new Tick())
            .map(content -> cluster.record(Topics.JOURNAL, site, Entries.of(site, now, content)))
            .toList());
  }

  public KafkaLoad load(Site site, ProgressLine progress) {
    return new KafkaLoad(cluster, site, progress);
  }

  public SiteCatalog sites() {
    return new SiteCatalog(cluster);
  }

  @Override
  public synchronized void close() {
    if (producer != null) {
      producer.close(Cluster.PATIENCE);
    }
  }

  private void send(List<ProducerRecord<String, byte[]>> records) {
    try {
      List<Future<RecordMetadata>> sent = new ArrayList<>();
      for (ProducerRecord<String, byte[]> record : records) {
        Future<RecordMetadata> result = producer().send(record);
        // One that failed at once has waited for a broker, as each of the rest would.
        if (result.isDone()) {
          cluster.await(result);
        }
        sent.add(result);
      }
      sent.forEach(cluster::await);
    } catch (KafkaException e) {
      throw cluster.explain(e);
    }
  }

  private synchronized Producer<String, byte[]> producer() {
    if (producer == null) {
      producer = cluster.producer(null);
    }
    return producer;
  }
}
