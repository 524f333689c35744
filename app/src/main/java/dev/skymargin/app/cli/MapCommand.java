package dev.skymargin.app.cli;

import dev.skymargin.app.Failure;
import dev.skymargin.app.output.maps.GeoJson;
import dev.skymargin.app.output.maps.SiteMap;
import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.serde.AvroJson;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "map", description = "Print a site's risk as GeoJSON, from files, with no broker.")
final class MapCommand extends Subcommand {
  @Parameters(index = "0", paramLabel = "SITE", description = "The site file.")
  Path siteFile = Path.of("");

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "FILE",
      description = "Traffic, as for assess.")
  List<Path> files = List.of();

  @Option(
      names = "--layer",
      paramLabel = "NAME",
      description =
          "At an airport individual-risk, excursions or local-risk. In a drone region total,"
              + " failure or collision, DRONE/total and so on, or low-traffic.")
  @Nullable String layer;

  @Option(
      names = "--window",
      paramLabel = "WINDOW",
      description = "The window whose traffic is drawn. Default: the first of the site's alertOn.")
  @Nullable String window;

  @Option(
      names = "--as-of",
      paramLabel = "TIME",
      description = "The time to draw. Default: the time of the latest record.")
  @Nullable String asOf;

  @Override
  public Integer call() {
    Site site = readSite(siteFile);
    orWrongCall(() -> SiteMap.layerOf(site, layer));
    Assessment figures = assess(site, files, asOf);
    SiteMap map = orWrongCall(() -> SiteMap.of(site, figures, layer, window));
    List<MapFeature> features = map.features();
    if (features.isEmpty() && map.layer().inputs().isEmpty()) {
      throw new Failure(
          "this site has nothing to draw", "Give it missions, or groundRisk with a population.");
    }
    out().println(AvroJson.compact(GeoJson.collection(map, features)));
    if (figures.getStatus() == Status.UNKNOWN) {
      note("Warning: the site is UNKNOWN: " + figures.getReason());
    }
    return 0;
  }
}
