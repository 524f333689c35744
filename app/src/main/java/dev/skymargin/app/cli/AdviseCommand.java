package dev.skymargin.app.cli;

import dev.skymargin.app.Failure;
import dev.skymargin.app.cluster.Cluster;
import dev.skymargin.app.cluster.CurrentFigures;
import dev.skymargin.app.cluster.SiteCatalog;
import dev.skymargin.app.output.AdviceText;
import dev.skymargin.app.output.Format;
import dev.skymargin.engine.advice.Advice;
import dev.skymargin.engine.advice.Adviser;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.SiteListing;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "advise",
    description =
        "Say how much more traffic a site can take, or what would bring it back within its limits."
            + " It changes nothing.")
final class AdviseCommand extends Subcommand {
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

  @Option(names = "--format", paramLabel = "table|json|csv", description = "Default: table.")
  Format format = Format.TABLE;

  @Mixin ClusterOptions clusterOptions = new ClusterOptions();

  @Override
  public Integer call() {
    AdviceText.print(files.isEmpty() ? ofRunningSite() : ofFiles(), format, out());
    return 0;
  }

  private Advice ofFiles() {
    Site read = readSite(Path.of(site));
    return Adviser.advise(read, assess(read, files, null));
  }

  private Advice ofRunningSite() {
    if (!site.matches("[a-z0-9-]+")) {
      throw wrongCall(
          "give the traffic's FILE after a site file, or the id of a running site alone");
    }
    try (Cluster cluster = clusterOptions.connect(this)) {
      SortedMap<String, Assessment> sites = CurrentFigures.read(cluster);
      SiteListing listing = new SiteCatalog(cluster).list().get(site);
      Assessment present = sites.get(site);
      if (present == null || listing == null) {
        throw SiteCatalog.unknownSite(site, sites.keySet());
      }
      if (!present.getSiteVersion().equals(listing.getVersion())) {
        throw new Failure(
            "no monitor has assessed this version of " + site + " yet",
            "Start `skymargin run`, and try again.");
      }
      return Adviser.advise(new SiteCatalog(cluster).read(listing), present);
    }
  }
}
