package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.serde.AvroBytes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The kind of record that a draft's columns make, of those that the site takes, or what it lacks.
 */
final class Kinds {
  /** A line of kinds.csv. */
  private record Needs(List<String> columns, String beside) {}

  private static final Map<InputTopic, Needs> NEEDS = new LinkedHashMap<>();

  static {
    for (String line : Words.lines("kinds.csv")) {
      String[] cells = line.split(",", -1);
      InputTopic kind = InputTopic.valueOf(cells[0].toUpperCase(Locale.ROOT).replace('-', '_'));
      NEEDS.put(kind, new Needs(List.of(cells[1].split(" ", -1)), cells[2]));
    }
  }

  /** These may also number a row or a flight, or count something else. */
  private static final Pattern VAGUE_COUNT =
      Pattern.compile("number|n|total|quantity|value|flights|operations");

  private final Draft draft;
  private final Plan plan;

  Kinds(Draft draft) {
    this.draft = draft;
    plan = draft.plan;
  }

  static String label(InputTopic kind) {
    return kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  @Nullable InputTopic kind() {
    return draft.problem != null || plan.columns.isEmpty()
        ? null
        : NEEDS.keySet().stream()
            .filter(this::takes)
            .filter(kind -> plan.kind.isEmpty() ? fits(kind) : plan.kind.equals(label(kind)))
            .filter(kind -> missing(kind).isEmpty())
            .findFirst()
            .orElse(null);
  }

  /** What it lacks for the kind that it is nearest to. */
  List<String> missing() {
    return missing(
        NEEDS.keySet().stream()
            .filter(kind -> plan.kind.equals(label(kind)))
            .findFirst()
            .orElseGet(this::nearest));
  }

  /** A column that may hold counts, or as well the numbers of flights. Null if there is none. */
  @Nullable Column doubtfulCount() {
    Column count = draft.get("count");
    boolean ofFlights =
        CountGuess.isLog(draft)
            || plan.hasSided("airport")
            || draft.is(
                "time",
                time -> !draft.sample.varies(time) && draft.sample.any(time, Sample::hasClock));
    return count != null
            && ofFlights
            && !draft.stated.has("count")
            && VAGUE_COUNT.matcher(Titles.key(count.title())).matches()
            && !plan.has("callsign")
            && !plan.has("from", "to")
            && !plan.hasSided("count")
            && !draft.section.isAcross()
        ? count
        : null;
  }

  boolean hasDate() {
    return plan.hasAny("date")
        || Stream.of("from", "period", "year").anyMatch(plan::has)
        || plan.values.containsKey("time")
        || draft.is("time.*", column -> !draft.sample.mostly(column, Times::isTimeOfDay));
  }

  /** Gives the columns their names in a kind, and drops those that do not bear on it. */
  static void keepWhatIsRead(Draft draft, InputTopic kind) {
    Plan plan = draft.plan;
    boolean counts = CountSums.isCount(kind);
    if (kind == InputTopic.HEIGHT_DEVIATIONS || kind == InputTopic.DEVIATIONS) {
      Map.of("cause", "category", "duration", "seconds", "place", "fix")
          .forEach((word, ours) -> draft.move(plan.has(ours) ? "" : word, ours));
      draft
          .all("seconds")
          .forEach(
              column ->
                  draft.put(
                      "seconds",
                      column.unit().isEmpty() ? Spellings.withUnitOfTime(column) : column));
    } else if (kind == InputTopic.SURVEILLANCE) {
      draft
          .all(plan.has("icao24") ? "" : "callsign")
          .forEach(column -> draft.put("icao24", column));
      draft.remove(
          draft.stated.has("time") && !draft.stated.has("position_time") ? "position_time" : "");
      draft.move(plan.has("time") ? "" : "position_time", "time");
      draft.all("altitude").stream()
          .filter(column -> Titles.key(column.inPlan()).matches("fl|flightlevel|level"))
          .forEach(column -> draft.put("altitude", column.in("fl")));
    }
    if (kind != InputTopic.HEIGHT_DEVIATIONS
        && plan.has("callsign", "route")
        && !plan.has("operation")) {
      draft
          .all("seconds|duration")
          .forEach(
              column ->
                  draft.suspectColumn(
                      "unread-column",
                      column.title(),
                      "is not read; if these are height deviations, say so in the site:"
                          + " files: [{columns: {seconds: "
                          + Plan.quoted(column.title())
                          + "}}]"));
    }
    String beside =
        requireNonNull(NEEDS.get(kind)).beside
            + "|date|time|hour|minute|year|month|day"
            + (counts ? "|period|quarter|band|from" : "");
    plan.columns
        .keySet()
        .removeIf(
            ours ->
                plan.values.containsKey(ours)
                    || !(ours.matches(beside)
                        || AvroBytes.schemaOf(kind.type()).getField(ours) != null));
    // Of two ways to say the same, the more exact stays.
    draft.remove(
        plan.has("from")
            ? "period|year|quarter|month|day|time|hour"
            : plan.has("date")
                ? "period|year|quarter|month|day"
                : plan.has("year", "month", "day")
                    ? "period|quarter"
                    : plan.has("period") || !counts
                        ? "year|quarter|month|day"
                        : plan.has("month") ? "quarter" : "day");
    draft.remove(plan.hasAny("time") ? "hour|minute" : plan.has("hour") ? "" : "minute");
    draft.remove(plan.hasSided("count") ? "count" : "");
    draft.remove(plan.has("latitude") ? "position" : "");
    draft.remove(
        plan.hasSided("time") && !plan.columns.containsKey("operation") && !draft.stated.has("time")
            ? "time"
            : "");
    draft.remove(
        draft.is("callsign.*", column -> draft.sample.any(column, Sample::isAmount))
            ? ""
            : "carrier");
  }

  private List<String> missing(InputTopic kind) {
    return requireNonNull(NEEDS.get(kind)).columns.stream()
        .filter(
            need ->
                !switch (need) {
                  case "time" ->
                      plan.hasAny("time")
                          || plan.hasAny("date")
                          || plan.has("year", "month", "day")
                          || plan.has("position_time");
                  case "date" -> hasDate() || plan.has("time");
                  case "operation" -> hasOperation();
                  case "count" -> plan.hasAny("count");
                  case "seconds" ->
                      Stream.of("seconds", "duration", "levels_crossed").anyMatch(plan::has);
                  case "icao24" -> plan.has(need) || plan.has("callsign", "altitude");
                  case "latitude", "longitude" -> plan.has(need) || plan.has("position");
                  default -> plan.has(need);
                })
        .toList();
  }

  /** Whether nothing speaks against a kind. */
  private boolean fits(InputTopic kind) {
    boolean ofMovements =
        statesOperation()
            && (takes(InputTopic.MOVEMENTS) || plan.has("runway") || plan.hasSided("time"));
    return switch (kind) {
      case EXPECTED_COUNTS ->
          plan.has("from", "to")
              || (!plan.has("callsign")
                  && !hasCounts()
                  && !draft.is("expected", column -> draft.sample.any(column, Sample::hasClock)));
      case HEIGHT_DEVIATIONS -> isOfHeights();
      case SURVEILLANCE ->
          !isOfHeights()
              && !plan.has("fix")
              && !plan.has("deviation_nm")
              && (plan.has("altitude") || !statesOperation());
      case DEVIATIONS -> !isOfHeights();
      case POSITION_REPORTS ->
          !isOfHeights() && !(ofMovements && takes(InputTopic.MOVEMENTS) && plan.has("runway"));
      case MOVEMENT_COUNTS -> hasCounts() && (hasOperation() || !countsAircraft());
      // Read as single movements, a table of counts would give a small part of the risk.
      case MOVEMENTS ->
          !hasCounts()
              && !mayHaveCounts()
              && doubtfulCount() == null
              && (statesOperation() || !plan.has("latitude"));
      case REGISTRATIONS -> !ofMovements && !plan.has("latitude", "altitude");
      case REGISTER_COUNTS -> !ofMovements;
    };
  }

  private InputTopic nearest() {
    boolean airport = takes(InputTopic.MOVEMENTS);
    boolean corridor = takes(InputTopic.POSITION_REPORTS) && !(airport && statesOperation());
    boolean atFix = plan.has("fix") || plan.has("level");
    if (isOfHeights()
        || (corridor
            && !atFix
            && !plan.has("deviation_nm")
            && plan.has("callsign", "route")
            && (plan.has("category") || plan.has("cause")))) {
      return InputTopic.HEIGHT_DEVIATIONS;
    }
    if (Stream.of("latitude", "longitude", "position").anyMatch(plan::has)
        && !(corridor && plan.has("fix"))
        && !hasCounts()) {
      return InputTopic.SURVEILLANCE;
    }
    if (corridor && (!airport || atFix || plan.has("deviation_nm"))) {
      return plan.has("deviation_nm") && !atFix
          ? InputTopic.DEVIATIONS
          : InputTopic.POSITION_REPORTS;
    }
    if (takes(InputTopic.REGISTRATIONS)
        && (!airport
            || ((plan.has("category") || (plan.has("registration") && !hasDate()))
                && !hasOperation()
                && !plan.has("runway")))) {
      return plan.has("count") ? InputTopic.REGISTER_COUNTS : InputTopic.REGISTRATIONS;
    }
    boolean periods =
        mayHaveCounts()
            || (!plan.hasAny("time")
                && !plan.has("callsign")
                && !hasOperation()
                && hasDate()
                && !plan.has("runway"));
    return hasCounts() || periods ? InputTopic.MOVEMENT_COUNTS : InputTopic.MOVEMENTS;
  }

  /** Its form has a fix and a level as a position report does, and plain words such as Duration. */
  private boolean isOfHeights() {
    if (!takes(InputTopic.HEIGHT_DEVIATIONS)
        || (!plan.has("route") && plan.has("airport@takeoff", "airport@landing"))) {
      return false;
    }
    if (plan.has("levels_crossed")
        || draft.stated.has("seconds")
        || draft.is("seconds", column -> !Titles.key(column.title()).startsWith("sec"))) {
      return true;
    }
    boolean lateral = draft.is("deviation_nm", column -> !column.unit().matches("ft|feet"));
    boolean positions = plan.has("fix", "level") || plan.has("latitude");
    return (plan.has("seconds") || plan.has("duration"))
        && !lateral
        && !statesOperation()
        && !plan.has("runway")
        && !plan.has("icao24")
        && (!positions
            || Stream.of("seconds", "deviation_nm", "category", "cause").anyMatch(plan::has));
  }

  /** A movement log may number its rows, but it names its flights. */
  private boolean hasCounts() {
    return plan.has("count", "from", "to")
        || draft.stated.has("count")
        || (plan.hasSided("count") && !plan.hasSided("time"))
        || (plan.has("count")
            && doubtfulCount() == null
            && (!plan.has("callsign")
                || draft.is(
                    "count",
                    column ->
                        column.title().equalsIgnoreCase("count")
                            || (!plan.hasAny("time") && Words.has(column.title(), "movement")))));
  }

  /** Its rows have no time and no name, and some number that nothing explains. */
  private boolean mayHaveCounts() {
    return Stream.of("time", "callsign", "registration", "id").noneMatch(plan::hasAny)
        && !CountGuess.series(draft, draft.spare()).isEmpty();
  }

  /** A plain count by category is a register's, where the column's title does not say otherwise. */
  private boolean countsAircraft() {
    return plan.has("category")
        && !draft.is("count", column -> Words.has(column.title(), "movement"))
        && !draft.stated.has("count")
        && (takes(InputTopic.REGISTER_COUNTS)
            || draft.is("category", column -> draft.looksLike("category", column)));
  }

  private boolean statesOperation() {
    return plan.has("operation") || Stream.of("time", "runway", "count").anyMatch(plan::hasSided);
  }

  private boolean hasOperation() {
    return statesOperation()
        || (plan.has("airport@takeoff", "airport@landing") && !plan.has("airport"));
  }

  private boolean takes(InputTopic kind) {
    return draft.rules.takes(kind);
  }
}
