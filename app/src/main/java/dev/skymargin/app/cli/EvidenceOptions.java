package dev.skymargin.app.cli;

import dev.skymargin.app.Failure;
import dev.skymargin.app.server.SigningKeyFile;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.engine.replay.Verification;
import dev.skymargin.engine.signing.VerifyingKey;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What was kept apart from a record, and so can show that it was not rewritten. */
final class EvidenceOptions {
  @Option(
      names = "--expect-hash",
      paramLabel = "HASH",
      description = "A journal hash that was kept elsewhere. The record must pass through it.")
  @Nullable String keptHash;

  @Option(
      names = "--trust",
      paramLabel = "KEY.pem",
      description =
          "A monitor's public key, which must vouch for the record. Give it again for each other"
              + " key that you trust.")
  List<Path> keyFiles = List.of();

  private final Set<VerifyingKey> trusted = new LinkedHashSet<>();

  /** Comes before any work on the record. */
  void read(Subcommand command) {
    if (keptHash != null && !keptHash.matches("\\p{XDigit}{64}")) {
      throw command.wrongCall("--expect-hash takes 64 hexadecimal digits");
    }
    keyFiles.forEach(file -> trusted.addAll(SigningKeyFile.readPublic(file)));
  }

  boolean namesKeys() {
    return !keyFiles.isEmpty();
  }

  Verification verify(RecordFile record) {
    return Verification.of(record, keptHash, trusted);
  }

  /** For what gives nothing of a record that does not verify. */
  Verification requireVerified(RecordFile record, String consequence) {
    Verification result = verify(record);
    if (result.journal().fromLaterRelease() != null) {
      result.journal().require(record);
    }
    if (result.outcome() != Verification.Outcome.VERIFIED) {
      throw new Failure(
          record.name()
              + " does not verify ("
              + result.outcome()
              + "): "
              + result.differences().get(0).replace('\n', ' '),
          consequence + " `skymargin replay --verify` says more.");
    }
    return result;
  }
}
