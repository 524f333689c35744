package dev.skymargin.engine.replay;

import dev.skymargin.engine.journal.JournalHash;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Checkpoint;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.RecordSeal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Whether a record's journal is the one that its assessments and checkpoints name. This needs no
 * model.
 *
 * @param entries how many were found good
 * @param lastHash the running hash after those
 * @param problem the first thing that is wrong, or null
 * @param stretches as far as it was read. It stops at a later release's, whose hash may cover
 *     fields that this one cannot see
 */
public record Integrity(
    long entries, String lastHash, @Nullable String problem, List<Stretch> stretches) {
  /** With {@code keptHash}, the journal must also pass through that hash. */
  public static Integrity of(RecordFile record, @Nullable String keptHash) {
    return of(record, keptHash, alert -> {}, line -> {});
  }

  /** The same, and shows each alert, and each line that was found good. */
  static Integrity of(
      RecordFile record,
      @Nullable String keptHash,
      Consumer<Alert> alerts,
      Consumer<JournalLine> goodLines) {
    JournalHash hash = new JournalHash();
    String goodHash = hash.hex();
    boolean passedKept = keptHash == null;
    long entries = 0;
    long lastOffset = -1;
    long vouchedOffset = -1;
    Counts counts = new Counts(alerts);
    Deque<Anchor> published = counts.published;
    Stretch.Finder stretches = new Stretch.Finder();
    try (RecordFile.Rows<Object> rows = record.rows(Object.class)) {
      for (JournalLine line = counts.nextLine(rows); line != null; line = counts.nextLine(rows)) {
        stretches.add(line);
        if (stretches.isInLaterRelease()) {
          return new Integrity(entries, goodHash, null, stretches.found());
        }
        hash.add(line.getOffset(), RecordFile.content(line));
        if (line.getOffset() <= lastOffset
            || !hash.hex().equals(line.getHash())
            || (line.getEntry() != null && line.getUnreadable() != null)) {
          return new Integrity(
              entries,
              goodHash,
              "the running hash breaks at the journal entry at offset "
                  + line.getOffset()
                  + ": it was changed or moved, or one before it was removed",
              stretches.found());
        }
        for (Anchor next = published.peek();
            next != null && next.offset <= line.getOffset();
            next = published.peek()) {
          if (next.offset <= vouchedOffset) {
            return new Integrity(
                entries,
                goodHash,
                "the assessment at offset " + next.offset + " is doubled or out of order",
                stretches.found());
          }
          if (next.offset != line.getOffset() || !next.hash.equals(line.getHash())) {
            return new Integrity(
                entries,
                goodHash,
                "the assessment at offset "
                    + next.offset
                    + " was published with another journal hash: an entry "
                    + (vouchedOffset < 0 ? "" : "after offset " + vouchedOffset + " and ")
                    + "up to there was changed, added, removed or moved",
                stretches.found());
          }
          vouchedOffset = line.getOffset();
          published.pop();
        }
        String misfit = misfitCheckpoint(record.siteId(), line);
        if (misfit != null) {
          return new Integrity(entries, goodHash, misfit, stretches.found());
        }
        goodLines.accept(line);
        entries++;
        lastOffset = line.getOffset();
        goodHash = line.getHash();
        passedKept |= goodHash.equalsIgnoreCase(keptHash);
      }
      String problem = null;
      if (counts.seal == null) {
        problem = "the file is cut short: it does not end with its seal";
      } else if (counts.publishedLate) {
        problem = "rows were added or moved: an assessment or an alert stands in the journal";
      } else if (published.peek() != null) {
        problem =
            "the journal ends at offset "
                + lastOffset
                + ", but assessments rest on later entries, which were removed";
      } else if (vouchedOffset != lastOffset || entries == 0) {
        problem = "no published assessment covers the journal's last entries";
      } else if (!counts.seal.equals(
          new RecordSeal(entries, counts.assessments, counts.alerts, goodHash))) {
        problem =
            "rows were added or removed: the seal says "
                + counts.seal.getEntries()
                + " entries, "
                + counts.seal.getAssessments()
                + " assessments and "
                + counts.seal.getAlerts()
                + " alerts, ending on "
                + counts.seal.getLastHash()
                + ", and the file has "
                + entries
                + ", "
                + counts.assessments
                + " and "
                + counts.alerts;
      } else if (!passedKept) {
        problem =
            "the journal never has the hash that was kept: it was rewritten or cut short, or the"
                + " hash is another record's";
      }
      return new Integrity(entries, goodHash, problem, stretches.found());
    }
  }

  /** The stretch that only a later release can check, or null. */
  public @Nullable Stretch fromLaterRelease() {
    return stretches.stream()
        .filter(stretch -> stretch.modelVersion() > Rules.NEWEST.number())
        .findFirst()
        .orElse(null);
  }

  /** For all that reads a record without verifying it. */
  public void require(RecordFile record) {
    Stretch later = fromLaterRelease();
    if (later != null) {
      throw new RecordException(
          record.name()
              + " is under model version "
              + later.modelVersion()
              + " from offset "
              + later.firstOffset()
              + ", from a later Skymargin\nUpgrade this one.");
    }
    if (problem != null) {
      throw new RecordException(
          record.name() + " is not intact: " + problem + "\nNo figure from it can be trusted.");
    }
  }

  private static @Nullable String misfitCheckpoint(String siteId, JournalLine line) {
    for (Checkpoint checkpoint : RecordFile.checkpoints(line)) {
      if (!checkpoint.getSite().equals(siteId)) {
        return "the checkpoint at offset " + line.getOffset() + " is another site's";
      }
      if (checkpoint.getJournalOffset() != line.getOffset()
          || !checkpoint.getJournalHash().equals(line.getHash())) {
        return "the checkpoint at offset "
            + line.getOffset()
            + " was signed for another journal: this one was rewritten up to there, or the"
            + " checkpoint was moved";
      }
    }
    return null;
  }

  /** The entry that an assessment says it rests on. */
  private record Anchor(long offset, String hash) {}

  private static final class Counts {
    final Deque<Anchor> published = new ArrayDeque<>();
    long assessments;
    long alerts;
    boolean inJournal;
    boolean publishedLate;
    @Nullable RecordSeal seal;
    private final Consumer<Alert> listener;

    Counts(Consumer<Alert> listener) {
      this.listener = listener;
    }

    @Nullable JournalLine nextLine(RecordFile.Rows<Object> rows) {
      for (Object row = rows.take(); row != null; row = rows.take()) {
        // Only the last row can be the seal.
        seal = row instanceof RecordSeal last ? last : null;
        assessments += row instanceof Assessment ? 1 : 0;
        alerts += row instanceof Alert ? 1 : 0;
        publishedLate |= inJournal && (row instanceof Assessment || row instanceof Alert);
        if (row instanceof Assessment assessment && !inJournal) {
          published.add(new Anchor(assessment.getJournalOffset(), assessment.getJournalHash()));
        }
        if (row instanceof Alert alert && !inJournal) {
          listener.accept(alert);
        }
        if (row instanceof JournalLine line) {
          inJournal = true;
          return line;
        }
      }
      return null;
    }
  }
}
