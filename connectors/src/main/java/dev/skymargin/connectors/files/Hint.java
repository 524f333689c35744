package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/**
 * Says why a section cannot be read. An entry that it suggests has been run, or has a gap to fill.
 */
final class Hint implements TrafficFile.Sink {
  private long records;
  private long rejects;
  private final Map<Operation, Long> movements = new TreeMap<>();
  private final NavigableSet<LocalDate> days = new TreeSet<>();
  private final ReadingRules rules;

  private Hint(ReadingRules rules) {
    this.rules = rules;
  }

  static FileException refusal(Draft draft, String name) {
    Section section = draft.section;
    if (section.columns.isEmpty()) {
      return new FileException(
          name,
          "it has no header: line "
              + section.header.line()
              + " is data\nPut a line of column names above it.");
    }
    if (draft.problem != null) {
      return new FileException(name, draft.problem);
    }
    InputTopic other = Look.at(section, draft.rules.forAnyKind(), false).kind;
    // A log with a registration and a category is no register where it has a runway or a callsign.
    if (other != null
        && !draft.rules.takes(other)
        && !(other == InputTopic.REGISTRATIONS
            && (draft.plan.has("runway") || draft.plan.has("callsign")))) {
      return new FileException(
          name,
          "it holds "
              + TrafficFile.words(other)
              + ", which a site of kind "
              + draft.rules.site().siteKind()
              + " does not take");
    }
    Kinds kinds = new Kinds(draft);
    Column doubtful = kinds.doubtfulCount();
    if (doubtful != null && kinds.missing().isEmpty()) {
      return new FileException(
          name,
          "the column '" + doubtful.title() + "' may count movements, or number flights",
          "files: [{columns: {COUNT_OR_CALLSIGN: " + Plan.quoted(doubtful.title()) + "}}]");
    }
    String problem = problem(draft);
    Draft bold = Look.at(section, draft.rules, true);
    Plan plan = bold.plan;
    plan.match = draft.rules.fileName();
    if (bold.kind != null) {
      Hint trial = new Hint(draft.rules);
      CountSums sums = new CountSums();
      new Execution(bold.cells(), bold.kind, odd -> {}, trial, new RowIds(), sums, "").run();
      sums.flush(trial);
      return trial.records <= trial.rejects
          ? new FileException(name, problem + "\nName its columns in the site, under files:")
          : new FileException(
              name,
              problem + "; the entry below would count " + trial.words(bold.kind),
              Plan.entry(List.of(plan)));
    }
    for (String ours : new Kinds(bold).missing()) {
      if (ours.matches("operation|category")
          || (ours.matches("time|date")
              && (plan.has("category") || plan.has("registration"))
              && !plan.has("callsign"))) {
        plan.values.put(
            ours,
            ours.equals("operation")
                ? "TAKEOFF_OR_LANDING"
                : ours.equals("category") ? "CATEGORY_OF_ALL_ROWS" : "DATE_OF_THE_FILE");
      } else {
        plan.columns.put(ours, List.of("THEIR_HEADER"));
      }
    }
    bold.remove("block.*|cause|place|duration");
    return new FileException(name, problem, Plan.entry(List.of(plan)));
  }

  static String problem(Draft draft) {
    List<String> missing = new Kinds(draft).missing();
    long line = draft.section.header.line();
    return draft.problem != null
        ? draft.problem
        : draft.plan.columns.isEmpty()
            ? "no header names a column that Skymargin knows, such as "
                + String.join(" or ", missing)
            : "the header"
                + (line > 0 ? " on line " + line : "")
                + " has no column for "
                + (missing.isEmpty() ? "what it holds" : String.join(", ", missing));
  }

  @Override
  public void record(SpecificRecord record, Row row) {
    Schema.Field airport = record.getSchema().getField("airport");
    if (airport != null
        && record.get(airport.pos()) instanceof String code
        && !rules.mayBeOurAirport(code)) {
      return;
    }
    records++;
    // Every record starts with its time.
    days.add(LocalDate.ofInstant((Instant) record.get(0), ZoneOffset.UTC));
    if (record instanceof Movement movement && !movement.getCancelled()) {
      movements.merge(movement.getOperation(), 1L, Long::sum);
    } else if (record instanceof MovementCount count) {
      movements.merge(count.getOperation(), count.getCount(), Long::sum);
    }
  }

  @Override
  public void reject(String reason, Row row) {
    rejects++;
  }

  private String words(InputTopic kind) {
    String what =
        kind == InputTopic.MOVEMENTS || kind == InputTopic.MOVEMENT_COUNTS
            ? "take-offs: "
                + movements.getOrDefault(Operation.takeoff, 0L)
                + ", landings: "
                + movements.getOrDefault(Operation.landing, 0L)
            : TrafficFile.words(kind) + ": " + records;
    return what
        + ", dated "
        + days.first()
        + " to "
        + days.last()
        + (rejects == 0 ? "" : ", rejects: " + rejects);
  }
}
