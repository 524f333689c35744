package dev.skymargin.app.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.app.Failure;
import dev.skymargin.app.Waiting;
import dev.skymargin.app.load.Destination;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.connectors.files.Row;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.intake.Rejects;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Authorship;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.LoadStage;
import dev.skymargin.schemas.Receipt;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.Topics;
import dev.skymargin.streams.topology.Hold;
import dev.skymargin.streams.topology.Marker;
import java.io.File;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * One load into a running monitor. A marker on every input partition before the records shows that
 * each intake knows the site, and one after them that all are assessed. Between recordings and
 * other files, one more keeps them in order.
 */
public final class KafkaLoad implements Destination, AutoCloseable {
  private static final Duration NO_MONITOR_AT_START = Duration.ofSeconds(10);

  /** Long enough for the monitor to restart. */
  private static final Duration NO_MONITOR_AT_END = Duration.ofSeconds(90);

  private static final Duration SITE_KNOWN_WITHIN = Duration.ofSeconds(60);
  private static final Duration LOOK_AT_MONITOR = Duration.ofSeconds(1);

  private static final int LOOKS_A_HOLD = 3;
  private static final int BATCH_RECORDS = 2500;

  /** A load may be this far ahead of the monitor, at the pace that it has had. */
  private static final double AHEAD_S = 1;

  /** The backlog may be another's, which must not stop this load. */
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(1);

  private final Cluster cluster;
  private final Site site;
  private final ProgressLine progress;
  private final List<TopicPartition> partitions;
  private final TopicReader receipts;
  private final InputProducer producer;
  private String load = "";
  private int beginMarkers;
  private long sent;
  private long firstSentNs;

  /** Where the last record went. */
  private @Nullable TopicPartition lane;

  /** Null until there is a record. */
  private @Nullable OtherClaimants others;

  public KafkaLoad(Cluster cluster, Site site, ProgressLine progress) {
    this.cluster = cluster;
    this.site = site;
    this.progress = progress;
    partitions =
        TopicReader.partitionsOf(
            cluster, InputTopic.all().stream().map(InputTopic::topic).toList());
    receipts = new TopicReader(cluster, Topics.RECEIPTS);
    producer = new InputProducer(cluster);
  }

  /**
   * Returns once every intake knows a site that was applied, and all that was sent before has been
   * assessed.
   *
   * @return false at once if no monitor is running
   */
  public static boolean awaitInForce(Cluster cluster, Site site, ProgressLine progress) {
    if (!new MonitorGroup(cluster).mayBeRunning()) {
      return false;
    }
    try (KafkaLoad empty = new KafkaLoad(cluster, site, progress)) {
      empty.begin().finish();
    }
    return true;
  }

  /** Applies the site, and returns once records for it can be sent. */
  public KafkaLoad begin() {
    return begin(Authors.user("applied with a load of files"));
  }

  public KafkaLoad begin(Authorship by) {
    new SiteCatalog(cluster).apply(site, by);
    receipts.skipToEnd();
    Instant deadline = Instant.now().plus(SITE_KNOWN_WITHIN);
    do {
      load = UUID.randomUUID().toString();
      beginMarkers = 0;
      if (mark(LoadStage.BEGIN).getSiteKnown()) {
        return this;
      }
    } while (Instant.now().isBefore(deadline));
    throw new Failure(
        "the monitor has another version of " + site.id() + " than this one",
        "Is someone else changing the site? No record was sent.");
  }

  @Override
  public boolean accept(SpecificRecord record, String file, long line) {
    InputTopic input = InputTopic.of(record);
    // Kafka keeps an order only within a partition. Out of the files' order, the history and its
    // alerts would be wrong. Only positions need a topic of their own, which is the tracker's.
    if (lane == null
        || lane.topic().equals(Topics.SURVEILLANCE) != input.equals(InputTopic.SURVEILLANCE)) {
      if (lane != null) {
        mark(LoadStage.BEGIN);
      }
      List<TopicPartition> choices =
          partitions.stream().filter(partition -> partition.topic().equals(input.topic())).toList();
      lane = choices.get(Math.floorMod(site.id().hashCode(), choices.size()));
    }
    if (others == null) {
      others =
          new OtherClaimants(producer, load, site.id(), new SiteCatalog(cluster).list().values());
    }
    others.prepareFor(record);
    producer.send(lane, record, origin(file, line));
    pace(input);
    return true;
  }

