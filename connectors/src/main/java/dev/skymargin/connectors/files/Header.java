package dev.skymargin.connectors.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.serde.AvroBytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which of a row's cells name our columns, and so what kind of record the file holds. */
final class Header {
  private record Meaning(String column, int rank) {}

  /** A column that is not read as {@code ours}. With no example, it is the operation instead. */
  private record Aside(String ours, Column column, @Nullable String example) {}

  /** OpenSky's tables name no units, and are metric. */
  private static final Map<String, String> OPENSKY_UNITS =
      Map.of("altitude", "m", "geoaltitude", "m", "groundspeed", "ms", "vertical_rate", "ms");

  private static final Map<String, List<Meaning>> MEANINGS = meanings();
  private static final Pattern BRACKETED_UNIT = Pattern.compile("(.+?)\\s*[(\\[](.*)[)\\]]");
  private static final Pattern TRAILING_UNIT =
      Pattern.compile(
          "(?i)(.+?)[\\s_./-]*(utc|gmt|local|kgs?|tonnes|lbs?|kts?|knots|km/?h|nm|km|ft|feet|fpm|deg|(?<=[\\s_./-])(?:z|lt|t|m))");

  private final Row row;
  private final ReadingRules rules;
  private final Set<String> constants;
  private final List<Aside> asides;
  private final Map<String, Column> columns = new TreeMap<>();
  private final List<String> absent = new ArrayList<>();
  private final SortedSet<String> doubled = new TreeSet<>();
  private final boolean ofHeights;

  Header(Row row, ReadingRules rules) {
    this(row, rules, List.of());
  }

  private Header(Row row, ReadingRules rules, List<Aside> asides) {
    this.row = row;
    this.rules = rules;
    this.asides = asides;
    constants = rules.values().keySet();
    Map<String, Integer> ranks = new HashMap<>();
    Set<String> taken =
        rules.columns().values().stream().map(Header::key).collect(Collectors.toSet());
    for (int i = 0; i < row.cells().size(); i++) {
      String title = row.cell(i);
      Matcher parts = withUnit(title);
      List<Meaning> meanings = MEANINGS.get(key(title));
      Column column = new Column(i, title, "");
      if (meanings == null && parts != null) {
        meanings = MEANINGS.get(key(parts.group(1)));
        column = new Column(i, title, key(parts.group(2)));
      }
      if (meanings != null && !taken.contains(key(title))) {
        for (Meaning meaning : meanings) {
          offer(column, meaning, ranks);
        }
      }
    }
    rules.columns().forEach(this::choose);
    asides.stream()
        .filter(aside -> aside.example == null)
        .forEach(aside -> columns.put("operation", aside.column));
    ofHeights = DeviationForms.isOfHeights(columns, this::has, rules);
    if (ofHeights || has("deviation_nm")) {
      DeviationForms.complete(columns, ofHeights);
    }
    if (has("latitude", "longitude")) {
      completePositions();
    }
  }

  /** The same without one of our columns, or with the next best in its place. */
  Header without(String ours, String example) {
    return with(new Aside(ours, requireNonNull(columns.get(ours)), example));
  }

  /** The same, with what was taken for the aircraft's type as the operation. */
  Header withOperationIn(Column type) {
    return with(new Aside("type", type, null));
  }

  /** The columns that were found by their names, and that the site has no word on. */
  SortedMap<String, Column> guessed() {
    SortedMap<String, Column> guessed = new TreeMap<>(columns);
    guessed
        .keySet()
        .removeIf(ours -> rules.columns().containsKey(ours) || constants.contains(ours));
    return guessed;
  }

  /** Whether one of our columns bears on the records, or on what kind they are. */
  boolean uses(String ours) {
    InputTopic kind = kind();
    return kind == null || uses(kind, ours);
  }

