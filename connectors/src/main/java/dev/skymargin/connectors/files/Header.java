package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.InputTopic;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which of a row's cells name our columns, by their titles and the values under them. A column that
 * holds one operation's value alone is named as in {@code time@landing}.
 */
final class Header {
  /** OpenSky's tables name no units, and are metric. */
  private static final Map<String, String> OPENSKY_UNITS =
      Map.of("altitude", "m", "geoaltitude", "m", "groundspeed", "ms", "vertical_rate", "ms");

  /** Where a file cannot do without one of these, it stays, and its odd values cost their rows. */
  private static final Set<String> NEEDED =
      Set.of(
          "time", "date", "from", "to", "operation", "count", "expected", "level", "deviation_nm");

  /** These may stand over times, counts or airports. */
  private static final Pattern BARE_OPERATION =
      Pattern.compile("arr|arrival|dep|departure|landing|takeoff");

  private final Row row;
  private final Sample sample;
  private final ReadingRules rules;
  private final SortedMap<String, Column> columns = new TreeMap<>();
  private final List<String> absent = new ArrayList<>();
  private final SortedSet<String> doubled = new TreeSet<>();
  private final List<Titles.Meaning> misnomers = new ArrayList<>();
  private final boolean ofHeights;

  Header(Row row, Sample sample, ReadingRules rules) {
    this(row, sample, rules, Set.of());
  }

  private Header(Row row, Sample sample, ReadingRules rules, Set<String> kept) {
    this.row = row;
    this.sample = sample;
    this.rules = rules;
    Map<String, Column> named = new TreeMap<>();
    rules
        .columns()
        .forEach((ours, theirs) -> find(theirs).ifPresent(column -> named.put(ours, column)));
    List<Titles.Meaning> meanings =
        IntStream.range(0, row.cells().size())
            .filter(i -> named.values().stream().noneMatch(column -> column.index() == i))
            .boxed()
            .flatMap(i -> Titles.meanings(i, row.cell(i)).stream())
            .sorted(
                Comparator.comparing((Titles.Meaning each) -> !namesOurAirport(each))
                    .thenComparing(Titles.Meaning::rank))
            .toList();
    boolean namesFlights =
        meanings.stream().anyMatch(each -> each.ours().matches("callsign.*|registration"));
    Map<String, Integer> ranks = new HashMap<>();
    for (Titles.Meaning meaning : meanings) {
      if (!holds(meaning, namesFlights)) {
        misnomers.add(meaning);
      } else if (columns.putIfAbsent(meaning.ours(), meaning.column()) == null) {
        ranks.put(meaning.ours(), meaning.rank());
      } else if (Objects.equals(ranks.get(meaning.ours()), meaning.rank())) {
        doubled.add(meaning.ours());
      } else if (meaning.ours().startsWith("time@")
          && !Titles.key(meaning.column().title()).matches("(arrival|departure)time.*")) {
        columns.putIfAbsent(meaning.ours().replace("time", "block"), meaning.column());
      }
    }
    for (Titles.Meaning misnomer : misnomers) {
      if (misnomer.ours().equals("type")
          && sample.mostly(misnomer.column(), Words::isOperation)
          && (!hasSides() || sample.mostly(misnomer.column(), value -> value.length() > 1))) {
        columns.putIfAbsent("operation", misnomer.column());
      } else if (kept.contains(field(misnomer.ours()))
          && !columns.containsValue(misnomer.column())) {
        columns.putIfAbsent(misnomer.ours(), misnomer.column());
      }
    }
    setAsideSharedId();
    boolean hasOperation = has("operation") || named.containsKey("operation");
    named.forEach((ours, column) -> choose(ours, column, hasOperation));
    useBlockTimes();
    ofHeights =
        rules.takes(InputTopic.HEIGHT_DEVIATIONS)
            && (has("route") || !has("airport@takeoff", "airport@landing"))
            && DeviationForms.isOfHeights(columns, this::has, rules);
    if (ofHeights || has("deviation_nm")) {
      DeviationForms.complete(columns, ofHeights);
    }
    if (has("latitude", "longitude")) {
      completePositions();
    }
  }

  /** The same, with those columns back that plainly hold something else but cannot be spared. */
  Header lenient() {
    return new Header(row, sample, rules, NEEDED);
  }

  /** The same, as a site of any kind would read it. */
  Header atAnySite() {
    return new Header(row, sample, rules.forAnyKind());
  }

  /** {@code time} for {@code time@landing}. */
  static String field(String ours) {
    return ours.split("@", 2)[0];
  }

  Row row() {
    return row;
  }

  Sample sample() {
    return sample;
  }

  ReadingRules rules() {
    return rules;
  }

  SortedMap<String, Column> columns() {
    return Collections.unmodifiableSortedMap(columns);
  }

  @Nullable Column get(String ours) {
    return columns.get(ours);
  }

  /** Whether the file has all of them, or the site gives a value for every row. */
  boolean has(String... names) {
    for (String name : names) {
      if (!columns.containsKey(name) && !rules.values().containsKey(name)) {
        return false;
      }
    }
    return true;
  }

  /** Whether either operation has a column of its own for a field. */
  boolean hasSided(String field) {
    return has(field + "@takeoff") || has(field + "@landing");
  }

  boolean isOfHeights() {
    return ofHeights;
  }

  /** The titles that the site names and the row lacks. */
  List<String> absent() {
    return absent;
  }

  /** Our columns that two of the file's mean equally well. */
  SortedSet<String> doubled() {
    return doubled;
  }

