package dev.skymargin.app.load;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.app.output.Terminal;
import dev.skymargin.connectors.check.Check;
import dev.skymargin.connectors.files.CountSums;
import dev.skymargin.connectors.files.FileException;
import dev.skymargin.connectors.files.LeftAside;
import dev.skymargin.connectors.files.Row;
import dev.skymargin.connectors.files.TrafficFile;
import dev.skymargin.engine.input.Fields;
import dev.skymargin.engine.input.FileReview;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.intake.Losses;
import dev.skymargin.engine.intake.SiteDirectory;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.LostRow;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.PositionLoss;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.SurveillancePosition;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;

/**
 * Screens the records of one file for a site, sends them on, and reports what became of each row.
 */
final class FileSink implements TrafficFile.Sink {

  private final TrafficFile file;
  private final Site site;
  private final SiteListing listing;
  private final Rows destination;
  private final LoadReport report;
  private final ProgressLine progress;
  private final FileAccount account;
  private final FileLosses losses;
  private final Input input;
  private final FileReview review;
  private final PositionLoss positionLoss = new PositionLoss();
  private long rejected;
  private boolean anyUsable;
  private boolean anyProblem;
  private String firstProblem = "It has a header and nothing under it.";

  FileSink(
      TrafficFile file,
      Site site,
      SiteListing listing,
      AircraftTypes types,
      Rows destination,
      LoadReport report,
      ProgressLine progress) {
    this.file = file;
    this.site = site;
    this.listing = listing;
    input = Inputs.on(file.kind().topic());
    review = input.review(types);
    this.destination = destination;
    this.report = report;
    this.progress = progress;
    account = new FileAccount(file);
    losses = new FileLosses(site, input);
  }

  @Override
  public void reject(String reason, Row row, Map<String, Object> readable) {
    reject(reason, row, readable::get);
  }

  @Override
  public void leaveAside(LeftAside why, Row row) {
    count();
    if (why == LeftAside.SUMMED) {
      report.notOneToOne();
      return;
    }
    aside(why.words());

    // A file of cancellations alone is as sound as one of movements.
    anyUsable |=
        why == LeftAside.CANCELLED || why == LeftAside.REPEATED || why == LeftAside.CONTRADICTED;
    if (why == LeftAside.OTHER_AIRPORT && !anyProblem) {
      String text = row.text();
      note(
          row,
          "the site has no part in "
              + text.substring(0, Math.min(100, text.length()))
              + "; if the file has another code for its airport, add that under airport:");
    } else if (why == LeftAside.NO_POSITION) {
      positionLoss.skipped();
      firstProblem = anyProblem ? firstProblem : "None gives the position of an aircraft.";
    } else if (!anyProblem) {
      firstProblem = "It has rows " + why.words() + ", and no others.";
    }
  }

  @Override
  public void mayBeLost(Map<String, Object> fields) {
    losses.lost(fields::get, false);
  }

  /**
   * Reads all of the file, and reports on it.
   *
   * @throws FileException if none of its rows is of use to the site, or the rest cannot be read
   */
  void read(CountSums sums) {
    Check check = new Check(file, this);
    try {
      check.read(sums);
    } catch (FileException e) {
      // What was sent stays in a running monitor.
      if (anyUsable) {
        lose(LostRow.fieldsOf(Check.nameOf(file.name()), Check.unread(file.name(), e.problem())));
      }
      throw e;
    }
    losses.notes().forEach(loss -> destination.lose(loss, file.name()));
    report.add(account);
    report.propose(file.understanding().entry());
    report.propose(check.entry());
    Optional.ofNullable(check.unitOfAltitudes())
        .filter(unit -> check.entry() == null)
        .ifPresent(report::ifNoRecord);
    List<Oddity> oddities = oddities(check);
    oddities.forEach(oddity -> report.warn(Check.nameOf(file.name()), oddity));
    if (!anyUsable) {
      throw new FileException(file.name(), "no usable row\n" + firstProblem);
    }
    for (Oddity oddity : oddities) {
      if (oddity instanceof Oddity.Suspicion suspicion) {
        Map<String, Object> fields = new HashMap<>(losses.period());
        fields.putAll(LostRow.fieldsOf(Check.nameOf(file.name()), suspicion));
        lose(fields);
      }
    }
    if (file.kind() == InputTopic.SURVEILLANCE && positionLoss.share() > 0) {
      Map<String, Object> fields = new HashMap<>(losses.period());
      fields.put(LostRow.SHARE, positionLoss.share());
      lose(fields);
    }
  }

