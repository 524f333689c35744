package dev.skymargin.app.cli;

import dev.skymargin.app.Failure;
import dev.skymargin.app.load.LoadResult;
import dev.skymargin.app.load.SiteFiles;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.app.output.projection.Scenarios;
import dev.skymargin.app.output.projection.Settings;
import dev.skymargin.app.server.report.Study;
import dev.skymargin.connectors.files.FileException;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.SiteSource;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the study of a site file and its traffic. */
record StudyFiles(Subcommand command, Path siteFile, List<Path> traffic, @Nullable String until) {
  /** {@code output} is only named, in the command that makes the study again. */
  String html(Site site, Path output) {
    command.requireNoPipe(traffic, "a study names and hashes its traffic");
    Scenarios.check(site);
    Set<Path> inputs = new LinkedHashSet<>();
    addFiles(site, inputs);
    inputs.addAll(traffic);
    LoadResult result = load(site);
    List<String> reading =
        Stream.concat(result.account().stream(), result.summary().stream()).toList();
    reading.forEach(command::note);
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
      Optional.ofNullable(future.problem())
          .ifPresent(
              problem ->
                  command.note("Warning: scenario " + future.scenario().name() + ": " + problem));
    }
    if (inputs.stream()
        .anyMatch(
            input ->
                input.toAbsolutePath().normalize().equals(output.toAbsolutePath().normalize()))) {
      throw command.wrongCall(output + " is one of the study's inputs; name another file to write");
    }
    Stream<Object> words =
        Stream.of(
                List.of("skymargin", "report", siteFile),
                traffic,
                until == null ? List.of() : List.of("--until", until),
                List.of("-o", output))
            .flatMap(List::stream);
    return new Study(
            site,
            result.assessment(),
            futures,
            new Study.Provenance(
                inputs.stream().map(StudyFiles::hashed).toList(),
                reading,
                new Main.Version().getVersion()[0],
                words.map(word -> quoted(word.toString())).collect(Collectors.joining(" "))))
        .html();
  }

  private LoadResult load(Site site) {
    try (SiteFiles opened = new SiteFiles(site, traffic)) {
      return LoadResult.of(opened, command.offline(site, until), new ProgressLine(command.err()));
    }
  }

  /** What a site made of the built-in tables is on no disk, and follows from the version. */
  private void addFiles(Site site, Set<Path> inputs) {
    site.source().files().keySet().stream()
        .map(name -> name.equals(SiteSource.SITE_FILE) ? siteFile : siteFile.resolveSibling(name))
        .filter(Files::isRegularFile)
        .forEach(inputs::add);
  }

  private static Study.Input hashed(Path file) {
    try (DigestInputStream in =
        new DigestInputStream(Files.newInputStream(file), MessageDigest.getInstance("SHA-256"))) {
      long bytes = in.transferTo(OutputStream.nullOutputStream());
      return new Study.Input(
          file.toString(), bytes, HexFormat.of().formatHex(in.getMessageDigest().digest()));
    } catch (IOException | NoSuchAlgorithmException e) {
      throw new Failure(
          "cannot hash " + file + ": " + Failure.rootMessage(e), "Check the file.", e);
    }
  }

  /** For a POSIX shell. */
  private static String quoted(String word) {
    return word.matches("[\\w./:+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
