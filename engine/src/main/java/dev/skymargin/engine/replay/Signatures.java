package dev.skymargin.engine.replay;

import dev.skymargin.engine.signing.VerifyingKey;
import dev.skymargin.schemas.Checkpoint;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Who has signed a record, and how far.
 *
 * @param signers in the order of their first checkpoints
 * @param last the last checkpoint of a trusted key, or of any key if none was named
 * @param unsigned what follows that one
 * @param problem the first checkpoint that is false or does not fit the record, or null
 * @param distrust why the keys that were named do not vouch for the record, or null
 */
public record Signatures(
    Set<VerifyingKey> trusted,
    List<Signer> signers,
    @Nullable Checkpoint last,
    Unsigned unsigned,
    @Nullable String problem,
    @Nullable String distrust) {

  /** One key's checkpoints. */
  public record Signer(VerifyingKey key, int checkpoints, Checkpoint first, Checkpoint last) {}

  /** The end of a record that no signature covers. */
  public record Unsigned(long entries, long assessments, long alerts) {}

  /** Those of a record that is too broken to ask. */
  static Signatures unchecked(Set<VerifyingKey> trusted, @Nullable String problem) {
    return new Signatures(trusted, List.of(), null, new Unsigned(0, 0, 0), problem, null);
  }
}
