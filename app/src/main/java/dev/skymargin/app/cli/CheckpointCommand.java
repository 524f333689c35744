package dev.skymargin.app.cli;

import dev.skymargin.app.Failure;
import dev.skymargin.app.output.SignatureText;
import dev.skymargin.app.output.Terminal;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.engine.replay.Verification;
import dev.skymargin.engine.signing.Checkpoints;
import dev.skymargin.schemas.Checkpoint;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "checkpoint",
    description =
        "Verify a site's record, and print its last signed checkpoint, to keep or to check with"
            + " openssl.")
final class CheckpointCommand extends Subcommand {
  @Mixin RecordOptions source = new RecordOptions();

  @Override
  public Integer call() throws IOException {
    return source.use(this, this::print);
  }

  private int print(RecordFile record) {
    Verification result = source.evidence.requireVerified(record, "No checkpoint is printed.");
    Checkpoint last = result.signatures().last();
    if (last == null) {
      throw new Failure(
          record.name() + " has no checkpoint",
          "They were removed, or its release made none. `skymargin run` signs each site that it"
              + " has.");
    }
    // The same line ends on every system, as they are signed.
    Checkpoints.text(last).lines().forEach(line -> out().print(Terminal.safe(line) + "\n"));
    SignatureText.lines(result).forEach(this::note);
    return 0;
  }
}
