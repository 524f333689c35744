package dev.skymargin.app.cli;

import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.CurrentFigures;
import dev.skymargin.app.kafka.SiteCatalog;
import dev.skymargin.schemas.Assessment;
import java.util.List;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "status",
    description = "Print the current figures of one site, or a line for each.")
final class StatusCommand extends Subcommand {
  @Parameters(arity = "0..1", paramLabel = "ID", description = "The site's id.")
  @Nullable String siteId;

  @Mixin FigureOptions figures = new FigureOptions();
  @Mixin ClusterOptions clusterOptions = new ClusterOptions();

  @Override
  public Integer call() {
    SortedMap<String, Assessment> sites;
    try (Cluster cluster = clusterOptions.connect(this)) {
      sites = CurrentFigures.read(cluster);
    }
    if (siteId != null) {
      Assessment site = sites.get(siteId);
      if (site == null) {
        throw SiteCatalog.unknownSite(siteId, sites.keySet());
      }
      return figures.print(site, out());
    }
    List<Assessment> all = List.copyOf(sites.values());
    figures.format.print(all, out());
    if (all.isEmpty()) {
      note("There are no sites yet: add one with `skymargin site apply`.");
    }
    return figures.exitCode(all);
  }
}
