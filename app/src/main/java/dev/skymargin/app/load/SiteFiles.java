package dev.skymargin.app.load;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.app.output.Terminal;
import dev.skymargin.connectors.files.FileException;
import dev.skymargin.connectors.files.Row;
import dev.skymargin.connectors.files.SiteRules;
import dev.skymargin.connectors.files.TrafficFile;
import dev.skymargin.engine.intake.Screening;
import dev.skymargin.engine.intake.SiteDirectory;
import dev.skymargin.engine.journal.Claims;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.serde.AvroBytes;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * The files of one load, read under a site's rules. All headers are checked before any row goes
 * anywhere.
 */
public final class SiteFiles implements AutoCloseable {
  private static final String STANDARD_INPUT = "-";

  private final Site site;
  private final SiteListing listing;
  private final Set<String> claims;
  private final SiteRules rules;
  private final List<TrafficFile> files = new ArrayList<>();
  private final List<Path> copies = new ArrayList<>();

  /** A path of {@code -} is standard input. */
  public SiteFiles(Site site, List<Path> paths) {
    this.site = site;
    listing = site.listing();
    claims = site.claims();
    rules = rulesOf(site);
    try {
      paths.forEach(path -> files.add(open(path)));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** All that a site says about how its files are read. */
  public static SiteRules rulesOf(Site site) {
    Map<String, List<String>> known = new TreeMap<>(site.scope().accepts());
    known.put("class", AircraftClass.labels());
    return SiteRules.of(site.timeZone(), site.scope().rowDefaults(), known, site.fileRules());
  }

  /**
   * Sends every row on, or rejects it.
   *
   * @throws FileException after a file none of whose rows is of use to the site
   */
  public LoadReport readInto(Destination destination, ProgressLine progress) {
    LoadReport report = new LoadReport();
    for (TrafficFile file : files) {
      FileSink sink = new FileSink(file, destination, report, progress);
      file.warnings().forEach(warning -> report.warn(sink.shortName() + ": " + warning));
      String advice = site.scope().trackingAdvice();
      if (file.kind() == InputTopic.SURVEILLANCE && advice != null) {
        report.warn(advice);
      }
      long rejectedBefore = report.rejected();
      file.read(sink);
      sink.losses.notes().forEach(loss -> destination.lose(loss, file.name()));
      if (sink.order.isBroken()) {
        report.warn(
            sink.shortName()
                + ": many positions are out of time order, so the figures may be too low; sort the"
                + " file by time, earliest first");
      }
      if ((file.kind() == InputTopic.DEVIATIONS || file.kind() == InputTopic.HEIGHT_DEVIATIONS)
          && report.rejected() > rejectedBefore) {
        report.warn(
            sink.shortName()
                + ": "
                + Numbers.counted(report.rejected() - rejectedBefore, "deviation")
                + " could not be used, and a single gross one can decide the risk");
      }
      if (!sink.anyUsable) {
        throw new FileException(file.name(), "no usable row\n" + sink.firstProblem);
      }
    }
    return report;
  }

  @Override
  public void close() {
    copies.forEach(copy -> copy.toFile().delete());
  }

  private TrafficFile open(Path path) {
    boolean standardInput = path.toString().equals(STANDARD_INPUT);
    String name = standardInput ? "standard input" : path.toString();
    if (Files.isDirectory(path)) {
      throw new FileException(name, "this is a folder; name the files in it");
    }
    boolean readOnce = standardInput || (Files.exists(path) && !Files.isRegularFile(path));
    TrafficFile file =
        TrafficFile.open(
            readOnce ? copyOf(standardInput ? null : path, name) : path,
            name,
            rules.forFile(String.valueOf(path.getFileName())));
    if (file.kind() == InputTopic.SURVEILLANCE) {
      if (listing.getOutlook() == null) {
        throw new FileException(name, "it holds positions, and " + site.scope().trackingAdvice());
      }
      return file;
    }
    if (!Claims.mayHave(claims, AvroBytes.schemaOf(file.kind().type()))) {
      throw new FileException(
          name,
          "it holds "
              + file.kind().name().toLowerCase(Locale.ROOT).replace('_', ' ')
              + ", which a site of kind "
              + site.kind().name()
              + " does not take");
    }
    return file;
  }

  /** A pipe can be read only once, and an ambiguous date needs a second look. */
  private Path copyOf(@Nullable Path pipe, String name) {
    try (InputStream in = pipe == null ? System.in : Files.newInputStream(pipe)) {
      Path copy = Files.createTempFile("skymargin-", ".input");
      copies.add(copy);
      try (OutputStream out = Files.newOutputStream(copy)) {
        in.transferTo(out);
      }
      return copy;
    } catch (IOException e) {
      throw new FileException(
          name, "it could not be copied to a temporary file: " + e.getMessage());
    }
  }

  private final class FileSink implements TrafficFile.Sink {
    private final String name;
    private final Destination destination;
    private final LoadReport report;
    private final ProgressLine progress;
    private final TimeOrder order = new TimeOrder();
    private final FileLosses losses;
    private boolean anyUsable;
    private boolean anyProblem;
    private String firstProblem = "It has a header and nothing under it.";

    FileSink(TrafficFile file, Destination destination, LoadReport report, ProgressLine progress) {
      name = file.name();
      losses = new FileLosses(site, file.kind());
      this.destination = destination;
      this.report = report;
      this.progress = progress;
    }

    @Override
    public void record(SpecificRecord record, Row row) {
      String problem = Screening.screen(record, Instant.now());
      if (problem == null && record instanceof SurveillancePosition position) {
        track(position, row);
        return;
      }
      String claim = record instanceof SurveillancePosition ? "" : Claims.of(record);
      boolean ours = claims.contains(claim);
      problem = problem == null && ours ? SiteDirectory.refusal(listing, record) : problem;
      if (problem != null) {
        reject(problem, row, Claims.fields(record));
        return;
      }
      count();
      anyUsable |= ours;
      if (ours) {
        losses.used(record);
      } else {
        losses.lost(Claims.fields(record), false);
        report.notOurs(claim);
        note(row, claim.replaceFirst(":", " ") + " is not in the site");
      }
      if (!destination.accept(record, name, row.line())) {
        report.later();
      }
    }

    @Override
    public void reject(String reason, Row row) {
      reject(reason, row, Map.of());
    }

    @Override
    public void reject(String reason, Row row, Map<String, Object> readable) {
      reject(reason, row, readable::get);
    }

    private void reject(String reason, Row row, Function<String, @Nullable Object> fields) {
      count();
      losses.lost(fields, true);
      note(row, reason);
      report.reject(name + ":" + row.line(), reason);
      destination.reject(reason, name, row);
    }

    @Override
    public void passOver(Row row) {
      count();
      report.noPosition();
      if (!anyProblem) {
        firstProblem = "None gives the position of an aircraft.";
      }
    }

    /** Without the folders of someone's machine. */
    String shortName() {
      return name.substring(name.lastIndexOf(File.separatorChar) + 1);
    }

    private void track(SurveillancePosition position, Row row) {
      count();
      order.add(position);
      boolean near = SiteDirectory.isInView(listing, position);
      anyUsable |= near;
      if (!near && !anyProblem) {
        note(
            row,
            "latitude "
                + Decimals.shortest(position.getLatitude())
                + ", longitude "
                + Decimals.shortest(position.getLongitude())
                + " is far from the site");
      }
      if (destination.accept(position, name, row.line())) {
        report.position(near);
      } else {
        report.later();
      }
    }

    private void count() {
      report.row();
      progress.show(
          () -> "reading " + name + ": " + Numbers.counted(report.rows(), "row") + " so far");
    }

    private void note(Row row, String problem) {
      if (!anyProblem) {
        anyProblem = true;
        firstProblem = "Line " + row.line() + ": " + Terminal.safe(problem);
      }
    }
  }
}
