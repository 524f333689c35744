package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import java.io.File;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Guesses from their values which columns are ours, for a {@code files:} entry that a person
 * checks.
 */
final class Advice {
  private static final String UNKNOWN = "THEIR_HEADER";

  private final Header header;
  private final Sample sample;
  private final String file;
  private final List<Column> spare = new ArrayList<>();
  private final Map<String, String> columns = new LinkedHashMap<>();
  private final Map<String, String> values = new LinkedHashMap<>();

  /** {@code inUse} are the columns that are read already. */
  Advice(Header header, Collection<Column> inUse, String name) {
    this.header = header;
    sample = header.sample();
    file = name.substring(name.lastIndexOf(File.separatorChar) + 1);
    for (int i = 0; i < header.row().cells().size(); i++) {
      int index = i;
      if (!header.row().cell(i).isEmpty()
          && inUse.stream().noneMatch(column -> column.index() == index)) {
        spare.add(new Column(i, header.row().cell(i), ""));
      }
    }
  }

  /** Why a header is of no kind, and what to do. */
  static FileException refusal(Header header, String name) {
    if (!header.absent().isEmpty()) {
      return new FileException(
          name,
          "it has no column "
              + String.join(" or ", header.absent())
              + ", which the site's files: names");
    }
    Kinds kinds = new Kinds(header);
    // In a register, the aircraft's type may be its category.
    Map<String, Column> inUse = new TreeMap<>(header.columns());
    inUse.keySet().removeIf(ours -> ours.equals("type") && kinds.missing().contains("category"));
    Advice advice = new Advice(header, inUse.values(), name);
    Column doubtful = kinds.doubtfulCount();
    List<String> missing = kinds.missing();
    if (doubtful != null && !missing.contains("time") && !missing.contains("operation")) {
      advice.columns.put("COUNT_OR_CALLSIGN", quoted(doubtful.title()));
      return new FileException(
          name,
          "the column '" + doubtful.title() + "' may count movements, or number flights",
          advice.entry());
    }
    missing.forEach(advice::fill);
    if (header.rules().takes(InputTopic.MOVEMENTS)
        && Collections.disjoint(missing, List.of("category", "registration"))) {
      Stream.of("airport", "runway", "callsign", "type").forEach(advice::offer);
    }
    String problem =
        header.columns().isEmpty()
            ? "no header names a column that Skymargin knows, such as "
                + String.join(" or ", missing)
            : "the header"
                + (header.row().line() > 0 ? " on line " + header.row().line() : "")
                + " has no column for "
                + (missing.isEmpty() ? "what it holds" : String.join(", ", missing));
    return new FileException(name, problem, advice.entry());
  }

  /** Proposes a spare column for one of ours that the header lacks, and gives it. */
  @Nullable Column offer(String ours) {
    if (header.has(ours) || header.hasSided(ours) || columns.containsKey(ours)) {
      return null;
    }
    List<Column> likely = spare.stream().filter(column -> looksLike(ours, column)).toList();
    // Two columns that hold our code are an origin and a destination, which only a person can tell
    // apart.
    if (ours.equals("airport") && likely.size() > 1) {
      columns.put("airport@takeoff", UNKNOWN);
      columns.put("airport@landing", UNKNOWN);
    } else if (!likely.isEmpty()) {
      take(ours, likely.get(0));
    }
    return likely.isEmpty() ? null : likely.get(0);
  }

  void propose(String ours, String theirs) {
    columns.put(ours, quoted(theirs));
  }

  /** Null if there is nothing to propose. */
  @Nullable String entry() {
    if (columns.isEmpty() && values.isEmpty()) {
      return null;
    }
    return "files: [{match: "
        + quoted(file)
        + section("columns", columns)
        + section("values", values)
        + "}]";
  }

