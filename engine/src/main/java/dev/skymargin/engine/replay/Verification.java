package dev.skymargin.engine.replay;

import dev.skymargin.engine.signing.VerifyingKey;
import dev.skymargin.schemas.Alert;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What a replay of a whole record found.
 *
 * @param assessments how many of the published ones matched, bit for bit but for their prose
 * @param alerts the same for alerts
 * @param differences how the first that does not match differs, and what is wrong with the
 *     signatures
 */
public record Verification(
    Outcome outcome,
    Integrity journal,
    long assessments,
    long alerts,
    List<String> differences,
    Signatures signatures) {

  /** How a verification ended. */
  public enum Outcome {
    VERIFIED,
    /** The journal, or the file around it, is not what it was. */
    ALTERED,
    /** The journal is intact, but does not give what was published. */
    MISMATCH,
    /** All that this release can check matches, and the rest is a later release's. */
    OTHER_MODEL,
    /** All matches, but the keys that were named do not vouch for it. */
    UNTRUSTED
  }

  /**
   * Recomputes a record from its journal. With {@code keptHash}, the journal must pass through that
   * hash.
   */
  public static Verification of(RecordFile record, @Nullable String keptHash) {
    return of(record, keptHash, Set.of());
  }

  /** The same, and if any keys are {@code trusted}, they must vouch for the record. */
  public static Verification of(
      RecordFile record, @Nullable String keptHash, Set<VerifyingKey> trusted) {
    return of(record, keptHash, trusted, done -> {});
  }

  /** The same, telling {@code progress} the share of the journal that has been replayed. */
  public static Verification of(
      RecordFile record,
      @Nullable String keptHash,
      Set<VerifyingKey> trusted,
      DoubleConsumer progress) {
    SignatureCheck signatures = new SignatureCheck(trusted);
    List<Alert> alerts = new ArrayList<>();
    Integrity journal = Integrity.of(record, keptHash, alerts::add, signatures);
    if (journal.problem() != null) {
      return new Verification(
          Outcome.ALTERED,
          journal,
          0,
          0,
          List.of(journal.problem()),
          Signatures.unchecked(trusted, null));
    }

    try (Verifier verifier = new Verifier(record, alerts)) {
      return verifier.run(journal, () -> signatures.conclude(record, alerts), progress);
    }
  }
}