  private List<Oddity> oddities(Check check) {
    List<Oddity> all = new ArrayList<>(check.oddities());
    all.addAll(review.oddities(rejected));
    // The site doubts this too, but an edit would settle that without finding the missed flights.
    String advice = site.scope().trackingAdvice();
    if (file.kind() == InputTopic.SURVEILLANCE && advice != null) {
      all.add(
          new Oddity.Suspicion("elevation", advice + ". Mend the site, and load the file again"));
    }

    return all;
  }

  private void lose(Map<String, Object> fields) {
    destination.lose(Losses.ofPeriod(input, fields, Instant.now()), file.name());
  }

  @Override
  public void record(SpecificRecord record, Row row, boolean standsForRow) {
    review.mend(record);
    String problem = Inputs.screen(record, Instant.now());
    if (problem == null && record instanceof SurveillancePosition position) {
      track(position, row);
      return;
    }
    String claim = Inputs.claimOf(record);
    boolean ours = site.claims().contains(claim);
    problem = problem == null && ours ? SiteDirectory.refusal(listing, record) : problem;
    if (problem != null) {
      reject(problem, row, Fields.of(record));
      return;
    }
    boolean sent = destination.accept(record, file.name(), row.line());
    anyUsable |= ours;
    if (ours) {
      losses.used(record);
      account.used(record);
      if (!standsForRow) {
        report.notOneToOne();
      }
    } else {
      losses.lost(Fields.of(record), false);
      note(row, claim.replaceFirst(":", " ") + " is not in the site");
    }
    if (standsForRow) {
      count();
      if (!ours) {
        aside(LeftAside.OTHER_AIRPORT.words());
        report.notOurs(claim);
      } else if (!sent) {
        aside(LoadReport.LATER);
      }
    }
  }

  private void reject(String reason, Row row, Fields fields) {
    count();
    rejected++;
    positionLoss.lost();
    account.aside("rejected");
    losses.lost(fields, true);
    note(row, reason);
    report.reject(file.name() + ":" + row.line(), reason);
    destination.reject(reason, file.name(), row);
  }

  private void track(SurveillancePosition position, Row row) {
    count();
    positionLoss.position(position.getTime());
    boolean near = SiteDirectory.isInView(listing, position);
    anyUsable |= near;
    if (near) {
      losses.used(position);
    }
    if (!near && !anyProblem) {
      note(
          row,
          "latitude "
              + Decimals.shortest(position.getLatitude())
              + ", longitude "
              + Decimals.shortest(position.getLongitude())
              + " is far from the site");
    }
    if (!destination.accept(position, file.name(), row.line())) {
      aside(LoadReport.LATER);
    } else if (near) {
      account.used(position);
      report.tracked();
    } else {
      aside("far from the site");
    }
  }

  private void count() {
    report.row();
    account.row();
    progress.show(
        () -> "reading " + file.name() + ": " + Numbers.counted(report.rows(), "row") + " so far");
  }

  private void aside(String why) {
    account.aside(why);
    report.passOver(why);
  }

  private void note(Row row, String problem) {
    if (!anyProblem) {
      anyProblem = true;
      firstProblem = "Line " + row.line() + ": " + Terminal.safe(problem);
    }
  }
}