  private void fill(String ours) {
    if (offer(ours) != null) {
      if (ours.equals("time")) {
        offer("date");
      }
      return;
    }
    if (ours.equals("time") && offer("date") != null) {
      return;
    }
    boolean timed = header.has("time") || columns.containsKey("time");
    if (ours.equals("operation")
        && !timed
        && !header.has("callsign")
        && spare.stream().anyMatch(column -> looksLike("count", column))) {
      // With one operation for all rows, each day's counts would be a single movement.
      columns.put("count@takeoff", UNKNOWN);
      columns.put("count@landing", UNKNOWN);
    } else if (ours.equals("operation")) {
      boolean leaves = file.matches("(?i)(.*[^a-z])?dep.*");
      values.put(
          ours,
          leaves == file.matches("(?i)(.*[^a-z])?arr.*")
              ? "TAKEOFF_OR_LANDING"
              : leaves ? "takeoff" : "landing");
    } else if (ours.equals("time")
        && !header.has("callsign")
        && (header.has("category")
            || header.has("registration")
            || !header.rules().takes(InputTopic.MOVEMENTS))) {
      values.put(ours, "DATE_OF_THE_FILE");
    } else if (ours.equals("category")) {
      values.put(ours, "CATEGORY_OF_ALL_ROWS");
    } else {
      columns.put(ours, UNKNOWN);
    }
  }

  private void take(String ours, Column column) {
    spare.remove(column);
    propose(ours, column.title());
  }

  private boolean looksLike(String ours, Column column) {
    String title = Titles.key(column.title());
    List<String> known = header.rules().known().getOrDefault(ours, List.of());
    return switch (ours) {
      case "time" ->
          sample.hasClocks(column)
              && sample.mostly(
                  column, value -> Times.looksLikeOne(value) || Times.isTimeOfDay(value))
              && !sample.mostly(column, value -> value.matches(".*00:00(:00)?Z?"));
      case "date" ->
          !sample.hasClocks(column)
              && sample.mostly(
                  column,
                  value -> Times.looksLikeOne(value) || value.matches("20\\d\\d[-/]?[01]\\d"));
      case "operation" -> sample.mostly(column, Words::isOperation);
      case "airport" -> sample.values(column).stream().anyMatch(header.rules()::isOurAirport);
      case "runway" ->
          sample.mostly(
              column,
              value -> value.matches("(\\w+\\W|RWY?)?[0-3]\\d[LRC]") || known.contains(value));
      case "callsign" -> sample.mostly(column, value -> value.matches("[A-Z]{3}\\d[A-Z\\d]{0,3}"));
      case "type" ->
          sample.mostly(
              column, value -> value.matches("[A-Z]{1,3}\\d[A-Z\\d]{0,2}") && value.length() == 4);
      case "icao24" -> sample.mostly(column, value -> value.matches("\\p{XDigit}{6}"));
      case "latitude" -> title.contains("lat");
      case "longitude" -> title.contains("lon") || title.contains("lng");
      case "altitude" ->
          title.matches(".*alt.*|h|h(m|ft)|height.*|z|elev.*")
              && sample.mostly(column, Sample::isAmount);
      case "fix" -> sample.mostly(column, value -> value.matches("[A-Z]{5}"));
      case "level" -> sample.mostly(column, value -> value.matches("(FL?)?[1-4]\\d0(00)?"));
      case "registration" ->
          sample.mostly(
              column, value -> value.matches("[A-Z\\d]{1,2}-[A-Z\\d]{3,5}|N\\d[A-Z\\d]{1,4}"));
      case "category" -> sample.mostly(column, Words::namesCategory);
      case "count" ->
          !title.matches(".*(code|zip|id|no|nr|num)")
              && sample.mostly(column, value -> value.matches("(0|[1-9]\\d{0,5})([.,]0+)?"));
      default -> false;
    };
  }

  private static String section(String key, Map<String, String> pairs) {
    return pairs.isEmpty()
        ? ""
        : pairs.entrySet().stream()
            .map(pair -> pair.getKey() + ": " + pair.getValue())
            .collect(Collectors.joining(", ", ", " + key + ": {", "}"));
  }

  /** As YAML, so that no title can end the entry. */
  static String quoted(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replaceAll("\\p{Cc}", " ") + '"';
  }
}
