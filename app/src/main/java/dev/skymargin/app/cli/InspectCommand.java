package dev.skymargin.app.cli;

import dev.skymargin.app.load.Inspection;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.app.output.Terminal;
import dev.skymargin.connectors.files.FileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "inspect",
    description = "Say how a file of traffic is understood, and load nothing.")
final class InspectCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "FILE",
      description = "Any file that assess takes. - is standard input.")
  Path file = Path.of("");

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "SITE",
      description = "The site file whose kind, codes and files: apply.")
  @Nullable Path siteFile;

  @Override
  public Integer call() {
    Inspection inspection =
        new Inspection(file, siteFile == null ? null : readSite(siteFile), new ProgressLine(err()));
    inspection.lines().forEach(line -> out().println(Terminal.safe(line)));
    FileException refusal = inspection.refusal();
    if (refusal != null) {
      throw refusal;
    }
    return 0;
  }
}
