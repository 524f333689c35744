package dev.skymargin.app.kafka;

import static java.util.Objects.requireNonNull;

import dev.failsafe.Failsafe;
import dev.skymargin.app.Failure;
import dev.skymargin.app.Waiting;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.replay.Integrity;
import dev.skymargin.engine.replay.Prose;
import dev.skymargin.engine.replay.ProseReader;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.Checkpoint;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.Receipt;
import dev.skymargin.schemas.SiteChunk;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Tick;
import dev.skymargin.schemas.Topics;
import dev.skymargin.streams.topology.ImportPart;
import dev.skymargin.streams.topology.ImportPart.Kind;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * Brings a verified record into a running monitor. Its entries are first staged on the journal
 * topic, where they count for nothing. Once the monitor says that it has them all, one small
 * transaction commits them and lists the site. The monitor does the rest by itself, so this can be
 * killed at any moment.
 */
public final class KafkaImport {
  private static final int BATCH_ENTRIES = 2000;

  /** The backlog may be another's, which must not stop this import. */
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(1);

  /** Long enough for the monitor to restart. */
  private static final Duration NO_MONITOR = Duration.ofSeconds(90);

  private static final Duration LOOK_AT_MONITOR = Duration.ofSeconds(1);

  /** What a header holds, and leaves room for all later entries. */
  private static final long LARGEST_OFFSET = 100_000_000_000_000_000L;

  private final Cluster cluster;
  private final RecordFile record;
  private final String siteId;
  private final String lastHash;
  private final long lastOffset;
  private final ProgressLine progress;
  private final KafkaJournal journal;
  private final MonitorGroup monitors;
  private final String attempt = UUID.randomUUID().toString();

  /** By version, where the site's files were staged. */
  private final Map<String, Future<RecordMetadata>> firstChunks = new HashMap<>();

  private boolean ended;

  /** {@code verified} is the journal of a record that has verified. */
  public KafkaImport(
      Cluster cluster, RecordFile record, Integrity verified, ProgressLine progress) {
    this.cluster = cluster;
    this.record = record;
    this.progress = progress;
    siteId = record.siteId();
    lastHash = verified.lastHash();
    lastOffset = verified.stretches().get(verified.stretches().size() - 1).lastOffset();
    journal = new KafkaJournal(cluster, siteId);
    monitors = new MonitorGroup(cluster);
  }

  /**
   * Returns once the monitor has published all of the record again.
   *
   * @param site the version in force at its end, or null if there is none
   */
  public void run(@Nullable Site site) {
    if (!siteId.matches("[a-z0-9-]+") || lastOffset > LARGEST_OFFSET) {
      throw new Failure(
          record.name() + " has a site id or offsets that no monitor writes",
          "Make a record with `skymargin export`.");
    }
    requireMonitor();
    try (TopicReader checkpoints = TopicReader.forKey(cluster, Topics.CHECKPOINTS, siteId)) {
      KafkaJournal.Start start = journal.start();
      if (start == null) {
        stageAndCheck();
        commit(site);
      } else {
        checkpoints.readToEnd(this::seeCheckpoint);
        // One that was killed after its commit is only waited for.
        if (!isThisRecord(start) || ended) {
          throw exists(start);
        }
      }
      await(
          () -> {
            checkpoints.poll(this::seeCheckpoint);
            return ended;
          },
          "the monitor replays the record",
          "The import is committed, and ends when `skymargin run` is started again.");
    }
  }

  private void requireMonitor() {
    // Fails on a cluster that has no Skymargin at all.
    TopicReader.partitionsOf(cluster, List.of(Topics.JOURNAL));
    if (!monitors.mayBeRunning()) {
      throw noMonitor("Start `skymargin run`, then import again. Nothing was sent.");
    }
  }

  private void stageAndCheck() {
    List<Receipt> answers = new ArrayList<>();
    try (Producer<String, byte[]> producer = cluster.producer(null);
        TopicReader receipts = new TopicReader(cluster, Topics.RECEIPTS).skipToEnd()) {
      stage(producer);
      cluster.await(producer.send(marker(Kind.CHECK)));
      await(
          () -> {
            receipts.poll(
                receipt -> {
                  if (attempt.equals(receipt.key())) {
                    answers.add(readReceipt(receipt.value()));
                  }
                });
            return !answers.isEmpty();
          },
          "the monitor checks the entries",
          "Start `skymargin run`, then import again. Nothing was imported.");
    } catch (KafkaException e) {
      throw cluster.explain(e);
    }
    if (!answers.get(0).getSiteKnown()) {
      KafkaJournal.Start start = journal.start();
      throw start != null ? exists(start) : notAsSent(null);
    }
  }

  private Receipt readReceipt(byte[] value) {
    try {
      return cluster.codec().read(Topics.RECEIPTS, value, Receipt.class);
    } catch (SerializationException e) {
      throw notAsSent(e);
    }
  }

