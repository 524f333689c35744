package dev.skymargin.app.cli;

import dev.skymargin.app.cluster.Freshness;
import dev.skymargin.app.output.Format;
import dev.skymargin.app.projection.ProjectionText;
import dev.skymargin.app.projection.WhatIf;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.advice.Change;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.replay.LookBack;
import dev.skymargin.engine.site.SiteEdits;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.Assessment;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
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
      description = "A year, such as 4%% or 2%%,4%%,6%%. Default: 0%%.")
  List<String> rates = List.of("0%");

  @Option(names = "--years", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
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
      names = "--figure",
      split = ",",
      paramLabel = "NAME",
      description = "The table's columns, such as occupancy/same. Default: the tightest figures.")
  List<String> figures = List.of();

  @Option(names = "--format", paramLabel = "table|json|csv", description = "Default: table.")
  Format format = Format.TABLE;

  @Override
  public Integer call() throws IOException {
    WhatIf whatIf = orWrongCall(() -> new WhatIf(rates, years, steps, only));
    if (!start.files.isEmpty()) {
      Site edited = Sites.parse(SiteEdits.apply(SiteSource.read(Path.of(start.site)), edits));
      return print(whatIf, edited, assess(edited, start.files, null));
    }
    SiteOrId.Running now = start.running(this);
    Site running = now.site();
    Site edited = edits.isEmpty() ? running : Sites.parse(SiteEdits.apply(running.source(), edits));
    if (running.countsAlike(edited) && now.isAssessed()) {
      return print(whatIf, edited, now.present());
    }
    RecordOptions journal = new RecordOptions();
    journal.siteId = start.site;
    journal.clusterOptions = start.clusterOptions;
    return journal.use(
        this,
        record ->
            print(
                whatIf,
                edited,
                Freshness.checked(
                    new LookBack(record, null).asKnown(edited).assessment(), Instant.now())));
  }

  private int print(WhatIf whatIf, Site edited, Assessment present) {
    ProjectionText.print(
        orWrongCall(
            () ->
                whatIf.of(
                    edited,
                    present,
                    changes.stream().map(Change::parse).toList(),
                    format != Format.TABLE || !figures.isEmpty())),
        format,
        figures,
        out());
    return 0;
  }
}