  /** The columns that have one of our names and plainly hold something else. */
  List<Titles.Meaning> misnomers() {
    return misnomers.stream()
        .filter(
            each ->
                columns.values().stream().noneMatch(used -> used.index() == each.column().index()))
        .filter(each -> !has(each.ours()) || columns.containsKey(each.ours()))
        .toList();
  }

  private boolean hasSides() {
    return hasSided("time")
        || hasSided("block")
        || hasSided("runway")
        || hasSided("count")
        || has("operation")
        || has("airport@takeoff", "airport@landing");
  }

  private boolean namesOurAirport(Titles.Meaning meaning) {
    return field(meaning.ours()).equals("airport")
        && sample.values(meaning.column()).stream().anyMatch(rules::isOurAirport);
  }

  private boolean holds(Titles.Meaning meaning, boolean namesFlights) {
    String field = field(meaning.ours());
    Column column = meaning.column();
    if (namesOurAirport(meaning) || rules.rename().containsKey(field)) {
      return true;
    }
    if (!field.equals("airport")
        && BARE_OPERATION.matcher(Titles.key(Titles.withoutUnit(column.title()))).matches()
        && field.equals("block")
            != (sample.hasClocks(column)
                || (namesFlights && !sample.mostly(column, value -> value.length() < 3)))) {
      return false;
    }
    // Without its counts, a table of them would pass for single movements.
    if (field.equals("count")
        && !namesFlights
        && sample.values(column).stream().anyMatch(Sample::isAmount)
        && !BARE_OPERATION.matcher(Titles.key(Titles.withoutUnit(column.title()))).matches()) {
      return true;
    }
    boolean plainName =
        Titles.meanings(0, column.title()).size() == 1 && !field.matches("airport|year|month|day");
    return (plainName
            && sample.values(column).size()
                < (field.matches("class|mtow_kg") && !namesFlights ? 2 : Sample.FEWEST_VALUES))
        || sample.mayBe(field, column, rules);
  }

  /** A time at the gate is near enough, where a log has none at the runway. */
  private void useBlockTimes() {
    Column time = columns.get("time");
    boolean needless =
        (has("time", "operation")
                && !hasSided("time")
                && (time == null || !Titles.key(time.title()).equals("hour")))
            || has("latitude")
            || !rules.takes(InputTopic.MOVEMENTS);
    for (String side : List.of("@takeoff", "@landing")) {
      if (needless) {
        columns.remove("block" + side);
      } else if (has("block" + side)
          && !has("time" + side)
          && (has("operation") || !hasRunwayTimeForOneSideOnly(side))) {
        columns.put("time" + side, requireNonNull(columns.remove("block" + side)));
      }
    }
  }

  /** An arrivals log may say when its flights left their gates elsewhere. */
  private boolean hasRunwayTimeForOneSideOnly(String side) {
    String other = side.equals("@takeoff") ? "@landing" : "@takeoff";
    return has("time" + other, "runway" + other)
        && !has("runway" + side)
        && !has("airport@takeoff", "airport@landing");
  }

  private void setAsideSharedId() {
    Column id = columns.get("id");
    List<Column> telling =
        Stream.of("operation", "callsign").map(this::get).filter(Objects::nonNull).toList();
    if (id != null && !rules.columns().containsKey("id") && sample.isSharedByOthers(id, telling)) {
      columns.remove("id");
      misnomers.add(new Titles.Meaning("id", id, 0));
    }
  }

  /** The site may add a unit that the title lacks, as in {@code alt_b (m)}. */
  private Optional<Column> find(String theirs) {
    for (String title : List.of(theirs, Titles.withoutUnit(theirs))) {
      for (int i = 0; i < row.cells().size(); i++) {
        if (Titles.key(row.cell(i)).equals(Titles.key(title))) {
          String unit = Titles.unit(title.equals(theirs) ? row.cell(i) : theirs);
          return Optional.of(new Column(i, row.cell(i), unit));
        }
      }
    }
    absent.add("'" + theirs + "'");
    return Optional.empty();
  }

  /** ORIGIN is the airport of take-offs alone, even where the site calls it the airport. */
  private void choose(String ours, Column column, boolean hasOperation) {
    String given = rules.values().getOrDefault("operation", "");
    String name =
        Titles.meanings(column.index(), column.title()).stream()
            .map(each -> each.ours().replace("block", "time"))
            .filter(each -> each.startsWith(ours + "@"))
            .filter(each -> !hasOperation || (ours.equals("airport") && each.endsWith("@" + given)))
            .findFirst()
            .orElse(ours);
    if (name.equals(ours)) {
      columns
          .keySet()
          .removeIf(each -> each.startsWith(ours + "@") && !rules.columns().containsKey(each));
      doubled.removeIf(each -> each.startsWith(ours + "@"));
    } else {
      columns.remove(ours);
    }
    columns.put(name, column);
    doubled.removeAll(List.of(name, ours));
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
        && List.of("fl", "flightlevel", "level").contains(Titles.key(altitude.title()))) {
      assumeUnit("altitude", "fl");
    }
    if (row.cells().stream()
        .map(Titles::key)
        .toList()
        .containsAll(List.of("baroaltitude", "velocity"))) {
      OPENSKY_UNITS.forEach(this::assumeUnit);
    }
  }

  private void assumeUnit(String ours, String unit) {
    columns.computeIfPresent(
        ours,
        (same, column) ->
            column.unit().isEmpty() ? new Column(column.index(), column.title(), unit) : column);
  }
}
