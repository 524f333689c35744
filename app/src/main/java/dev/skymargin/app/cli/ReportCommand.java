package dev.skymargin.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.app.load.NamedFile;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.app.output.Terminal;
import dev.skymargin.app.output.VerificationText;
import dev.skymargin.app.output.WholeFile;
import dev.skymargin.app.server.report.History;
import dev.skymargin.app.server.report.SafetyReport;
import dev.skymargin.app.server.report.StudyFiles;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.past.Past;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.engine.replay.Verification;
import dev.skymargin.engine.site.SiteSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "report",
    description =
        "Write one HTML file: the study of a site file and its traffic, or a running site's safety"
            + " report for a period.")
final class ReportCommand extends Subcommand {
  @Mixin RecordOptions source = new RecordOptions();

  @Parameters(
      index = "1..*",
      arity = "0..*",
      paramLabel = "FILE",
      description = "Traffic, as for assess. ID is then the site file, and no broker is needed.")
  List<Path> files = List.of();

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
      description =
          "The file to write; - is standard output. Default: ID-report.html, or ID-study.html.")
  @Nullable Path output;

  @Override
  public Integer call() throws IOException {
    String site = source.siteId;
    if (site == null || files.isEmpty()) {
      if (site != null && source.file == null && !site.matches("[a-z0-9-]+")) {
        throw wrongCall(
            "give the traffic's FILE after a site file, or the id of a running site alone");
      }
      return source.use(this, this::report);
    }
    if (since != null || source.file != null) {
      throw wrongCall(
          "--since and --from are for a site's record; a study's period is the site's window, up to"
              + " --until");
    }
    Site read = readSite(Path.of(site));
    Path file = output != null ? output : Path.of(read.id() + "-study.html");
    write(study(read, Path.of(site), file), file);
    return 0;
  }

  private String study(Site site, Path siteFile, Path output) {
    requireNoPipe(files, "a study names and hashes its traffic");
    files.forEach(input -> requireOther(input, output));
    List<String> arguments =
        Stream.of(
                List.of(siteFile),
                files,
                until == null ? List.of() : List.of("--until", until),
                List.of("-o", output))
            .flatMap(List::stream)
            .map(Object::toString)
            .toList();
    return new StudyFiles(
            name ->
                Optional.of(
                        name.equals(SiteSource.SITE_FILE)
                            ? siteFile
                            : siteFile.resolveSibling(name))
                    .filter(Files::isRegularFile)
                    .map(input -> StudyFiles.hashed(NamedFile.of(requireOther(input, output)))),
            NamedFile.all(files),
            until == null ? null : time("--until", until, site.timeZone().inJava()),
            () -> new ProgressLine(err()),
            this::note)
        .html(site, arguments);
  }

  private Path requireOther(Path input, Path output) {
    if (input.toAbsolutePath().normalize().equals(output.toAbsolutePath().normalize())) {
      throw wrongCall(output + " is one of the study's inputs; name another file to write");
    }
    return input;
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
    write(html, file);
    note(VerificationText.headline(verification));
    return verification.outcome() == Verification.Outcome.VERIFIED ? 0 : 1;
  }

  private void write(String html, Path file) {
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
  }
}