  List<String> warnings(InputTopic kind) {
    List<String> warnings = new ArrayList<>();
    for (Aside aside : asides) {
      if (aside.example != null && uses(kind, aside.ours.split("@", 2)[0])) {
        warnings.add(
            "the column '"
                + aside.column.title()
                + "' is set aside: values like '"
                + aside.example.substring(0, Math.min(40, aside.example.length()))
                + "' are no "
                + aside.ours.split("@", 2)[0]);
      }
    }
    String durations =
        ofHeights || kind == InputTopic.POSITION_REPORTS || kind == InputTopic.DEVIATIONS
            ? DeviationForms.warning(columns, ofHeights)
            : null;
    if (durations != null) {
      warnings.add(durations);
    }
    if (kind == InputTopic.SURVEILLANCE && Objects.equals(get("icao24"), get("callsign"))) {
      warnings.add("there is no column icao24, so aircraft are told apart by their callsigns");
    }
    return warnings;
  }

  static String key(String title) {
    String plain = Normalizer.normalize(title, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT);
    StringBuilder key = new StringBuilder();
    plain.codePoints().filter(Character::isLetterOrDigit).forEach(key::appendCodePoint);
    return key.toString();
  }

  Row row() {
    return row;
  }

  @Nullable Column get(String ours) {
    return columns.get(ours);
  }

  int size() {
    return columns.size();
  }

  /** Our columns that two of the file's mean equally well. */
  SortedSet<String> doubled() {
    return doubled;
  }

  /** Null if this row is not the header of anything that we read. */
  @Nullable InputTopic kind() {
    if (!absent.isEmpty() || columns.isEmpty()) {
      return null;
    }
    if (has("from", "to", "expected")) {
      return InputTopic.EXPECTED_COUNTS;
    }
    if (hasOperation() && has("from", "to", "count")) {
      return InputTopic.MOVEMENT_COUNTS;
    }
    if (!hasTime()) {
      return null;
    }
    if (ofHeights) {
      return has("callsign", "route") ? InputTopic.HEIGHT_DEVIATIONS : null;
    }
    if (has("icao24", "latitude", "longitude")
        && !has("fix")
        && !has("deviation_nm")
        && (has("altitude") || !hasOperation())) {
      return InputTopic.SURVEILLANCE;
    }
    if (has("deviation_nm", "callsign", "route")) {
      return InputTopic.DEVIATIONS;
    }
    if (has("fix", "level", "callsign") && !(hasOperation() && has("runway"))) {
      return InputTopic.POSITION_REPORTS;
    }
    if (hasOperation()) {
      // Read as single movements, a table of counts would give a small part of the risk.
      return hasCounts() ? null : InputTopic.MOVEMENTS;
    }
    if (has("category", "registration")) {
      return InputTopic.REGISTRATIONS;
    }
    return has("category", "count") ? InputTopic.REGISTER_COUNTS : null;
  }

  /** Why {@link #kind} is null. */
  String complaint() {
    if (!absent.isEmpty()) {
      return "it has no column " + String.join(" or ", absent) + ", which the site's files: names";
    }
    List<String> needs;
    if (has("expected") && !hasOperation() && (has("from") || has("to"))) {
      needs = List.of("from", "to");
    } else if (ofHeights) {
      needs = List.of("time", "callsign", "route");
    } else if ((has("latitude") || has("longitude")) && !has("fix")) {
      needs = List.of("time", "icao24", "latitude", "longitude");
    } else if (has("fix") || has("level")) {
      needs = List.of("time", "callsign", "fix", "level");
    } else if (has("deviation_nm")) {
      needs = List.of("time", "callsign", "route");
    } else if (has("callsign", "route")
        && (has("category") || has("cause"))
        && !hasOperation()
        && !has("runway")) {
      needs = List.of("time", "seconds", "levels_crossed");
    } else if ((has("category") || (hasCounts() && !has("from") && !has("to")))
        && !hasOperation()
        && !has("runway")) {
      needs = List.of("time", "category", has("count") ? "count" : "registration");
    } else {
      needs = hasCounts() ? List.of("from", "to", "operation") : List.of("time", "operation");
    }
    String missing =
        needs.stream()
            .filter(
                need ->
                    !(need.equals("time")
                        ? hasTime()
                        : need.equals("operation") ? hasOperation() : has(need)))
            .collect(Collectors.joining(", "));
    return "the header"
        + (row.line() > 0 ? " on line " + row.line() : "")
        + " has no column for "
        + missing
        + "\nName it in the site, as in files: [{columns: {"
        + missing.split(",", 2)[0]
        + ": THEIR_HEADER}}], or give one value for all rows under values:";
  }

