package dev.skymargin.connectors.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.InputTopic;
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
import java.util.Set;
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

  private static final Map<String, Meaning> MEANINGS = meanings();
  private static final Pattern BRACKETED_UNIT = Pattern.compile("(.+?)\\s*[(\\[](.*)[)\\]]");
  private static final Pattern TRAILING_UNIT =
      Pattern.compile(
          "(?i)(.+?)[\\s_./-]*(utc|gmt|local|kgs?|tonnes|lbs?|kts?|knots|km/?h|nm|km|ft|feet|(?<=[\\s_./-])(?:z|lt|t|m))");

  private final Row row;
  private final Set<String> constants;
  private final Map<String, Column> columns = new TreeMap<>();
  private final List<String> absent = new ArrayList<>();
  private final SortedSet<String> doubled = new TreeSet<>();

  Header(Row row, ReadingRules rules) {
    this.row = row;
    constants = rules.values().keySet();
    Map<String, Integer> ranks = new HashMap<>();
    Set<String> taken =
        rules.columns().values().stream().map(Header::key).collect(Collectors.toSet());
    for (int i = 0; i < row.cells().size(); i++) {
      String title = row.cell(i);
      Matcher parts = withUnit(title);
      Meaning meaning = MEANINGS.get(key(title));
      String unit = "";
      if (meaning == null && parts != null) {
        meaning = MEANINGS.get(key(parts.group(1)));
        unit = key(parts.group(2));
      }
      if (meaning == null || taken.contains(key(title))) {
        continue;
      }
      // Of a time given twice, the one in UTC needs no setting to be right.
      int rank = 2 * meaning.rank + (unit.equals("utc") ? 0 : 1);
      int best = ranks.getOrDefault(meaning.column, Integer.MAX_VALUE);
      if (rank < best) {
        ranks.put(meaning.column, rank);
        columns.put(meaning.column, new Column(i, title, unit));
        doubled.remove(meaning.column);
      } else if (rank == best) {
        doubled.add(meaning.column);
      }
    }
    rules.columns().forEach(this::choose);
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
    if (hasOperation() && has("from", "to", "count")) {
      return InputTopic.MOVEMENT_COUNTS;
    }
    if (!hasTime()) {
      return null;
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
    if (has("icao24", "latitude")) {
      return "it holds surveillance positions, which no monitor reads; give movements or position"
          + " reports";
    }
    List<String> needs;
    if (has("fix") || has("level")) {
      needs = List.of("time", "callsign", "fix", "level");
    } else if (has("deviation_nm")) {
      needs = List.of("time", "callsign", "route");
    } else if (has("category") && !hasOperation() && !has("runway")) {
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
    return "the header on line "
        + row.line()
        + " has no column for "
        + missing
        + "\nName it in the site, as in files: [{columns: {"
        + missing.split(",", 2)[0]
        + ": THEIR_HEADER}}], or give one value for all rows under values:";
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

  private static Map<String, Meaning> meanings() {
    Map<String, Meaning> meanings = new HashMap<>();
    try (InputStream in = requireNonNull(Header.class.getResourceAsStream("headers.csv"))) {
      new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .forEach(
              line -> {
                String[] names = line.split(",", -1);
                for (int rank = 1; rank < names.length; rank++) {
                  meanings.put(key(names[rank]), new Meaning(names[0], rank));
                }
              });
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return meanings;
  }
}
