package dev.skymargin.app.load;

import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.connectors.check.Check;
import dev.skymargin.connectors.files.CountSums;
import dev.skymargin.connectors.files.FileException;
import dev.skymargin.connectors.files.LeftAside;
import dev.skymargin.connectors.files.Row;
import dev.skymargin.connectors.files.SiteRules;
import dev.skymargin.connectors.files.TrafficFile;
import dev.skymargin.engine.input.FileReview;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.SiteKind;
import dev.skymargin.models.aircraft.AircraftTypes;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Reads a file to the end, sends nothing anywhere, and says how it was understood. */
public final class Inspection {
  /** With no site, a row is whosever it says, and a row that does not say is anyone's. */
  private static final SiteRules ANY_SITE =
      new SiteRules(
          "",
          SiteKind.all().stream()
              .flatMap(kind -> kind.impliedFields().stream())
              .distinct()
              .collect(Collectors.toMap(field -> field, field -> "?")),
          Map.of(),
          List.of(),
          "",
          List.of(),
          "");

  /** Takes all that any site might. */
  private static final class AnySite implements TrafficFile.Sink {
    private final TrafficFile file;
    private final LoadReport report;
    private final FileAccount account;
    private final Input input;
    private final FileReview review;
    private final Set<String> claims = new HashSet<>();

    AnySite(TrafficFile file, LoadReport report) {
      this.file = file;
      this.report = report;
      account = new FileAccount(file);
      input = Inputs.on(file.kind().topic());
      review = input.review(AircraftTypes.BUILT_IN);
    }

    @Override
    public void record(SpecificRecord record, Row row, boolean standsForRow) {
      if (isUsed(record, row) && standsForRow) {
        count();
      }
    }

    @Override
    public void reject(String reason, Row row, Map<String, Object> readable) {
      count();
      account.aside("rejected");
      report.reject(file.name() + ":" + row.line(), reason);
    }

    @Override
    public void leaveAside(LeftAside why, Row row) {
      count();
      if (why != LeftAside.SUMMED) {
        account.aside(why.words());
        report.passOver(why.words());
      }
    }

    private void count() {
      account.row();
      report.row();
    }

    void read() {
      Check check = new Check(file, this);
      check.read(new CountSums());
      report.add(account);
      check.oddities().forEach(report::warn);
      // With no site, rejects go into no bound.
      review.oddities(0).forEach(report::warn);
      report.propose(file.understanding().entry());
      report.propose(check.entry());
      input.remarksOnClaims(claims.size()).forEach(report::warn);
    }

    private boolean isUsed(SpecificRecord record, Row row) {
      review.mend(record);
      String problem = Inputs.screen(record, Instant.now());
      if (problem != null) {
        reject(problem, row, Map.of());
        return false;
      }
      account.used(record);
      if (claims.size() < 100_000) {
        claims.add(Inputs.claimOf(record));
      }
      return true;
    }
  }

  private final LoadReport report = new LoadReport();
  private @Nullable FileException refusal;

  public Inspection(Path path, @Nullable Site site, ProgressLine progress) {
    try (progress) {
      if (site != null) {
        try (SiteFiles files = new SiteFiles(site, List.of(path))) {
          files.readInto(new Nowhere(), report, progress);
        }
      } else {
        try (OpenFiles files = new OpenFiles()) {
          TrafficFile file = files.open(NamedFile.of(path), ANY_SITE);
          new AnySite(file, report).read();
        }
      }
    } catch (FileException e) {
      refusal = e;
      report.propose(e.entry());
    }
  }

  /** Why it cannot be loaded as it is, or null. */
  public @Nullable FileException refusal() {
    return refusal;
  }

  public List<String> lines() {
    List<String> lines = new ArrayList<>(report.account());
    report.reasons().forEach(reason -> lines.add("  rejected " + reason));
    report.warnings(0).forEach(warning -> lines.add("Warning: " + warning));
    List<String> entries = new ArrayList<>(report.entries());
    if (report.reasons().stream().anyMatch(reason -> reason.contains("dateOrder"))) {
      entries.add("files: [{dateOrder: DMY_OR_MDY}]");
    }
    if (!entries.isEmpty()) {
      lines.add(
          refusal == null
              ? "# The plan. The site needs only what it changes."
              : "# For the site file. Check it, and fill in what is in capitals.");
      lines.add("files:");
      for (String entry : entries) {
        String plans = entry.substring("files: [".length(), entry.length() - 1);
        ("  - " + plans.replace("}, {match: \"", "}\n  - {match: \""))
            .replaceAll(", (columns|values|rename|where|except|ignore): ", ",\n     $1: ")
            .lines()
            .forEach(lines::add);
      }
    }
    return lines;
  }
}
