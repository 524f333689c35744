package dev.skymargin.connectors.files;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the columns that have one of our names and plainly hold something else, from the first
 * rows.
 */
final class Misnomers {
  private static final int SAMPLE_ROWS = 200;

  /** Fewer odd values may be slips, which cost their rows. */
  private static final int FEWEST_VALUES = 3;

  private static final double PLAINLY = 0.8;
  private static final Pattern NO_AIRCRAFT_TYPE =
      Pattern.compile(
          "(?i)scheduled|non.?scheduled|charter|passenger|pax|cargo|freight|domestic|international|[iv]fr|commercial|private|military|[a-z]|(adsb|adsr|tisb|mode)_.*|mlat");

  private Misnomers() {}

  /**
   * The same header without them. A column that the records need stays, unless another takes its
   * place.
   */
  static Header setAside(Table table, Header first, ReadingRules rules) {
    List<Row> sample = first.size() == 0 ? List.of() : sample(table, first);
    Header header = first;
    Set<List<Object>> tried = new HashSet<>();
    for (boolean changed = true; changed; ) {
      changed = false;
      for (Map.Entry<String, Column> entry : header.guessed().entrySet()) {
        String ours = entry.getKey().split("@", 2)[0];
        Column column = entry.getValue();
        List<String> values = values(sample, column);
        if (!tried.add(List.of(ours, column))
            || values.size() < FEWEST_VALUES
            || rules.rename().containsKey(ours)
            || !header.uses(ours)) {
          continue;
        }
        Header other = header;
        if (ours.equals("type")
            && mostly(values, Words::isOperation)
            && header.get("operation") == null
            && (header.kind() == null || mostly(values, value -> value.length() > 1))) {
          other = header.withOperationIn(column);
        } else if (ours.equals("id")
            ? isSharedByOthers(sample, header, column)
            : mostly(values, value -> !fits(ours, value, rules))) {
          other = header.without(entry.getKey(), values.get(0));
        }
        if (!other.equals(header)
            && (header.kind() == null
                || other.kind() == header.kind()
                || (ours.equals("operation") && other.kind() != null))) {
          header = other;
          changed = true;
          break;
        }
      }
    }
    return header.kind() == null ? first : header;
  }

  private static List<Row> sample(Table table, Header header) {
    List<Row> rows = new ArrayList<>();
    try {
      table.read(
          row -> row.line() <= header.row().line() || (rows.add(row) && rows.size() < SAMPLE_ROWS));
    } catch (FileException e) {
      // The reading proper meets it again, and reports it.
      return rows;
    }
    return rows;
  }

  private static List<String> values(List<Row> sample, Column column) {
    return sample.stream()
        .map(row -> row.cell(column.index()))
        .filter(value -> !Words.isNothing(value))
        .toList();
  }

  private static boolean mostly(List<String> values, Predicate<String> test) {
    return values.stream().filter(test).count() >= PLAINLY * values.size();
  }

  private static boolean fits(String ours, String value, ReadingRules rules) {
    boolean hasDigit = value.chars().anyMatch(Character::isDigit);
    List<String> known = rules.known().getOrDefault(ours, List.of());
    if (known.stream().anyMatch(value::equalsIgnoreCase)) {
      return true;
    }
    return switch (ours) {
      case "operation" -> Words.isOperation(value);
      case "action" -> Words.isAction(value);
      case "cargo", "cancelled", "onground" -> Words.isFlag(value);
      case "class" -> known.isEmpty();
      case "type" -> !Words.isOperation(value) && !NO_AIRCRAFT_TYPE.matcher(value).matches();
      case "runway" -> hasDigit || value.length() <= 2;

      // A Mach number.
      case "speed" -> hasDigit && !value.matches("(?i)M\\d+|M?0?[.,]\\d+");
      case "altitude", "geoaltitude" ->
          hasDigit || Words.isGround(value) || Words.isNoNumber(value);
      case "groundspeed", "track", "vertical_rate" -> hasDigit || Words.isNoNumber(value);
      case "time",
          "position_time",
          "date",
          "from",
          "to",
          "expires",
          "count",
          "expected",
          "mtow_kg",
          "level",
          "deviation_nm" ->
          hasDigit;
      default -> true;
    };
  }

  /** An id that other flights share, such as an aircraft's, would make one movement of many. */
  private static boolean isSharedByOthers(List<Row> sample, Header header, Column id) {
    List<Column> telling =
        Stream.of("operation", "callsign").map(header::get).filter(Objects::nonNull).toList();
    Map<String, List<String>> seen = new HashMap<>();
    int clashes = 0;
    for (Row row : sample) {
      List<String> movement = telling.stream().map(column -> row.cell(column.index())).toList();
      List<String> earlier =
          Words.isNothing(row.cell(id.index())) ? null : seen.put(row.cell(id.index()), movement);
      clashes += earlier != null && !earlier.equals(movement) ? 1 : 0;
    }
    return clashes >= Math.max(2 * FEWEST_VALUES, sample.size() / 5);
  }
}
