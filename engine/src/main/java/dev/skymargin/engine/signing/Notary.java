package dev.skymargin.engine.signing;

import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Checkpoint;
import dev.skymargin.schemas.JournalEntry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Listens to one site's monitor, and signs checkpoints. It stands beside the monitor, which knows
 * nothing of it: a key and a clock must not reach what a replay gives.
 *
 * <p>A checkpoint is always of an assessment, which comes after its alerts. So it covers all that
 * was published up to its offset, and nothing else.
 */
public final class Notary {
  private static final Logger LOG = LoggerFactory.getLogger(Notary.class);

  /** Leaves room for a timer that is late. */
  private static final Duration EVERY = Checkpoints.LONGEST_GAP.minusMinutes(5);

  /** No site has this id. One table for all, so that the idle ones can be found. */
  private static final String TABLE = "/notary";

  private final String siteId;
  private final Saver saver;
  private final SigningKey key;
  private final LongSupplier clockMs;
  private final Consumer<Checkpoint> checkpoints;
  private final Ledger ledger;

  /** The offset of the entry in hand, while it calls for a checkpoint that it has not had. */
  private long callingOffset = -1;

  private boolean quiet;

  /** Takes up where the last notary of this site on this store left off. */
  public Notary(
      String siteId,
      Store store,
      SigningKey key,
      LongSupplier clockMs,
      Consumer<Checkpoint> checkpoints) {
    this.siteId = siteId;
    this.key = key;
    this.clockMs = clockMs;
    this.checkpoints = checkpoints;
    Table table = Table.in(store, TABLE);
    Unpacker stored = table.get(Packer.of(siteId));
    ledger = stored == null ? new Ledger() : new Ledger(stored);
    saver = table.saver(() -> table.put(Packer.of(siteId), ledger.pack()));
  }

  /** The sites in force whose last signature is getting old. */
  public static List<String> sitesToRenew(Store store, long nowMs) {
    store.settle();
    List<String> sites = new ArrayList<>();
    Table.in(store, TABLE)
        .forEach(
            (site, value) -> {
              Ledger ledger = new Ledger(value);
              // The absolute gap, so that a wall clock which was set back does not stop them.
              if (ledger.key != null
                  && !ledger.removed
                  && Math.abs(nowMs - ledger.signedAtMs) >= EVERY.toMillis()) {
                sites.add(site.text());
              }
            });
    return sites;
  }

  /** While a record is imported nothing is signed, as its last assessment speaks for all. */
  public void keepQuiet(boolean importing) {
    quiet = importing;
  }

  /** Has a monitor, to which this one listens, apply an entry. */
  public void witness(SiteMonitor monitor, long offset, JournalEntry entry) {
    callingOffset = Checkpoints.isOwedFor(entry, ledger.signedAtMs, EVERY) ? offset : -1;
    monitor.apply(offset, entry);
    if (callingOffset >= 0 && !ledger.owed) {
      ledger.owed = true;
      saver.changed();
    }
    callingOffset = -1;
  }

  public void alert(Alert alert) {
    publish(alert, alert.getJournalOffset());
    ledger.owed = true;
  }

  /** What follows it is signed, so that a signature is never more than one assessment behind. */
  public void passing() {
    if (!key.publicKey().equals(ledger.key) && ledger.journalOffset >= 0) {
      renew();
    }
    if (!ledger.owed) {
      ledger.owed = true;
      saver.changed();
    }
  }

  public void peak(Assessment assessment) {
    publish(assessment, assessment.getJournalOffset());
  }

  public void assessment(Assessment assessment) {
    publish(assessment, assessment.getJournalOffset());
    ledger.journalOffset = assessment.getJournalOffset();
    ledger.journalHash = assessment.getJournalHash();
    ledger.removed = false;
    // An interim assessment rests on the entry before the one in hand.
    if (ledger.journalOffset == callingOffset) {
      ledger.owed = true;
      callingOffset = -1;
    }
    if (!quiet && (ledger.owed || !key.publicKey().equals(ledger.key))) {
      ledger.owed = false;
      sign();
    }
    saver.changed();
  }

  /** After the site's last assessment, which is signed. */
  public void removed() {
    ledger.removed = true;
    saver.changed();
  }

  /**
   * Signs the last assessment. If it was signed before, that says that none has been kept since.
   */
  public void renew() {
    sign();
    saver.changed();
  }

  private void publish(SpecificRecord record, long offset) {
    if (ledger.publishedFrom < 0) {
      ledger.publishedFrom = offset;
    }
    ledger.published.add(record);
  }

  private void sign() {
    if (ledger.key != null && !ledger.key.equals(key.publicKey())) {
      LOG.warn(
          "Site {} was signed with key {}, and is now signed with {}. Unless the key was changed on"
              + " purpose, give all copies the same --signing-key",
          siteId,
          ledger.key.fingerprint(),
          key.publicKey().fingerprint());
    }
    ledger.key = key.publicKey();
    ledger.signedAtMs = clockMs.getAsLong();
    checkpoints.accept(
        Checkpoints.sign(
            Checkpoint.newBuilder()
                .setSite(siteId)
                .setJournalOffset(ledger.journalOffset)
                .setJournalHash(ledger.journalHash)
                .setPublishedFrom(ledger.publishedFrom)
                .setPublishedHash(ledger.published.hex())
                .setSignedAt(Instant.ofEpochMilli(ledger.signedAtMs)),
            key));
  }

  /** What is stored of a site. A new field goes last. */
  private static final class Ledger {
    PublishedHash published = new PublishedHash();
    long publishedFrom = -1;

    /** With the hash, that of the last assessment. */
    long journalOffset = -1;

    String journalHash = "";

    /** The last that signed. */
    @Nullable VerifyingKey key;

    long signedAtMs;

    /** Whether the next assessment must be signed. */
    boolean owed;

    boolean removed;

    Ledger() {}

    Ledger(Unpacker value) {
      published = new PublishedHash(value.bytes());
      publishedFrom = value.whole();
      journalOffset = value.whole();
      journalHash = value.text();
      String base64 = value.optionalText();
      key = base64 == null ? null : new VerifyingKey(base64);
      signedAtMs = value.whole();
      owed = value.flag();
      removed = value.flag();
    }

    Packer pack() {
      return new Packer()
          .bytes(published.bytes())
          .whole(publishedFrom)
          .whole(journalOffset)
          .text(journalHash)
          .text(key == null ? null : key.base64())
          .whole(signedAtMs)
          .flag(owed)
          .flag(removed);
    }
  }
}
