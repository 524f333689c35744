package dev.skymargin.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.app.output.Terminal;
import dev.skymargin.app.output.VerificationText;
import dev.skymargin.app.output.WholeFile;
import dev.skymargin.app.server.report.History;
import dev.skymargin.app.server.report.SafetyReport;
import dev.skymargin.engine.past.Past;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.engine.replay.Verification;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "report",
    description = "Write a site's safety report for a period, as one HTML file.")
final class ReportCommand extends Subcommand {
  @Mixin RecordOptions source = new RecordOptions();

  @Option(
      names = "--since",
      paramLabel = "TIME",
      description = "The period's start, in the site's own time. Default: the first assessment.")
  @Nullable String since;

  @Option(
      names = "--until",
      paramLabel = "TIME",
      description = "The period's end. Default: the last assessment.")
  @Nullable String until;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "The file to write; - is standard output. Default: ID-report.html.")
  @Nullable Path output;

  @Override
  public Integer call() throws IOException {
    return source.use(this, this::report);
  }

  private int report(RecordFile record) {
    Verification verification = source.evidence.verify(record);
    verification.journal().require(record);
    Past past = new Past(record);
    Instant start = since == null ? null : RecordOptions.time(this, "--since", since, past);
    Instant end = until == null ? null : RecordOptions.time(this, "--until", until, past);
    if (start != null && end != null && !start.isBefore(end)) {
      throw wrongCall("--since must be before --until");
    }
    String html =
        new SafetyReport(new History(record, past, start, end), verification, Instant.now()).html();
    // The id in a file is someone else's text, and must not choose the folder.
    Path file =
        output != null
            ? output
            : Path.of(record.siteId().replaceAll("[^a-z0-9-]", "_") + "-report.html");
    if (file.toString().equals("-")) {
      out().print(html);
    } else {
      WholeFile.write(
          file,
          stream -> {
            stream.write(html.getBytes(UTF_8));
            return file;
          });
      out().println(Terminal.safe(file.toString()));
    }
    note(VerificationText.headline(verification));
    return verification.outcome() == Verification.Outcome.VERIFIED ? 0 : 1;
  }
}
