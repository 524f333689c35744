package dev.skymargin.app.cli;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.Failure;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.KafkaLoad;
import dev.skymargin.app.kafka.SiteCatalog;
import dev.skymargin.app.kafka.TopicReader;
import dev.skymargin.app.output.Csv;
import dev.skymargin.app.output.Format;
import dev.skymargin.app.output.Grid;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.app.output.Terminal;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Authorship;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.serde.AvroJson;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "site",
    description = "Write, check, apply, list or remove sites.",
    subcommands = {
      NewSiteCommand.class,
      SiteCommand.Check.class,
      SiteCommand.Apply.class,
      SiteCommand.ListSites.class,
      SiteCommand.Remove.class
    })
final class SiteCommand {
  private SiteCommand() {}

  private static String shortVersion(String version) {
    return version.substring(0, Math.min(8, version.length()));
  }

  @Command(
      name = "check",
      description = "Check site files, and say what each would watch. Needs no broker.")
  static final class Check extends Subcommand {
    @Parameters(arity = "1..*", paramLabel = "SITE", description = "Site files.")
    List<Path> files = List.of();

    @Override
    public Integer call() {
      List<Site> sites = readSites(files);
      for (Site site : sites) {
        List<String> differences = site.againstTables();
        if (!differences.isEmpty()) {
          throw new Failure(
              site.id() + ": " + differences.get(0),
              differences.size() == 1
                  ? "Mend the site file, and check it again."
                  : "Mend that and "
                      + Numbers.counted(differences.size() - 1, "more end")
                      + ", and check it again.");
        }
      }
      for (Site site : sites) {
        out()
            .println(
                site.id()
                    + " is valid: "
                    + site.kind().name()
                    + ", "
                    + site.scope().summary()
                    + "; alerts on "
                    + String.join(", ", site.alertOn()));
        site.limits()
            .byKey()
            .forEach(
                (figure, limit) ->
                    out()
                        .println(
                            Terminal.safe("  limit  " + figure + "  " + Decimals.shortest(limit))));
        site.fixed()
            .byKey()
            .forEach(
                (figure, pin) ->
                    out()
                        .println(
                            Terminal.safe("  fixed  " + figure + "  " + Decimals.shortest(pin))));
      }
      return 0;
    }
  }

  @Command(
      name = "apply",
      description =
          "Add sites, or change them. A change applies at once to the traffic already held.")
  static final class Apply extends Subcommand {
    @Parameters(arity = "1..*", paramLabel = "SITE", description = "Site files.")
    List<Path> files = List.of();

    @Option(
        names = "--dry-run",
        description = "Say what traffic the change would strand, and apply nothing.")
    boolean dryRun;

    @Mixin AuthorOptions author = new AuthorOptions();

    @Mixin ClusterOptions clusterOptions = new ClusterOptions();

    @Override
    public Integer call() {
      List<Site> sites = readSites(files);
      sites.forEach(
          site ->
              site.againstTables().forEach(each -> note("Warning: " + site.id() + ": " + each)));
      Authorship by = author.authorship(this);
      try (Cluster cluster = clusterOptions.connect(this);
          ProgressLine progress = new ProgressLine(err())) {
        SortedMap<String, Assessment> present =
            TopicReader.snapshot(cluster, Topics.LATEST, Assessment.class);
        sites.forEach(site -> tellOfStranded(site, present.get(site.id())));
        if (dryRun) {
          sites.forEach(site -> out().println(site.id() + " is valid, and was not applied"));
          return 0;
        }
        List<Site> applied = new SiteCatalog(cluster).applyAll(sites, by);
        // Intake learns of the sites in order, so the last speaks for all.
        if (!applied.isEmpty()
            && !KafkaLoad.awaitInForce(cluster, applied.get(applied.size() - 1), progress)) {
          note("No monitor is running. The change takes effect when one starts.");
        }
        for (Site site : sites) {
          boolean changed = applied.stream().anyMatch(each -> each.id().equals(site.id()));
          out()
              .println(
                  site.id()
                      + (changed ? " is applied, as version " : " is unchanged, at version ")
                      + shortVersion(site.version()));
        }
      }
      return 0;
    }

    private void tellOfStranded(Site site, @Nullable Assessment present) {
      List<String> stranded = present == null ? List.of() : site.scope().stranded(present);
      if (!stranded.isEmpty()) {
        note(
            "Warning: this version of "
                + site.id()
                + " has no runway for "
                + String.join(", ", stranded)
                + ". Its risks have no bound while that traffic is in a window. If an end was"
                + " renamed, give it formerNames.");
      }
    }
  }

  @Command(name = "list", description = "List the sites.")
  static final class ListSites extends Subcommand {
    @Option(names = "--format", paramLabel = "table|json|csv", description = "Default: table.")
    Format format = Format.TABLE;

    @Mixin ClusterOptions clusterOptions = new ClusterOptions();

    @Override
    public Integer call() {
      List<SiteListing> sites;
      try (Cluster cluster = clusterOptions.connect(this)) {
        sites = List.copyOf(new SiteCatalog(cluster).list().values());
      }
      // The tracker's packed geometry is of no use to a reader.
      sites.forEach(site -> site.setOutlook(null));
      switch (format) {
        case JSON -> out().println(AvroJson.pretty(sites));
        case CSV -> {
          Csv.print(out(), "site", "kind", "clock", "version", "name");
          sites.forEach(
              site ->
                  Csv.print(
                      out(),
                      site.getSite(),
                      site.getKind(),
                      SiteCatalog.clockOf(site),
                      site.getVersion(),
                      site.getName()));
        }
        case TABLE -> {
          Grid grid = new Grid(List.of("SITE", "KIND", "CLOCK", "VERSION", "NAME"));
          sites.forEach(
              site ->
                  grid.add(
                      List.of(
                          site.getSite(),
                          site.getKind(),
                          SiteCatalog.clockOf(site),
                          shortVersion(site.getVersion()),
                          requireNonNullElse(site.getName(), ""))));
          grid.print(out());
        }
      }
      return 0;
    }
  }

  @Command(
      name = "remove",
      description = "Stop watching a site and forget its traffic. Its journal stays.")
  static final class Remove extends Subcommand {
    @Parameters(paramLabel = "ID", description = "The site's id.")
    String siteId = "";

    @Mixin AuthorOptions author = new AuthorOptions();

    @Mixin ClusterOptions clusterOptions = new ClusterOptions();

    @Override
    public Integer call() {
      Authorship by = author.authorship(this);
      try (Cluster cluster = clusterOptions.connect(this)) {
        new SiteCatalog(cluster).remove(siteId, by);
      }
      out().println(siteId + " is removed");
      return 0;
    }
  }
}