  /** Other sites share the partitions, and would wait behind all that a load has queued. */
  private void pace(InputTopic input) {
    int batch = input == InputTopic.SURVEILLANCE ? 12 * BATCH_RECORDS : BATCH_RECORDS;
    firstSentNs = sent == 0 ? System.nanoTime() : firstSentNs;
    if (++sent % batch == 0) {
      double perSecond = (double) sent / (1 + (double) (System.nanoTime() - firstSentNs) / 1e9);
      double most = Math.max(4.0 * batch, AHEAD_S * perSecond);
      Waiting.until(
          () -> (double) new MonitorGroup(cluster).backlog().orElse(0) <= most, LONGEST_PAUSE);
    }
  }

  @Override
  public void reject(String reason, String file, Row row) {
    producer.send(
        Topics.REJECTS,
        site.id(),
        Rejects.of(
            Instant.now(),
            reason,
            site.id(),
            origin(file, row.line()),
            null,
            row.text().getBytes(UTF_8)),
        Origin.NONE);
  }

  @Override
  public void lose(Rejection loss, String file) {
    // Straight into the journal: the last marker follows it, and its place among the records does
    // not matter.
    JournalEntry entry = Entries.of(site.id(), Instant.now(), loss);
    entry.setLoad(load);
    entry.setFile(origin(file, 0).file());
    producer.send(Topics.JOURNAL, site.id(), entry, Origin.NONE);
  }

  @Override
  public Receipt finish() {
    Receipt receipt = mark(LoadStage.END);
    endForOthers();
    return receipt;
  }

  @Override
  public void abandon() {
    // Or a live site would wait for the rest.
    sendMarkers(LoadStage.END);
    endForOthers();
  }

  @Override
  public void close() {
    producer.close();
    receipts.close();
  }

  private void endForOthers() {
    if (others != null) {
      others.end();
    }
  }

  /** The record keeps the file's name, but not the folders of someone's machine. */
  private Origin origin(String file, long line) {
    return new Origin(load, file.substring(file.lastIndexOf(File.separatorChar) + 1), line);
  }

  private Receipt mark(LoadStage stage) {
    sendMarkers(stage);
    return awaitReceipt(stage);
  }

  private void sendMarkers(LoadStage stage) {
    // No marker may follow a record that was not stored.
    producer.flush();
    beginMarkers += stage == LoadStage.BEGIN ? partitions.size() : 0;
    int markers = stage == LoadStage.BEGIN ? beginMarkers : partitions.size();
    for (int i = 0; i < partitions.size(); i++) {
      producer.send(
          partitions.get(i), new Marker(load, stage, site.id(), site.version(), markers, 0));
    }
    producer.flush();
  }

  /** A site that the monitor has set aside sends no receipt. */
  private void requireNoFailure() {
    Assessment hold =
        TopicReader.lastOf(cluster, Topics.LATEST, Hold.keyOf(site.id()), Assessment.class);
    if (hold != null && Hold.isFailure(hold)) {
      throw new Failure(
          site.id() + ": " + hold.getReason(),
          "What was sent counts once the site goes on. `skymargin site remove "
              + site.id()
              + "` gives it up.");
    }
  }

  private Receipt awaitReceipt(LoadStage stage) {
    MonitorGroup monitors = new MonitorGroup(cluster);
    boolean nothingSent = lane == null && stage == LoadStage.BEGIN;
    List<Receipt> answers = new ArrayList<>();
    Instant seen = Instant.now();
    Instant looked = seen;
    int looks = 0;
    while (answers.isEmpty()) {
      receipts.poll(
          record -> {
            if (load.equals(record.key())) {
              answers.add(cluster.codec().read(Topics.RECEIPTS, record.value(), Receipt.class));
            }
          });
      answers.removeIf(receipt -> receipt.getStage() != stage);
      if (answers.isEmpty() && Instant.now().isAfter(looked.plus(LOOK_AT_MONITOR))) {
        seen = monitors.mayBeRunning() ? Instant.now() : seen;
        looked = Instant.now();
        if (++looks % LOOKS_A_HOLD == 0) {
          requireNoFailure();
        }
        if (looked.isAfter(seen.plus(nothingSent ? NO_MONITOR_AT_START : NO_MONITOR_AT_END))) {
          throw new Failure(
              "no monitor is running on " + cluster.address(),
              nothingSent
                  ? "Start `skymargin run`, then load again. No record was sent."
                  : "Start `skymargin run`, then load again: what was sent will count once.");
        }
        progress.show(
            () ->
                "waiting for the monitor"
                    + monitors.backlog().stream()
                        .mapToObj(left -> ": about " + Numbers.counted(left, "record") + " to go")
                        .findFirst()
                        .orElse(""));
      }
    }
    return answers.get(0);
  }
}
