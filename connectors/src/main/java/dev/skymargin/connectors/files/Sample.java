package dev.skymargin.connectors.files;

import static java.util.stream.Collectors.toMap;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The first rows under a header, which show what a column holds. */
record Sample(List<Row> rows) {
  /** Fewer odd values may be slips, which cost their rows. */
  static final int FEWEST_VALUES = 3;

  private static final int ROWS = 300;
  private static final int MOST_CHARS = 8 << 20;
  private static final double PLAINLY = 0.8;
  private static final Map<String, String> SHAPES =
      Words.lines("shapes.csv").stream()
          .map(line -> line.split(",", 2))
          .collect(toMap(cells -> cells[0], cells -> cells[1]));
  private static final Pattern NO_AIRCRAFT_TYPE =
      Pattern.compile(
          "(?i)scheduled|non.?scheduled|charter|passenger|pax|cargo|freight|domestic|international|[iv]fr|commercial|private|military|[a-z]|(adsb|adsr|tisb|mode)_.*|mlat");
  private static final Pattern AMOUNT =
      Pattern.compile("[-+]?\\d[\\d\\h.,'\u2019]*([eE][-+]?\\d+)?");
  private static final Pattern CLOCK = Pattern.compile(".{0,30}\\d:\\d\\d.{0,30}|0\\d{3}");
  private static final Pattern MIDNIGHT =
      Pattern.compile(".*[T ](00:00(:00(\\.0+)?)?Z?|12:00(:00)? AM)");

  static Sample of(Consumer<Predicate<Row>> scan) {
    List<Row> rows = new ArrayList<>();
    long[] chars = {0};
    scan.accept(
        row -> {
          chars[0] += row.cells().stream().mapToLong(cell -> 16 + cell.length()).sum();
          return rows.add(row) && rows.size() < ROWS && chars[0] < MOST_CHARS;
        });
    // Footers say nothing of a column.
    return new Sample(
        rows.stream().filter(row -> !row.isBlankFrom(1) || rows.get(0).isBlankFrom(1)).toList());
  }

  /** Those that are not nothing. */
  List<String> values(Column column) {
    return rows.stream()
        .map(row -> row.cell(column.index()))
        .filter(value -> !Words.isNothing(value))
        .toList();
  }

  /** False if it has no value. */
  boolean mostly(Column column, Predicate<String> test) {
    List<String> values = values(column);
    long misses = values.size() - (long) Math.ceil(PLAINLY * values.size());
    return !values.isEmpty()
        && values.stream().filter(test.negate()).limit(misses + 1).count() <= misses;
  }

  boolean any(Column column, Predicate<String> test) {
    return values(column).stream().distinct().anyMatch(test);
  }

  boolean varies(Column column) {
    return Set.copyOf(values(column)).size() > 1;
  }

  /** A date's midnight is none. */
  static boolean hasClock(String value) {
    return CLOCK.matcher(value).matches() && !MIDNIGHT.matcher(value).matches();
  }

  static boolean isAmount(String value) {
    return AMOUNT.matcher(value).matches();
  }

  /** An id that other flights share, such as an aircraft's, would make one movement of many. */
  boolean isSharedByOthers(Column id, List<Column> telling) {
    Map<String, List<String>> seen = new HashMap<>();
    int clashes = 0;
    for (Row row : rows) {
      List<String> movement = telling.stream().map(column -> row.cell(column.index())).toList();
      List<String> earlier =
          Words.isNothing(row.cell(id.index())) ? null : seen.put(row.cell(id.index()), movement);
      clashes += earlier != null && !earlier.equals(movement) ? 1 : 0;
    }
    return clashes >= Math.max(2 * FEWEST_VALUES, rows.size() / 5);
  }

  /** Whether the values do not belie a title that we know. */
  boolean mayBe(String ours, Column column, ReadingRules rules) {
    List<String> known = rules.known(ours);
    return !mostly(
        column,
        value ->
            known.stream().noneMatch(value::equalsIgnoreCase) && !fits(ours, column, value, known));
  }

  /** Whether the values by themselves suggest one of our columns. */
  boolean looksLike(String ours, Column column, ReadingRules rules) {
    Predicate<String> shape = Pattern.compile(SHAPES.getOrDefault(ours, "")).asMatchPredicate();
    return switch (ours) {
      case "time" ->
          any(column, Sample::hasClock)
              && mostly(column, value -> Times.looksLikeOne(value) || Times.isTimeOfDay(value));
      case "date", "expires" ->
          !any(column, Sample::hasClock)
              && mostly(
                  column,
                  value ->
                      Times.looksLikeOne(value) || (value.length() > 4 && Periods.isNamed(value)));
      case "airport" -> any(column, rules::isOurAirport);
      case "runway" -> mostly(column, shape.or(rules.known(ours)::contains));
      case "category" -> mostly(column, value -> Words.category(value) != null);
      case "year", "month" -> mostly(column, value -> fits(ours, column, value, List.of()));
      default -> mostly(column, shape);
    };
  }

  private static boolean fits(String ours, Column column, String value, List<String> known) {
    boolean hasDigit = value.chars().anyMatch(Character::isDigit);
    String plain = Words.withoutDecimals(value);
    return switch (ours) {
      case "operation" -> Words.isOperation(value);
      case "action" -> Words.is("=register", value) || Words.is("=withdraw", value);
      case "cargo", "cancelled", "diverted", "onground" ->
          Words.is("=true", value) || Words.is("=false", value);
      case "class" -> known.isEmpty();
      case "type" ->
          !Words.isOperation(value)
              && !NO_AIRCRAFT_TYPE.matcher(value).matches()
              && !Words.has(value, "movement", "payload");
      case "runway" -> hasDigit || value.length() <= 2 || Spellings.isHelipad(value);
      // An aircraft's address, its type and its airline have ICAO codes too.
      case "airport" ->
          Titles.key(column.title()).matches("icao(code)?")
              ? value.matches("[A-Za-z]{4}")
              : value.chars().anyMatch(Character::isLetter) && !Times.looksLikeOne(value);
      // A Mach number.
      case "speed" -> hasDigit && !value.matches("(?i)M\\d+|M?0?[.,]\\d+");
      case "altitude", "geoaltitude", "groundspeed", "track", "vertical_rate" ->
          hasDigit || Words.isGround(value) || Words.isNoNumber(value);
      case "position" -> Records.POSITION.matcher(value).matches();
      case "count" -> isAmount(value);
      // A class of mass, such as 2-5 t, is none.
      case "mtow_kg" -> isAmount(value.replaceFirst(" ?[A-Za-z]{1,6}$", ""));
      case "year" -> plain.matches("(19|20)\\d\\d");
      case "month" -> Words.month(value) > 0;
      case "day", "minute" -> plain.matches("\\d\\d?");
      case "date", "period", "from", "to" ->
          hasDigit && plain.length() >= 4 && !value.matches("[A-Z][A-Z\\d]{3}");
      case "time",
          "hour",
          "block",
          "position_time",
          "scheduled",
          "expires",
          "expected",
          "level",
          "deviation_nm" ->
          hasDigit;
      default -> true;
    };
  }
}
