package dev.skymargin.app.cli;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.Failure;
import dev.skymargin.app.kafka.Freshness;
import dev.skymargin.app.load.LoadResult;
import dev.skymargin.app.load.SiteFiles;
import dev.skymargin.app.output.Format;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.app.output.projection.ProjectionText;
import dev.skymargin.app.output.projection.Scenarios;
import dev.skymargin.app.output.projection.Settings;
import dev.skymargin.app.output.projection.WhatIf;
import dev.skymargin.connectors.files.FileException;
import dev.skymargin.engine.advice.Change;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.past.Past;
import dev.skymargin.engine.site.NamedScenario;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.schemas.Assessment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "project",
    description =
        "Project a site's figures year by year, from files or from a running site. It changes"
            + " nothing.")
final class ProjectCommand extends Subcommand {
  @Mixin SiteOrId start = new SiteOrId();

  @Option(
      names = "--growth",
      split = ",",
      paramLabel = "RATE",
      description =
          "Growth a year, such as 4%%, or rates to compare, such as 2%%,4%%,6%%. Default: 0%%.")
  List<String> rates = List.of("0%");

  @Option(
      names = "--years",
      paramLabel = "N",
      description = "How many years to project. Default: ${DEFAULT-VALUE}.")
  int years = 10;

  @Option(
      names = "--step",
      paramLabel = "YEAR:CHANGE",
      description = "A change that holds from a year on, such as 3:-15%% or 2029:-15%%.")
  List<String> steps = List.of();

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "NAME",
      description = "The classes, types or categories that change. Default: all.")
  List<String> only = List.of();

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description =
          "Another value in the site, such as spacingNm=30 or traffic.uas.hoursPerYear=40.")
  List<String> edits = List.of();

  @Option(
      names = "--change",
      paramLabel = "FLOW[:CLASS]:N",
      description =
          "More or fewer movements a year from now on, as advise gives them: 27/landing:-5200.")
  List<String> changes = List.of();

  @Option(
      names = "--close",
      split = ",",
      paramLabel = "RUNWAY",
      description = "A runway to close, by either end's name. Its traffic moves to the others.")
  List<String> closed = List.of();

  @Option(
      names = "--scenario",
      paramLabel = "NAME",
      description = "One of the site's scenarios, in place of the options above.")
  @Nullable String scenario;

  @Option(
      names = "--figure",
      split = ",",
      paramLabel = "NAME",
      description =
          "The table's columns, such as occupancy/same. Default: all that cross their limit, and"
              + " the tightest.")
  List<String> figures = List.of();

  @Option(names = "--format", paramLabel = "table|json|csv", description = "Default: table.")
  Format format = Format.TABLE;

  @Override
  public Integer call() throws IOException {
    NamedScenario typed = new NamedScenario("", rates, years, steps, only, edits, changes, closed);
    orWrongCall(() -> Scenarios.whatIf(typed));
    if (!start.files.isEmpty()) {
      SiteSource source = SiteSource.read(Path.of(start.site));
      NamedScenario whatIf = chosen(typed, source);
      Settings settings = new Settings(source, whatIf.edits());
      return print(whatIf, settings, assess(settings.site(), start.files, null), this::readAgain);
    }
    SiteOrId.Running now = start.running(this);
    NamedScenario whatIf = chosen(typed, now.site().source());
    Settings settings = new Settings(now.site(), whatIf.edits());
    if (now.site().countsAlike(settings.site()) && now.isAssessed()) {
      return print(
          whatIf,
          settings,
          now.present(),
          other -> now.site().countsAlike(other) ? now.present() : null);
    }
    RecordOptions journal = new RecordOptions();
    journal.siteId = start.site;
    journal.clusterOptions = start.clusterOptions;
    return journal.use(
        this,
        record -> {
          Instant time = Instant.now();
          Past past = new Past(record);
          Function<Site, @Nullable Assessment> replay =
              site -> Freshness.checked(past.rerun(site).latest().assessment(), time);
          return print(whatIf, settings, requireNonNull(replay.apply(settings.site())), replay);
        });
  }

  private NamedScenario chosen(NamedScenario typed, SiteSource site) {
    if (scenario == null) {
      return typed;
    }
    if (Stream.of("--growth", "--years", "--step", "--only", "--set", "--change", "--close")
        .anyMatch(spec.commandLine().getParseResult()::hasMatchedOption)) {
      throw wrongCall("a --scenario has its own options; change them in the site file");
    }
    List<NamedScenario> all = NamedScenario.allIn(site.root());
    List<String> names = all.stream().map(NamedScenario::name).toList();
    if (!names.contains(scenario)) {
      throw wrongCall(
          "this site has no scenario '"
              + scenario
              + "'"
              + (names.isEmpty() ? "" : "; " + Spelling.hint(scenario, names)));
    }
    return all.get(names.indexOf(scenario));
  }

  /** Null if a file is a pipe, or if none of the traffic would be this site's. */
  private @Nullable Assessment readAgain(Site site) {
    if (!start.files.stream().allMatch(Files::isRegularFile)) {
      return null;
    }
    try (SiteFiles opened = new SiteFiles(site, start.files)) {
      return LoadResult.of(opened, offline(site, null), new ProgressLine(err())).assessment();
    } catch (Failure | FileException unreadable) {
      return null;
    }
  }

  private int print(
      NamedScenario whatIf,
      Settings settings,
      Assessment present,
      Function<Site, @Nullable Assessment> recount) {
    Predicate<String> unjudged =
        format != Format.TABLE ? label -> true : figures.isEmpty() ? null : figures::contains;
    List<WhatIf.Course> courses =
        orWrongCall(
            () ->
                settings.answer(
                    new Settings.Question(
                        Scenarios.whatIf(whatIf),
                        Change.all(whatIf.changes(), whatIf.closed()),
                        present,
                        recount,
                        unjudged)));
    ProjectionText.print(courses, format, figures, out());
    return 0;
  }
}
