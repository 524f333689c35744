package dev.skymargin.app.cli;

import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.CurrentFigures;
import dev.skymargin.app.kafka.SiteCatalog;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.SiteListing;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** What a planner's command starts from: a site file with its traffic, or a running site. */
final class SiteOrId {
  /** The listed version, and the latest figures, which may still be those of an earlier one. */
  record Running(Site site, Assessment present) {
    boolean isAssessed() {
      return present.getSiteVersion().equals(site.version());
    }
  }

  @Parameters(
      index = "0",
      paramLabel = "SITE",
      description = "The site file; or with no FILE, the id of a running site.")
  String site = "";

  @Parameters(
      index = "1..*",
      arity = "0..*",
      paramLabel = "FILE",
      description = "Traffic, as for assess.")
  List<Path> files = List.of();

  @Mixin ClusterOptions clusterOptions = new ClusterOptions();

  Running running(Subcommand command) {
    if (!site.matches("[a-z0-9-]+")) {
      throw command.wrongCall(
          "give the traffic's FILE after a site file, or the id of a running site alone");
    }
    try (Cluster cluster = clusterOptions.connect(command)) {
      SortedMap<String, Assessment> sites = CurrentFigures.read(cluster);
      SiteListing listing = new SiteCatalog(cluster).list().get(site);
      Assessment present = sites.get(site);
      if (present == null || listing == null) {
        throw SiteCatalog.unknownSite(site, sites.keySet());
      }
      return new Running(new SiteCatalog(cluster).read(listing), present);
    }
  }
}
