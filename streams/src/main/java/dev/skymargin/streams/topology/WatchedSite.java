package dev.skymargin.streams.topology;

import dev.skymargin.engine.kind.EventTopic;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.signing.Notary;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.LoadStage;
import dev.skymargin.schemas.OperatorAction;
import dev.skymargin.schemas.Receipt;
import dev.skymargin.schemas.RulesRaised;
import dev.skymargin.schemas.SiteApplied;
import dev.skymargin.schemas.SiteRemoved;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.ZoneTable;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** One site in a task: its monitor, its notary and its import, and the topics that they write. */
final class WatchedSite implements SiteMonitor.Output {

  private final String id;
  private final SiteOutput out;
  private final Runnable sweep;
  private final SiteMonitor monitor;
  private final Notary notary;
  private final ImportQueue queue;

  /** Whether entries wait in the queue. */
  private boolean behind;

  /** Whether this task has asked to raise the rules. The entry takes a moment to come back. */
  private boolean raising;

  /** The offset of a removal, before which entries only join the hash. */
  private long removalOffset = -1;

  /** Whether this task has seen to it that the journal has the site's time zone. */
  private boolean zoneChecked;

  /** {@code sweep} has the tables that the monitor has discarded deleted. */
  WatchedSite(String id, Store store, Workers workers, SiteOutput out, Runnable sweep) {
    this.sweep = sweep;
    this.id = id;
    this.out = out;
    monitor = new SiteMonitor(id, store, workers.parser(), this);
    notary =
        new Notary(
            id,
            store,
            workers.key(),
            () -> out.now().toEpochMilli(),
            checkpoint -> out.send(Topics.CHECKPOINTS, id, checkpoint));
    queue = new ImportQueue(id, store);
    behind = !queue.after(monitor.offset()).isEmpty();
  }

  /** Takes the site's next record on the journal topic. */
  void take(JournalRecord taken) {
    Record<byte[], byte[]> record = taken.record();
    long kafkaOffset = taken.offset();
    byte[] value = record.value();
    ImportPart part = ImportPart.of(record.headers());
    if (part != null) {
      takeImport(part, value, kafkaOffset);
      return;
    }
    long offset = queue.journalOffset(kafkaOffset);
    // A cluster forgets a group's offsets after a week with no member, and the journal is then read
    // again.
    if (offset <= monitor.offset()) {
      return;
    }
    if (isNew()) {
      queue.dropAbandoned();
    }
    JournalEntry entry = null;
    try {
      entry = decode(value);
    } catch (SerializationException e) {
      out.reject(String.valueOf(e.getMessage()), taken);
    }
    if (behind) {
      queue.add(new ImportQueue.Waiting(offset, entry != null, ByteBuffer.wrap(value), List.of()));
    } else {
      apply(offset, entry, value);
    }
  }

  /** For a site that cannot be brought to its removal in any other way. */
  void passOverBefore(long kafkaOffset) {
    removalOffset = kafkaOffset < 0 ? -1 : queue.journalOffset(kafkaOffset);
  }

  boolean isBehind() {
    return behind;
  }

  /** Applies entries that wait: at least one, and then more while there is time. */
  void catchUp(BooleanSupplier hasTime) {
    do {
      List<ImportQueue.Waiting> batch = queue.after(monitor.offset());
      behind = !batch.isEmpty();
      for (ImportQueue.Waiting next : batch) {
        next.checkpoints().forEach(checkpoint -> out.forward(Topics.CHECKPOINTS, id, checkpoint));
        byte[] value = Unpacker.bytesIn(next.value());
        apply(next.offset(), entryIn(value, next.readable()), value);
        if (next.offset() == batch.get(batch.size() - 1).offset()) {
          queue.removeUpTo(next);
        }
        if (!hasTime.getAsBoolean()) {
          return;
        }
      }
    } while (behind);
  }

  void renewSignature() {
    notary.renew();
  }

  /**
   * An import sees only what the record has, as a verification does. But a tick between its last
   * two assessments may yet be kept as a peak.
   */
  @Override
  public boolean looksAt(long offset) {
    if (!isImporting()) {
      return true;
    }
    long next = queue.nextPublished(offset);
    return next == offset || next >= queue.lastImportedOffset();
  }

  /** An import publishes the record's own words again, as its checkpoints have signed them. */
  @Override
  public Assessment worded(Assessment assessment) {
    return isImporting() ? queue.proseAt(monitor.offset()).restore(assessment) : assessment;
  }

