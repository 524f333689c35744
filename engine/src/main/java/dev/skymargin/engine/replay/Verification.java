package dev.skymargin.engine.replay;

import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What a replay of a whole record found.
 *
 * @param assessments how many of the published ones matched, bit for bit
 * @param alerts the same for alerts
 * @param unmatched how many did not. Only a record of another model version is followed past the
 *     first
 * @param differences the first few
 * @param otherModelVersions those that made a part of the record, apart from this release's
 */
public record Verification(
    Outcome outcome,
    Integrity journal,
    long assessments,
    long alerts,
    long unmatched,
    List<String> differences,
    SortedSet<Integer> otherModelVersions) {

  /** How a verification ended. */
  public enum Outcome {
    VERIFIED,
    /** The journal, or the file around it, is not what it was. */
    ALTERED,
    /** The journal is intact, but does not give what was published. */
    MISMATCH,
    /** The journal is intact, and another model version gave other figures from it. */
    OTHER_MODEL
  }

  /**
   * Recomputes a record from its journal. With {@code keptHash}, the journal must pass through that
   * hash.
   */
  public static Verification of(RecordFile record, @Nullable String keptHash) {
    Integrity journal = Integrity.of(record, keptHash);
    if (journal.problem() != null) {
      return new Verification(
          Outcome.ALTERED, journal, 0, 0, 0, List.of(journal.problem()), new TreeSet<>());
    }
    try (Verifier verifier = new Verifier(record)) {
      return verifier.run(journal);
    }
  }
}
