package dev.skymargin.engine.replay;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a replay of a whole record found.
 *
 * @param assessments how many of the published ones matched, bit for bit
 * @param alerts the same for alerts
 * @param differences how the first that does not match differs
 */
public record Verification(
    Outcome outcome, Integrity journal, long assessments, long alerts, List<String> differences) {

  /** How a verification ended. */
  public enum Outcome {
    VERIFIED,
    /** The journal, or the file around it, is not what it was. */
    ALTERED,
    /** The journal is intact, but does not give what was published. */
    MISMATCH,
    /** All that this release can check matches, and the rest is a later release's. */
    OTHER_MODEL
  }

  /**
   * Recomputes a record from its journal. With {@code keptHash}, the journal must pass through that
   * hash.
   */
  public static Verification of(RecordFile record, @Nullable String keptHash) {
    Integrity journal = Integrity.of(record, keptHash);
    if (journal.problem() != null) {
      return new Verification(Outcome.ALTERED, journal, 0, 0, List.of(journal.problem()));
    }
    try (Verifier verifier = new Verifier(record)) {
      return verifier.run(journal);
    }
  }
}