  @Override
  public void assessment(Assessment assessment) {
    // An import's past must not pass for the site's present.
    if (assessment.getInterim() || monitor.offset() < queue.lastImportedOffset()) {
      out.send(Topics.ASSESSMENTS, id, assessment);
    } else {
      out.sendToBoth(Topics.ASSESSMENTS, Topics.LATEST, id, assessment);
    }
    notary.assessment(assessment);
  }

  @Override
  public void passing(Assessment assessment) {
    if (monitor.offset() == queue.lastImportedOffset()) {
      // An import ends on a signed assessment, and nothing from before that may follow it.
      notary.passing();
      monitor.possiblePeaks().stream()
          .filter(peak -> peak.getJournalOffset() < monitor.offset())
          .forEach(this::peak);
      assessment(assessment);
    } else if (!isImporting()) {
      out.send(Topics.LATEST, id, assessment);
      notary.passing();
    }
  }

  @Override
  public void peak(Assessment assessment) {
    if (isImporting() || assessment.getJournalOffset() > queue.lastImportedOffset()) {
      out.send(Topics.ASSESSMENTS, id, assessment);
      notary.peak(assessment);
    }
  }

  @Override
  public void alert(Alert raised) {
    Alert alert = isImporting() ? queue.proseAt(monitor.offset()).restore(raised) : raised;
    out.send(isImporting() ? Topics.IMPORTED_ALERTS : Topics.ALERTS, id, alert);
    notary.alert(alert);
  }

  @Override
  public void action(OperatorAction action) {
    out.send(Topics.ACTIONS, id, action);
  }

  @Override
  public void receipt(Receipt receipt) {
    if (!isImporting()) {
      out.send(Topics.RECEIPTS, receipt.getLoad(), receipt);
    }
  }

  @Override
  public void event(EventTopic.Event event) {
    out.send(event.topic().name(), id, event.record());
  }

  @Override
  public void removed() {
    // Or a site of this name would find its stage still holding the positions of this one.
    out.send(Topics.BY_SITE, id, null);
    out.send(Topics.LATEST, id, null);
    notary.removed();
  }

  @Override
  public void discarded() {
    sweep.run();
  }

  private void apply(long offset, @Nullable JournalEntry entry, byte[] value) {
    if (entry == null) {
      monitor.skip(offset, ByteBuffer.wrap(value));
      return;
    }
    if (offset < removalOffset) {
      monitor.passOver(offset, entry);
      return;
    }
    notary.keepQuiet(offset < queue.lastImportedOffset());
    notary.witness(monitor, offset, entry);
    if (entry.getBody() instanceof SiteRemoved || entry.getBody() instanceof SiteApplied) {
      zoneChecked = false;
    }
    // Before the rules are raised, as the new ones go by it.
    if (!zoneChecked && !isImporting()) {
      zoneChecked = true;
      ZoneTable zone = monitor.zoneToJournal();
      if (zone != null) {
        out.journal(id, zone);
      }
    }
    // Intake ticks every site as it starts, so an upgrade reaches the idle ones too.
    if (monitor.rules() != Rules.NEWEST && monitor.site() != null && !isImporting() && !raising) {
      raising = true;
      out.journal(id, new RulesRaised(Rules.NEWEST.number()));
    }
  }

  private void takeImport(ImportPart part, byte[] value, long kafkaOffset) {
    if (part.kind() == ImportPart.Kind.CHECK) {
      out.send(
          Topics.RECEIPTS,
          part.attempt(),
          Receipt.newBuilder()
              .setLoad(part.attempt())
              .setStage(LoadStage.END)
              .setSiteKnown(isNew() && queue.isWhole(part))
              .build());
    } else if (isNew() && part.isEntry()) {
      queue.stage(part, value, stagedContent(part, value));
    } else if (isNew()) {
      queue.commit(part, kafkaOffset);
      behind = true;
    }
  }

  /** An entry that this release could not apply stays bytes, and so fails the check. */
  private Object stagedContent(ImportPart part, byte[] value) {
    JournalEntry entry = entryIn(value, part.kind() == ImportPart.Kind.ENTRY);
    return entry == null
            || (entry.getRules() != null && entry.getRules().getVersion() > Rules.NEWEST.number())
        ? ByteBuffer.wrap(value)
        : entry;
  }

  private @Nullable JournalEntry entryIn(byte[] value, boolean readable) {
    try {
      return readable ? decode(value) : null;
    } catch (SerializationException e) {
      return null;
    }
  }

  private boolean isNew() {
    return monitor.offset() < 0 && !queue.isCommitted();
  }

  private boolean isImporting() {
    return monitor.offset() <= queue.lastImportedOffset();
  }

  private JournalEntry decode(byte[] value) {
    return out.codec().read(Topics.JOURNAL, value, JournalEntry.class);
  }
}
