package dev.skymargin.connectors.files;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The first rows under a header, which show whether a column holds what its title says. */
record Sample(List<Row> rows) {
  static final int ROWS = 200;

  /** Fewer odd values may be slips, which cost their rows. */
  static final int FEWEST_VALUES = 3;

  private static final double PLAINLY = 0.8;
  private static final Pattern NO_AIRCRAFT_TYPE =
      Pattern.compile(
          "(?i)scheduled|non.?scheduled|charter|passenger|pax|cargo|freight|domestic|international|[iv]fr|commercial|private|military|[a-z]|(adsb|adsr|tisb|mode)_.*|mlat");
  private static final Pattern AMOUNT =
      Pattern.compile("[-+]?\\d[\\d\\h\\u202f.,'\u2019]*([eE][-+]?\\d+)?");
  private static final Pattern CLOCK = Pattern.compile(".*\\d:\\d\\d.*|0\\d{3}");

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
    return !values.isEmpty() && values.stream().filter(test).count() >= PLAINLY * values.size();
  }

  boolean hasClocks(Column column) {
    return values(column).stream()
        .anyMatch(value -> value.length() < 50 && CLOCK.matcher(value).matches());
  }

  static boolean isAmount(String value) {
    return AMOUNT.matcher(value).matches();
  }

  /** Whether most values of a column are no stranger to our column. */
  boolean mayBe(String ours, Column column, ReadingRules rules) {
    List<String> known = rules.known().getOrDefault(ours, List.of());
    return !mostly(
        column,
        value ->
            known.stream().noneMatch(value::equalsIgnoreCase) && !fits(ours, column, value, known));
  }

  /**
   * An id that other flights of its day share, such as an aircraft's, would make one movement of
   * many.
   */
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

  private static boolean fits(String ours, Column column, String value, List<String> known) {
    boolean hasDigit = value.chars().anyMatch(Character::isDigit);
    boolean hasLetter = value.chars().anyMatch(Character::isLetter);
    return switch (ours) {
      case "operation" -> Words.isOperation(value);
      case "action" -> Words.isAction(value);
      case "cargo", "cancelled", "diverted", "onground" -> Words.isFlag(value);
      case "class" -> known.isEmpty();
      case "type" -> !Words.isOperation(value) && !NO_AIRCRAFT_TYPE.matcher(value).matches();
      case "runway" -> hasDigit || value.length() <= 2;
      // An aircraft's address, its type and its airline have ICAO codes too.
      case "airport" ->
          Titles.key(column.title()).matches("icao(code)?")
              ? value.matches("[A-Za-z]{4}")
              : hasLetter && !Times.looksLikeOne(value);
      // A Mach number.
      case "speed" -> hasDigit && !value.matches("(?i)M\\d+|M?0?[.,]\\d+");
      case "altitude", "geoaltitude" ->
          hasDigit || Words.isGround(value) || Words.isNoNumber(value);
      case "groundspeed", "track", "vertical_rate" -> hasDigit || Words.isNoNumber(value);
      case "count" -> isAmount(value);
      // A class of mass, such as 2-5 t, is none.
      case "mtow_kg" -> isAmount(value.replaceFirst(" ?[A-Za-z]{1,6}$", ""));
      case "year" -> Words.withoutDecimals(value).matches("(19|20)\\d\\d");
      case "month" -> Periods.month(value) > 0;
      case "day", "minute" -> Words.withoutDecimals(value).matches("\\d\\d?");
      case "date", "period", "from", "to" ->
          hasDigit
              && Words.withoutDecimals(value).length() >= 4
              && !value.matches("[A-Z][A-Z\\d]{3}");
      case "time",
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
