package dev.skymargin.app.load;

import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.connectors.files.CountSums;
import dev.skymargin.connectors.files.FileException;
import dev.skymargin.connectors.files.Plan;
import dev.skymargin.connectors.files.SiteRules;
import dev.skymargin.connectors.files.TrafficFile;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.Fleet;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.SiteListing;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * The files of one load, read under a site's rules. All headers are checked before any row goes
 * anywhere.
 */
public final class SiteFiles implements AutoCloseable {
  private final Site site;
  private final SiteListing listing;

  private final OpenFiles files = new OpenFiles();

  /** A path of {@code -} is standard input. */
  public SiteFiles(Site site, List<Path> paths) {
    this.site = site;
    listing = site.listing();
    SiteRules rules = rulesOf(site);
    try {
      for (Path path : paths) {
        TrafficFile file = files.open(path, rules);
        if (file.kind() == InputTopic.SURVEILLANCE && listing.getOutlook() == null) {
          throw new FileException(
              file.name(), "it holds positions, and " + site.scope().trackingAdvice());
        }
      }
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  /** All that a site says about how its files are read. */
  public static SiteRules rulesOf(Site site) {

    List<InputTopic> kinds =
        Arrays.stream(InputTopic.values())
            .filter(
                kind ->
                    kind == InputTopic.SURVEILLANCE
                        || site.kind().inputs().contains(Inputs.on(kind.topic())))
            .toList();
    return new SiteRules(
        site.timeZone().inJava().getId(),
        site.scope().rowDefaults(),
        site.scope().knownValues(),
        Plan.allIn(site.fileRules()),
        site.kind().name(),
        kinds,
        "");
  }

  /**
   * Sends every row on, or rejects it.
   *
   * @throws FileException after a file none of whose rows is of use to the site
   */
  void readInto(Destination destination, LoadReport report, ProgressLine progress) {
    CountSums sums = new CountSums();
    AircraftTypes types = Fleet.read(site.source().root().get("aircraft"), site.oddities()).types();
    for (TrafficFile file : files.all()) {
      new FileSink(file, site, listing, types, destination, report, progress).read(sums);
    }
  }

  @Override
  public void close() {
    files.close();
  }
}
