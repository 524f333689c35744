package dev.skymargin.app.load;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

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
    this(site, paths.stream().map(NamedFile::of));
  }

  public static SiteFiles named(Site site, List<NamedFile> files) {
    return new SiteFiles(site, files.stream());
  }

  private SiteFiles(Site site, Stream<NamedFile> named) {
    this.site = site;
    listing = site.listing();
    SiteRules rules = rulesOf(site);
    try {
      for (NamedFile each : named.toList()) {
        TrafficFile file = files.open(each, rules);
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
        InputTopic.all().stream()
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
   * Sends every row on, or rejects it. Recordings are merged by time, and so are all the other
   * files. The two take different ways to a monitor, so one group follows the other.
   *
   * @throws FileException after a file none of whose rows is of use to the site
   */
  void readInto(Destination destination, LoadReport report, ProgressLine progress) {
    CountSums sums = new CountSums();
    AircraftTypes types = Fleet.read(site.source().root().get("aircraft"), site.oddities()).types();
    Map<Boolean, List<TrafficFile>> groups =
        files.all().stream()
            .collect(
                groupingBy(
                    file -> file.kind() == InputTopic.SURVEILLANCE, LinkedHashMap::new, toList()));
    BiConsumer<TrafficFile, Rows> read =
        (file, rows) -> new FileSink(file, site, listing, types, rows, report, progress).read(sums);
    for (List<TrafficFile> group : groups.values()) {
      if (group.size() == 1) {
        read.accept(group.get(0), destination);
        continue;
      }
      try (MergedFiles merged = new MergedFiles(destination)) {
        for (TrafficFile file : group) {
          merged.begin(file.name(), Inputs.on(file.kind().topic()));
          try {
            read.accept(file, merged);
          } catch (FileException e) {
            // What could be read counts, as it does of a single file.
            merged.send();
            throw e;
          }
        }
        merged.send();
      }
    }
  }

  List<TrafficFile> all() {
    return files.all();
  }

  @Override
  public void close() {
    files.close();
  }
}
