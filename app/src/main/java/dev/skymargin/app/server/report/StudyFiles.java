package dev.skymargin.app.server.report;

import dev.skymargin.app.Failure;
import dev.skymargin.app.Version;
import dev.skymargin.app.load.LoadResult;
import dev.skymargin.app.load.NamedFile;
import dev.skymargin.app.load.OfflineDestination;
import dev.skymargin.app.load.SiteFiles;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.app.output.projection.Scenarios;
import dev.skymargin.app.output.projection.Settings;
import dev.skymargin.connectors.files.FileException;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.offline.OfflineRun;
import dev.skymargin.engine.state.Digests;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.security.DigestInputStream;
import java.time.Instant;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the study of a site file and its traffic, for {@code report} and for the browser alike.
 *
 * @param siteFiles gives the input behind each of the site's files, by its name in the site's
 *     source. What a site made of the built-in tables has none, as it follows from the version
 * @param notes hears what became of the rows, and of a scenario that cannot be projected
 */
public record StudyFiles(
    Function<String, Optional<Study.Input>> siteFiles,
    List<NamedFile> traffic,
    @Nullable Instant until,
    Supplier<ProgressLine> progress,
    Consumer<String> notes) {

  /** {@code arguments} are those of {@code skymargin report} that make the study again. */
  public String html(Site site, List<String> arguments) {
    Scenarios.check(site);
    LoadResult result = load(site);
    Set<Study.Input> inputs = new LinkedHashSet<>();
    addFiles(site, inputs);
    traffic.forEach(file -> inputs.add(hashed(file)));
    List<String> reading =
        Stream.concat(result.account().stream(), result.summary().stream()).toList();
    reading.forEach(notes);
    List<Scenarios.Result> futures =
        Scenarios.of(
            site,
            result.assessment(),
            other -> {
              try {
                return load(other).assessment();
              } catch (FileException unreadable) {
                throw new IllegalArgumentException(unreadable.getMessage(), unreadable);
              }
            });
    for (Scenarios.Result future : futures) {
      addFiles(new Settings(site, future.scenario().edits()).site(), inputs);
      if (future.problem() != null) {
        notes.accept("Warning: scenario " + future.scenario().name() + ": " + future.problem());
      }
    }
    String command =
        arguments.stream()
            .map(StudyFiles::quoted)
            .collect(Collectors.joining(" ", "skymargin report ", ""));
    return new Study(
            site,
            result.assessment(),
            futures,
            new Study.Provenance(List.copyOf(inputs), reading, Version.TEXT, command))
        .html();
  }

  public static Study.Input hashed(String name, byte[] content) {
    return new Study.Input(
        name, content.length, HexFormat.of().formatHex(Digests.sha256().digest(content)));
  }

  public static Study.Input hashed(NamedFile file) {
    try (DigestInputStream in =
        new DigestInputStream(Files.newInputStream(file.path()), Digests.sha256())) {
      long bytes = in.transferTo(OutputStream.nullOutputStream());
      return new Study.Input(
          file.name(), bytes, HexFormat.of().formatHex(in.getMessageDigest().digest()));
    } catch (IOException e) {
      throw new Failure(
          "cannot hash " + file.name() + ": " + Failure.rootMessage(e), "Check the file.", e);
    }
  }

  private LoadResult load(Site site) {
    try (SiteFiles opened = SiteFiles.named(site, traffic)) {
      return LoadResult.of(
          opened, new OfflineDestination(site, new OfflineRun(site, until)), progress.get());
    }
  }

  private void addFiles(Site site, Set<Study.Input> inputs) {
    site.source().files().keySet().forEach(name -> siteFiles.apply(name).ifPresent(inputs::add));
  }

  /** For a POSIX shell. */
  private static String quoted(String word) {
    return word.matches("[\\w./:+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
