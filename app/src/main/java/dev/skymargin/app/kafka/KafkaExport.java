package dev.skymargin.app.kafka;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.Failure;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.engine.replay.RecordWriter;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Checkpoint;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.RecordSeal;
import dev.skymargin.schemas.Topics;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * Copies a site's record out of Kafka, and writes nothing to it. The copy ends at the last full
 * assessment, so it is whole even while the monitor runs.
 */
public final class KafkaExport {
  private final Cluster cluster;
  private final String siteId;
  private final Consumer<String> notes;
  private final ProgressLine progress;

  /** The journal offset of the last assessment that is not interim. */
  private long lastOffset = -1;

  private long laterEntries;
  private long read;

  public KafkaExport(
      Cluster cluster, String siteId, Consumer<String> notes, ProgressLine progress) {
    this.cluster = cluster;
    this.siteId = siteId;
    this.notes = notes;
    this.progress = progress;
  }

  /** Writes the record, and seals it. */
  public RecordSeal writeTo(RecordWriter record) {
    // Assessments come first: all that they rest on, and every alert and checkpoint that came with
    // them, is then in Kafka. The latest is read before the others, so that none is missed.
    Assessment latest = latest();
    List<Assessment> held = new ArrayList<>();
    readPublished(
        Topics.ASSESSMENTS,
        Assessment.class,
        assessment -> {
          held.add(assessment);
          if (!assessment.getInterim()) {
            held.forEach(record::add);
            held.clear();
            lastOffset = Math.max(lastOffset, assessment.getJournalOffset());
          }
        });
    if (latest != null && lastOffset >= 0 && latest.getJournalOffset() > lastOffset) {
      record.add(latest);
      lastOffset = latest.getJournalOffset();
    }
    if (lastOffset < 0) {
      Set<String> known = new SiteCatalog(cluster).list().keySet();
      throw known.contains(siteId)
          ? new Failure(
              "no assessment of " + siteId + " is on " + Topics.ASSESSMENTS,
              "Start `skymargin run`, and try again.")
          : SiteCatalog.unknownSite(siteId, known);
    }
    if (cluster.hasTopic(Topics.IMPORTED_ALERTS)) {
      readCovered(Topics.IMPORTED_ALERTS, Alert.class, Alert::getJournalOffset, record::add);
    }
    readCovered(Topics.ALERTS, Alert.class, Alert::getJournalOffset, record::add);
    if (cluster.hasTopic(Topics.CHECKPOINTS)) {
      readCovered(Topics.CHECKPOINTS, Checkpoint.class, Checkpoint::getJournalOffset, record::add);
    } else {
      notes.accept(
          "Warning: the record has no checkpoints. The monitor's release makes none, or this client"
              + " may not read "
              + Topics.CHECKPOINTS
              + ".");
    }
    KafkaJournal journal = new KafkaJournal(cluster, siteId);
    read(
        Topics.JOURNAL,
        journal.entries(
            (offset, readable, value) -> copy(journal.line(offset, readable, value), record)));
    if (laterEntries > 0) {
      notes.accept(
          "The record ends at the last assessment. Not in it: "
              + Numbers.whole(laterEntries)
              + " later in the journal.");
    }
    return record.seal();
  }

  /** On a live clock it is mostly not on the assessments topic. */
  private @Nullable Assessment latest() {
    return cluster.hasTopic(Topics.LATEST)
        ? TopicReader.lastOf(cluster, Topics.LATEST, siteId, Assessment.class)
        : null;
  }

  private void copy(JournalLine line, RecordWriter record) {
    JournalEntry entry = line.getEntry();
    if (line.getOffset() > lastOffset) {
      laterEntries++;
    } else if (entry != null) {
      record.add(line.getOffset(), entry);
    } else {
      record.addUnreadable(line.getOffset(), requireNonNull(line.getUnreadable()));
    }
  }

  /** Leaves out what was published after the record's last assessment. */
  private <T extends SpecificRecord> void readCovered(
      String topic, Class<T> type, ToLongFunction<T> journalOffset, Consumer<T> visitor) {
    readPublished(
        topic,
        type,
        published -> {
          if (journalOffset.applyAsLong(published) <= lastOffset) {
            visitor.accept(published);
          }
        });
  }

  private <T extends SpecificRecord> void readPublished(
      String topic, Class<T> type, Consumer<T> visitor) {
    read(
        topic,
        value -> {
          T published;
          try {
            published = cluster.codec().read(topic, value.value(), type);
          } catch (SerializationException e) {
            throw new Failure(
                "offset " + value.offset() + " of " + topic + " cannot be read: " + e.getMessage(),
                "Is --schema-registry the one that the monitor used?",
                e);
          }
          visitor.accept(published);
        });
  }

  private void read(String topic, TopicReader.Visitor visitor) {
    try (TopicReader reader = TopicReader.forKey(cluster, topic, siteId)) {
      if (reader.hasLostItsStart()) {
        notes.accept(
            "Warning: Kafka has deleted the start of "
                + topic
                + ", so the record may not verify. Its retention must be unlimited.");
      }
      reader.readToEnd(
          record -> {
            if (siteId.equals(record.key()) && record.value() != null) {
              visitor.visit(record);
              read++;
              progress.show(
                  () -> "reading " + topic + ": " + Numbers.counted(read, "record") + " so far");
            }
          });
    }
  }
}
