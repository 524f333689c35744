package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The kind of record that a header stands over, of those that the site takes, or what it lacks. */
final class Kinds {
  /** The most particular first. */
  private static final List<InputTopic> ORDER =
      List.of(
          InputTopic.EXPECTED_COUNTS,
          InputTopic.HEIGHT_DEVIATIONS,
          InputTopic.SURVEILLANCE,
          InputTopic.DEVIATIONS,
          InputTopic.POSITION_REPORTS,
          InputTopic.MOVEMENT_COUNTS,
          InputTopic.MOVEMENTS,
          InputTopic.REGISTRATIONS,
          InputTopic.REGISTER_COUNTS);

  /** These may also number a row or a flight, or count something else. */
  private static final Pattern VAGUE_COUNT =
      Pattern.compile("number|n|total|quantity|value|flights|operations");

  private final Header header;

  Kinds(Header header) {
    this.header = header;
  }

  /** Null if the row is not the header of anything that the site takes. */
  @Nullable InputTopic kind() {
    return !header.absent().isEmpty() || header.columns().isEmpty()
        ? null
        : ORDER.stream().filter(this::takes).filter(this::isOf).findFirst().orElse(null);
  }

  /** What the header lacks for the kind that it is nearest to. */
  List<String> missing() {
    return needs().stream()
        .filter(
            need ->
                !switch (need) {
                  case "time" -> hasTime();
                  case "date" -> hasPeriod();
                  case "operation" -> hasOperation();
                  case "count" -> hasCounts();
                  default -> has(need);
                })
        .toList();
  }

  /** A column that may hold counts, or as well the numbers of flights. Null if there is none. */
  @Nullable Column doubtfulCount() {
    Column count = header.get("count");
    Column time = header.get("time");
    boolean ofFlights =
        header.hasSided("time")
            || header.hasSided("airport")
            || (time != null
                && header.sample().hasClocks(time)
                && !Titles.key(time.title()).equals("hour"));
    return count != null
            && isVague(count)
            && ofFlights
            && !has("callsign")
            && !has("from", "to")
            && !header.hasSided("count")
        ? count
        : null;
  }

  private boolean isOf(InputTopic kind) {
    return switch (kind) {
      case EXPECTED_COUNTS ->
          has("expected")
              && (has("from", "to")
                  || (hasPeriod() && !has("callsign") && !hasCounts() && isWholly("expected")));
      case HEIGHT_DEVIATIONS -> header.isOfHeights() && hasTime() && has("callsign", "route");
      case SURVEILLANCE ->
          !header.isOfHeights()
              && hasTime()
              && has("icao24", "latitude", "longitude")
              && !has("fix")
              && !has("deviation_nm")
              && (has("altitude") || !statesOperation());
      case DEVIATIONS ->
          !header.isOfHeights() && hasTime() && has("deviation_nm", "callsign", "route");
      case POSITION_REPORTS ->
          !header.isOfHeights()
              && hasTime()
              && has("fix", "level", "callsign")
              && !(takes(InputTopic.MOVEMENTS) && statesOperation() && has("runway"));
      case MOVEMENT_COUNTS -> hasPeriod() && hasCounts() && (hasOperation() || !countsAircraft());
      // Read as single movements, a table of counts would give a small part of the risk.
      case MOVEMENTS ->
          hasTime()
              && hasOperation()
              && !hasCounts()
              && doubtfulCount() == null
              && (statesOperation() || !has("latitude", "longitude"));
      case REGISTRATIONS -> hasTime() && has("category", "registration") && !isOfMovements();
      case REGISTER_COUNTS -> hasPeriod() && has("category", "count") && !isOfMovements();
    };
  }

  private List<String> needs() {
    boolean airport = takes(InputTopic.MOVEMENTS);
    boolean corridor = takes(InputTopic.POSITION_REPORTS);
    if (has("expected") && !hasOperation() && (has("from") || has("to"))) {
      return List.of("from", "to");
    }
    if (header.isOfHeights()) {
      return List.of("time", "callsign", "route");
    }
    if ((has("latitude") || has("longitude")) && !(corridor && has("fix"))) {
      return List.of("time", "icao24", "latitude", "longitude");
    }
    if (corridor && !(airport && statesOperation()) && !has("fix") && !has("level")) {
      if (has("deviation_nm")) {
        return List.of("time", "callsign", "route");
      }
      if (has("callsign", "route") && (has("category") || has("cause")) && !has("runway")) {
        return List.of("time", "seconds", "levels_crossed");
      }
    }
    if (corridor && (!airport || ((has("fix") || has("level")) && !statesOperation()))) {
      return List.of("time", "callsign", "fix", "level");
    }
    if (takes(InputTopic.REGISTRATIONS)
        && (!airport
            || ((has("category") || (has("registration") && !hasTime()))
                && !hasOperation()
                && !has("runway")))) {
      return List.of("time", "category", has("count") ? "count" : "registration");
    }
    return hasCounts()
        ? (hasPeriod() ? List.of("operation") : List.of("date"))
        : List.of("time", "operation");
  }

  private boolean hasCounts() {
    Column count = header.get("count");
    if (count == null) {
      return has("count") || (header.hasSided("count") && !header.hasSided("time"));
    }
    // A movement log may number its rows, but it names its flights.
    return has("from", "to")
        || header.rules().columns().containsKey("count")
        || (header.hasSided("count") && !header.hasSided("time"))
        || (doubtfulCount() == null
            && (!has("callsign") || Titles.key(count.title()).equals("count")));
  }

  /** A plain count by category is a register's, where the column's title does not say otherwise. */
  private boolean countsAircraft() {
    Column count = header.get("count");
    return has("category")
        && (count == null || !Titles.key(count.title()).matches(".*(mov|operat|flight|flt).*"))
        && (takes(InputTopic.REGISTER_COUNTS) || !header.rules().columns().containsKey("count"));
  }

  private boolean isVague(Column count) {
    return !header.rules().columns().containsKey("count")
        && VAGUE_COUNT.matcher(Titles.key(count.title())).matches();
  }

  private boolean isWholly(String ours) {
    Column column = header.get(ours);
    return column != null && !header.sample().hasClocks(column);
  }

  private boolean isOfMovements() {
    return statesOperation()
        && (takes(InputTopic.MOVEMENTS) || has("runway") || header.hasSided("time"));
  }

  private boolean hasTime() {
    return has("time")
        || has("date")
        || has("year", "month", "day")
        || header.hasSided("time")
        || header.hasSided("date");
  }

  private boolean hasPeriod() {
    return hasTime() || has("from") || has("period") || has("year");
  }

  private boolean statesOperation() {
    return has("operation")
        || header.hasSided("time")
        || header.hasSided("runway")
        || header.hasSided("count");
  }

  private boolean hasOperation() {
    return statesOperation() || (has("airport@takeoff", "airport@landing") && !has("airport"));
  }

  private boolean takes(InputTopic kind) {
    return header.rules().takes(kind);
  }

  private boolean has(String... names) {
    return header.has(names);
  }
}
