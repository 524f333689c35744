package dev.skymargin.engine.replay;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.signing.Checkpoints;
import dev.skymargin.engine.signing.PublishedHash;
import dev.skymargin.engine.signing.VerifyingKey;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Checkpoint;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Holds a record's checkpoints against their keys and against what was published. {@link Integrity}
 * holds them against the journal, and shows this each good line.
 *
 * <p>An old checkpoint must not lend its key to whatever was appended since. So a key vouches only
 * if all after its last checkpoint is what a monitor leaves unsigned.
 */
final class SignatureCheck implements Consumer<JournalLine> {
  private final Set<VerifyingKey> trusted;
  private final List<Checkpoint> checkpoints = new ArrayList<>();
  private @Nullable Checkpoint last;
  private long entriesAfter;

  /** The offset of the first entry after the last checkpoint that calls for another. */
  private @Nullable Long owedAt;

  SignatureCheck(Set<VerifyingKey> trusted) {
    this.trusted = trusted;
  }

  @Override
  public void accept(JournalLine line) {
    entriesAfter++;
    JournalEntry entry = line.getEntry();
    if (last != null
        && owedAt == null
        && entry != null
        && Checkpoints.isOwedFor(
            entry, last.getSignedAt().toEpochMilli(), Checkpoints.LONGEST_GAP)) {
      owedAt = line.getOffset();
    }
    for (Checkpoint checkpoint : RecordFile.checkpoints(line)) {
      checkpoints.add(checkpoint);
      if (trusted.isEmpty() || trusted.contains(Checkpoints.signer(checkpoint))) {
        last = checkpoint;
        entriesAfter = 0;
        owedAt = null;
      }
    }
  }

  /** After the last line of an intact journal. */
  Signatures conclude(RecordFile record, List<Alert> alerts) {
    Checkpoint forged =
        checkpoints.stream()
            .filter(checkpoint -> !Checkpoints.isGenuine(checkpoint))
            .findFirst()
            .orElse(null);
    if (forged != null) {
      return broken(forged, "has a false signature: it was changed");
    }
    long signedOffset = last == null ? -1 : last.getJournalOffset();
    long signedAssessments = 0;
    long assessments;
    try (Published published = new Published(record, alerts)) {
      for (Checkpoint checkpoint : checkpoints) {
        if (!checkpoint.getPublishedHash().equals(published.hashFor(checkpoint))) {
          return broken(
              checkpoint,
              "was signed for other assessments or alerts: one up to there was changed, added or"
                  + " removed");
        }
        if (checkpoint.getJournalOffset() == signedOffset) {
          signedAssessments = published.assessmentsTaken;
        }
      }
      assessments = published.countAll();
    }
    List<Alert> unsignedAlerts =
        alerts.stream().filter(alert -> alert.getJournalOffset() > signedOffset).toList();
    return new Signatures(
        trusted,
        signers(),
        last,
        new Signatures.Unsigned(
            entriesAfter, assessments - signedAssessments, unsignedAlerts.size()),
        null,
        trusted.isEmpty() ? null : distrust(unsignedAlerts));
  }

  private @Nullable String distrust(List<Alert> unsignedAlerts) {
    if (checkpoints.isEmpty()) {
      return "the record has no checkpoints: they were removed, or its release made none";
    }
    if (last == null) {
      return "no checkpoint is signed with a trusted key";
    }
    Checkpoint latest = checkpoints.get(checkpoints.size() - 1);
    String vouched = "a trusted key vouches only up to offset " + last.getJournalOffset();
    if (latest.getJournalOffset() > last.getJournalOffset()) {
      return vouched
          + ", and key "
          + Checkpoints.signer(latest).fingerprint()
          + " signs what follows: trust that one too only if you know whose it is";
    }
    Long missedAt =
        Stream.concat(
                Stream.ofNullable(owedAt), unsignedAlerts.stream().map(Alert::getJournalOffset))
            .min(Comparator.naturalOrder())
            .orElse(null);
    return missedAt == null
        ? null
        : vouched
            + ", and a monitor would have signed again after offset "
            + missedAt
            + ": checkpoints were removed, or the end was added";
  }

  private List<Signatures.Signer> signers() {
    Map<VerifyingKey, List<Checkpoint>> byKey =
        checkpoints.stream()
            .collect(
                Collectors.groupingBy(
                    Checkpoints::signer, LinkedHashMap::new, Collectors.toList()));
    List<Signatures.Signer> signers = new ArrayList<>();
    byKey.forEach(
        (key, own) ->
            signers.add(
                new Signatures.Signer(key, own.size(), own.get(0), own.get(own.size() - 1))));
    return signers;
  }

  private Signatures broken(Checkpoint checkpoint, String how) {
    return Signatures.unchecked(
        trusted, "the checkpoint at offset " + checkpoint.getJournalOffset() + " " + how);
  }

  /** Walks through the alerts and assessments in the order of their publication. */
  private final class Published implements AutoCloseable {
    private final RecordFile.Rows<Assessment> assessments;
    private final Deque<Alert> alerts;

    /** By where each starts: at the journal's start, or where a site was first signed. */
    private final NavigableMap<Long, PublishedHash> hashes = new TreeMap<>();

    private long offset = -1;
    long assessmentsTaken;

    Published(RecordFile record, List<Alert> alerts) {
      this.alerts = new ArrayDeque<>(alerts);
      assessments = record.rows(Assessment.class);
      checkpoints.forEach(each -> hashes.put(each.getPublishedFrom(), new PublishedHash()));
    }

    /** Takes the checkpoints in order. Null if no assessment stands at this one's offset. */
    @Nullable String hashFor(Checkpoint checkpoint) {
      while (offset < checkpoint.getJournalOffset()) {
        Assessment next = assessments.take();
        if (next == null) {
          break;
        }
        offset = next.getJournalOffset();
        assessmentsTaken++;
        while (!alerts.isEmpty() && alerts.peek().getJournalOffset() <= offset) {
          Alert alert = alerts.pop();
          add(alert, alert.getJournalOffset());
        }
        add(next, offset);
      }
      return offset == checkpoint.getJournalOffset()
          ? requireNonNull(hashes.get(checkpoint.getPublishedFrom())).hex()
          : null;
    }

    long countAll() {
      while (assessments.take() != null) {
        assessmentsTaken++;
      }
      return assessmentsTaken;
    }

    @Override
    public void close() {
      assessments.close();
    }

    private void add(SpecificRecord published, long journalOffset) {
      hashes.headMap(journalOffset, true).values().forEach(hash -> hash.add(published));
    }
  }
}