  private void stage(Producer<String, byte[]> producer) {
    List<Future<RecordMetadata>> batch = new ArrayList<>();
    long sent = 0;
    try (RecordFile.Rows<JournalLine> lines = record.rows(JournalLine.class);
        ProseReader prose = new ProseReader(record)) {
      for (JournalLine line = lines.take(); line != null; line = lines.take()) {
        Future<RecordMetadata> result = producer.send(staged(line, prose.at(line.getOffset())));
        // One that failed at once has waited for a broker, as each of the rest would.
        if (result.isDone()) {
          cluster.await(result);
        }
        batch.add(result);
        if (line.getEntry() != null && line.getEntry().getBody() instanceof SiteChunk chunk) {
          firstChunks.putIfAbsent(chunk.getVersion(), result);
        }
        if (++sent % BATCH_ENTRIES == 0) {
          batch.forEach(cluster::await);
          batch.clear();
          String count = Numbers.whole(sent);
          progress.show(() -> "sending the journal: " + count + " entries so far");
          pace();
        }
      }
    }
    batch.forEach(cluster::await);
  }

  /** Other sites share the partition, and would wait behind all that is queued. */
  private void pace() {
    Waiting.until(() -> monitors.backlog().orElse(0) <= 4L * BATCH_ENTRIES, LONGEST_PAUSE);
  }

  private void commit(@Nullable Site site) {
    SiteListing listing = site == null ? null : site.listing();
    if (listing != null) {
      listing.setJournalOffset(
          cluster.await(requireNonNull(firstChunks.get(listing.getVersion()))).offset());
    }
    KafkaJournal.Start start =
        Failsafe.with(SiteCatalog.WHEN_FENCED)
            .get(() -> commitIfNew(listing) ? null : journal.start());
    // An earlier try may have been committed, and only its reply lost.
    if (start != null && (start.commit() == null || !start.commit().attempt().equals(attempt))) {
      throw exists(start);
    }
  }

  private boolean commitIfNew(@Nullable SiteListing listing) {
    try (Producer<String, byte[]> producer = cluster.producer(SiteCatalog.TRANSACTIONAL_ID)) {
      // Whoever applies or imports a site after this fences the transaction.
      producer.initTransactions();
      if (journal.start() != null) {
        return false;
      }
      producer.beginTransaction();
      cluster.await(producer.send(marker(Kind.COMMIT)));
      if (listing != null) {
        cluster.await(producer.send(cluster.record(Topics.SITES, siteId, listing)));
      }
      producer.commitTransaction();
      return true;
    } catch (KafkaException e) {
      throw cluster.explain(e);
    }
  }

  /** The monitor signs the record's last assessment as it publishes it. */
  private void seeCheckpoint(ConsumerRecord<String, byte[]> value) {
    ended |=
        siteId.equals(value.key())
            && value.value() != null
            && cluster
                    .codec()
                    .read(Topics.CHECKPOINTS, value.value(), Checkpoint.class)
                    .getJournalOffset()
                >= lastOffset;
  }

  /** {@code done} waits a moment itself. */
  private void await(BooleanSupplier done, String what, String ifNoMonitor) {
    Instant seen = Instant.now();
    Instant looked = seen;
    while (!done.getAsBoolean()) {
      if (Instant.now().isAfter(looked.plus(LOOK_AT_MONITOR))) {
        looked = Instant.now();
        seen = monitors.mayBeRunning() ? looked : seen;
        if (looked.isAfter(seen.plus(NO_MONITOR))) {
          throw noMonitor(ifNoMonitor);
        }
        progress.show(() -> "waiting while " + what);
      }
    }
  }

  private ProducerRecord<String, byte[]> staged(JournalLine line, @Nullable Prose prose) {
    JournalEntry entry = line.getEntry();
    return part(
        entry != null ? Kind.ENTRY : Kind.UNREADABLE,
        line.getOffset(),
        entry != null
            ? cluster.codec().write(Topics.JOURNAL, entry)
            : Unpacker.bytesIn((ByteBuffer) RecordFile.content(line)),
        RecordFile.checkpoints(line),
        prose);
  }

  private ProducerRecord<String, byte[]> marker(Kind kind) {
    JournalEntry filler = Entries.of(siteId, Instant.now(), new Tick());
    return part(kind, lastOffset, cluster.codec().write(Topics.JOURNAL, filler), List.of(), null);
  }

  private ProducerRecord<String, byte[]> part(
      Kind kind, long offset, byte[] value, List<Checkpoint> checkpoints, @Nullable Prose prose) {
    List<byte[]> signed =
        checkpoints.stream().map(each -> cluster.codec().write(Topics.CHECKPOINTS, each)).toList();
    return new ProducerRecord<>(
        Topics.JOURNAL,
        null,
        siteId,
        value,
        new ImportPart(attempt, kind, offset, lastHash, signed, prose).headers());
  }

  private boolean isThisRecord(KafkaJournal.Start start) {
    return start.commit() != null && start.commit().hash().equals(lastHash);
  }

  private Failure exists(KafkaJournal.Start start) {
    boolean listed = new SiteCatalog(cluster).list().containsKey(siteId);
    return new Failure(
        "site "
            + siteId
            + (listed ? " already exists on " : " was removed, but its journal still exists on ")
            + cluster.address()
            + (isThisRecord(start) ? ", imported from this record" : ""),
        "Nothing was imported. A site has one journal for ever, so use a monitor that never had"
            + " it.");
  }

  private Failure notAsSent(@Nullable Throwable cause) {
    return new Failure(
        "the monitor does not read the journal of " + siteId + " as it was verified here",
        "Nothing was imported. Is --schema-registry the monitor's, and is it of the same release?",
        cause);
  }

  private Failure noMonitor(String fix) {
    return new Failure("no monitor is running on " + cluster.address(), fix);
  }
}
