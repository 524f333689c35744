package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.apache.avro.specific.SpecificRecord;

/** Says why a section cannot be read. An entry that it suggests has been run, or has a gap. */
final class Hint implements TrafficFile.Sink {
  private static final String TOO_MANY =
      "; its numbers are more movements than the runways can take, and may be passengers";

  private final Map<Operation, Long> movements = new EnumMap<>(Operation.class);
  private final NavigableSet<LocalDate> days = new TreeSet<>();
  private final RunwayCapacity capacity = new RunwayCapacity();
  private final SiteRules site;
  private long records;
  private long rejects;

  private Hint(SiteRules site) {
    this.site = site;
  }

  static FileException refusal(Draft draft, String name) {
    Section section = draft.section;
    Kind other =
        draft.problem != null ? null : Look.at(section, draft.rules.forAnyKind(), false).kind;
    // A log with a registration and a category is no register where it has a runway or a callsign.
    if (other != null
        && !draft.rules.takes(other.topic())
        && !(other.topic() == InputTopic.REGISTRATIONS && draft.plan.has("runway|callsign"))) {
      draft.find("other-kind", TrafficFile.words(other.topic()), draft.rules.siteKind());
    } else if (section.columns.isEmpty()) {
      draft.find("no-header", section.header.line());
    }
    if (draft.problem != null) {
      return new FileException(name, draft.problem);
    }
    if (draft.missing.isEmpty() && draft.holds("numbered")) {
      String title = draft.all("count").get(0).title();
      String entry = "files: [{columns: {COUNT_OR_CALLSIGN: " + Plan.quoted(title) + "}}]";
      return new FileException(name, draft.findings.text("numbered", title), entry);
    }
    Draft hint = Look.at(section, draft.rules, true);
    Plan plan = hint.plan;
    plan.match = draft.rules.fileName();
    Kind kind = hint.kind;
    if (kind == null) {
      hint.take("gaps");
      hint.missing.stream()
          .filter(ours -> !plan.has(ours))
          .forEach(ours -> plan.columns.put(ours, List.of("THEIR_HEADER")));
      return new FileException(name, problem(draft), Plan.entry(List.of(plan)));
    }
    Hint trial = new Hint(draft.rules);
    CountSums sums = new CountSums();

    new Execution(hint.records(), trial, new RowIds(), sums, "").run();
    sums.flush(trial);
    Findings impossible = new Findings("");
    trial.capacity.report(impossible, draft.rules);
    if (trial.records <= trial.rejects || !impossible.all().isEmpty()) {
      return new FileException(
          name,
          problem(draft)
              + (trial.records <= trial.rejects ? "" : TOO_MANY)
              + "\nName its columns in the site, under files:");
    }
    String outcome = "; the entry below would count " + trial.words(kind);
    return new FileException(name, problem(draft) + outcome, Plan.entry(List.of(plan)));
  }

  static String problem(Draft draft) {
    if (draft.problem != null) {
      return draft.problem;
    }
    long line = draft.section.header.line();
    String missing = draft.missing.isEmpty() ? "what it holds" : String.join(", ", draft.missing);
    return draft.plan.columns.isEmpty()
        ? draft.findings.text("unknown-header", String.join(" or ", draft.missing))
        : draft.findings.text("missing-column", line > 0 ? " on line " + line : "", missing);
  }

  @Override
  public void record(SpecificRecord record, Row row, boolean standsForRow) {
    if (site.otherAirportOf(record) != null) {
      return;
    }
    records++;
    capacity.add(record);
    // Every record starts with its time.
    days.add(LocalDate.ofInstant((Instant) record.get(0), ZoneOffset.UTC));
    if (record instanceof Movement movement && !movement.getCancelled()) {
      movements.merge(movement.getOperation(), 1L, Long::sum);
    } else if (record instanceof MovementCount count) {
      movements.merge(count.getOperation(), count.getCount(), Long::sum);
    }
  }

  @Override
  public void reject(String reason, Row row, Map<String, Object> readable) {
    rejects++;
  }

  private String words(Kind kind) {
    long takeoffs = movements.getOrDefault(Operation.takeoff, 0L);
    long landings = movements.getOrDefault(Operation.landing, 0L);
    String both = "take-offs: " + takeoffs + ", landings: " + landings;
    String what = kind.isOfMovements() ? both : TrafficFile.words(kind.topic()) + ": " + records;
    String lost = rejects == 0 ? "" : ", rejects: " + rejects;
    return what + ", dated " + days.first() + " to " + days.last() + lost;
  }
}