  private static boolean uses(InputTopic kind, String ours) {
    return ours.equals("date")
        || ours.equals("position_time")
        || AvroBytes.schemaOf(kind.type()).getField(ours) != null;
  }

  private Header with(Aside aside) {
    return new Header(row, rules, Stream.concat(asides.stream(), Stream.of(aside)).toList());
  }

  private void offer(Column column, Meaning meaning, Map<String, Integer> ranks) {
    if (asides.stream()
        .anyMatch(
            aside -> aside.ours.equals(meaning.column) && aside.column.index() == column.index())) {
      return;
    }
    // Of a time given twice, the one in UTC needs no setting to be right.
    int rank = 2 * meaning.rank + (column.unit().equals("utc") ? 0 : 1);
    int best = ranks.getOrDefault(meaning.column, Integer.MAX_VALUE);
    if (rank < best) {
      ranks.put(meaning.column, rank);
      columns.put(meaning.column, column);
      doubled.remove(meaning.column);
    } else if (rank == best) {
      doubled.add(meaning.column);
    }
  }

  private void completePositions() {
    Column callsign = columns.get("callsign");
    if (callsign != null && has("altitude") && !has("icao24")) {
      columns.put("icao24", callsign);
    }
    Column taken = columns.get("position_time");
    if (taken != null && rules.columns().containsKey("time")) {
      columns.remove("position_time");
    } else if (taken != null && !has("time")) {
      columns.put("time", taken);
    }
    Column altitude = columns.get("altitude");
    if (altitude != null
        && altitude.unit().isEmpty()
        && List.of("fl", "flightlevel", "level").contains(key(altitude.title()))) {
      columns.put("altitude", new Column(altitude.index(), altitude.title(), "fl"));
    }
    if (row.cells().stream()
        .map(Header::key)
        .toList()
        .containsAll(List.of("baroaltitude", "velocity"))) {
      OPENSKY_UNITS.forEach(
          (ours, unit) ->
              columns.computeIfPresent(
                  ours,
                  (same, column) ->
                      column.unit().isEmpty()
                          ? new Column(column.index(), column.title(), unit)
                          : column));
    }
  }

  private boolean hasCounts() {
    Column count = columns.get("count");
    // A movement log may number its rows, but it names its flights.
    return count != null && (!has("callsign") || key(count.title()).equals("count"));
  }

  private boolean hasTime() {
    return Stream.of("time", "date", "time@landing", "time@takeoff").anyMatch(this::has);
  }

  private boolean hasOperation() {
    return Stream.of(
            "operation", "time@landing", "time@takeoff", "runway@landing", "runway@takeoff")
        .anyMatch(this::has);
  }

  private boolean has(String... names) {
    return Arrays.stream(names)
        .allMatch(name -> columns.containsKey(name) || constants.contains(name));
  }

  private void choose(String ours, String theirs) {
    for (int i = 0; i < row.cells().size(); i++) {
      if (key(row.cell(i)).equals(key(theirs))) {
        Matcher parts = withUnit(row.cell(i));
        columns.keySet().removeIf(name -> name.startsWith(ours + "@"));
        columns.put(ours, new Column(i, row.cell(i), parts == null ? "" : key(parts.group(2))));
        doubled.remove(ours);
        return;
      }
    }
    absent.add("'" + theirs + "'");
  }

  private static @Nullable Matcher withUnit(String title) {
    return title.length() > 100
        ? null
        : Stream.of(BRACKETED_UNIT, TRAILING_UNIT)
            .map(form -> form.matcher(title))
            .filter(Matcher::matches)
            .findFirst()
            .orElse(null);
  }

  private static Map<String, List<Meaning>> meanings() {
    Map<String, List<Meaning>> meanings = new HashMap<>();
    try (InputStream in = requireNonNull(Header.class.getResourceAsStream("headers.csv"))) {
      new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .forEach(
              line -> {
                String[] names = line.split(",", -1);
                for (int rank = 1; rank < names.length; rank++) {
                  meanings
                      .computeIfAbsent(key(names[rank]), first -> new ArrayList<>())
                      .add(new Meaning(names[0], rank));
                }
              });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return meanings;
  }
}
