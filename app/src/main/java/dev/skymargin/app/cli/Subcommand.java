package dev.skymargin.app.cli;

import dev.skymargin.app.Failure;
import dev.skymargin.app.load.Destination;
import dev.skymargin.app.load.LoadResult;
import dev.skymargin.app.load.OfflineDestination;
import dev.skymargin.app.load.SiteFiles;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.app.output.Terminal;
import dev.skymargin.app.output.VerdictText;
import dev.skymargin.app.output.projection.Scenarios;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.offline.OfflineRun;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.schemas.Assessment;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What every command has: its streams, and a way to refuse a call. */
abstract class Subcommand implements Callable<Integer> {
  @Spec
  @SuppressWarnings("NullAway.Init") // Set by picocli.
  CommandSpec spec;

  /** For results only. */
  PrintWriter out() {
    return spec.commandLine().getOut();
  }

  PrintWriter err() {
    return spec.commandLine().getErr();
  }

  void note(String text) {
    text.lines().forEach(line -> err().println(Terminal.safe(line)));
  }

  ParameterException wrongCall(String problem) {
    return new ParameterException(spec.commandLine(), problem);
  }

  static Site readSite(Path file) {
    return Sites.parse(SiteSource.read(file));
  }

  /** Reads all before any is used, so that one wrong file changes nothing. */
  List<Site> readSites(List<Path> files) {
    Map<String, Site> sites = new LinkedHashMap<>();
    for (Path file : files) {
      Site site = readSite(file);
      Site other = sites.put(site.id(), site);
      if (other != null && !other.version().equals(site.version())) {
        throw new Failure(
            file + ": another of these files has the id " + site.id() + " too",
            "Give each site its own id.");
      }
      Scenarios.check(site);
      remarkOn(site, file + ": ");
    }
    return List.copyOf(sites.values());
  }

  /** Prints the notes and the open doubts of a site file. */
  void remarkOn(Site site, String where) {
    for (String remark : site.oddities().remarks()) {
      note((site.oddities().notes().contains(remark) ? "Note: " : "Doubt: ") + where + remark);
    }
  }

  /** For what tells of a wrong value by an IllegalArgumentException. */
  <T> T orWrongCall(Supplier<T> work) {
    try {
      return work.get();
    } catch (IllegalArgumentException e) {
      throw wrongCall(Terminal.safe(String.valueOf(e.getMessage())));
    }
  }

  /** The figures of some files, with no broker. What became of their rows is noted. */
  Assessment assess(Site site, List<Path> files, @Nullable String asOf) {
    try (SiteFiles opened = new SiteFiles(site, files)) {
      LoadResult result = LoadResult.of(opened, offline(site, asOf), new ProgressLine(err()));
      result.account().forEach(line -> err().println(Terminal.safe(line)));
      VerdictText.ofLoad(result.assessment()).forEach(this::note);
      result.summary().forEach(this::note);
      return result.assessment();
    }
  }

  /** For a command that reads its files more than once. */
  void requireNoPipe(List<Path> files, String why) {
    for (Path file : files) {
      if (file.toString().equals("-")
          || (Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file))) {
        throw wrongCall(why + ", so it cannot come from a pipe; save it as a file");
      }
    }
  }

  Destination offline(Site site, @Nullable String asOf) {
    return new OfflineDestination(
        site,
        new OfflineRun(
            site, asOf == null ? null : time("--as-of", asOf, site.timeZone().inJava())));
  }

  /** A time on the command line, in a site's zone unless it has an offset. */
  Instant time(String option, String text, ZoneId zone) {
    try {
      return Timing.instant(text, zone);
    } catch (DateTimeException e) {
      throw wrongCall(
          option + ": '" + text + "' is not a time like 2026-03-01 or 2026-03-01T06:00Z");
    }
  }
}
