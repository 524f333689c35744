package dev.skymargin.engine.site;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.serde.AvroBytes;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Checks a site's {@code files:}, which says how to read them. The readers take it as JSON. */
public final class FileRules {
  private static final int MOST_ITEMS = 10_000;
  private static final List<String> KEYS =
      words(
          "match part kind separator header across columns values rename where except fillDown"
              + " ignore turnRounds midnightCancels period yearStarts dateOrder decimal order"
              + " timeZone radar");
  private static final List<String> BESIDE_FIELDS =
      words(
          "date period year quarter month week day hour minute band scheduled elapsed status"
              + " diverted carrier landings position position_time");
  private static final List<String> SIDED =
      words("time date block scheduled status airport runway callsign count");

  private FileRules() {}

  public static JsonNode read(Setting files, SiteSource source) {
    for (Setting rule : files.items(0, 100)) {
      check(rule);
      // A monitor reads no file, so its Java need not know their zones.
      if (!source.isStored() || source.rules().old().useJavasTimeZones()) {
        zone(rule.get("timeZone"));
      }
    }
    return files.toJson();
  }

  /** One radar's position, or a list of them. */
  public static void checkRadars(Setting radars) {
    List<Setting> all = radars.items(0, 100);
    for (Setting radar : all) {
      radar.only("lat", "lon", "elevationFt", "source").position();
      radar.get("elevationFt").optionalNumber(-1500, 20_000);
      Setting source = radar.get("source");
      if ((source.isPresent() || all.size() > 1)
          && !source.text().matches("(0|[1-9]\\d{0,2})/(0|[1-9]\\d{0,2})")) {
        throw source.error("write the radar's SAC and SIC like 20/129");
      }
    }
  }

  /** UTC where the setting is absent. */
  public static ZoneId zone(Setting timeZone) {
    try {
      return timeZone.isPresent() ? ZoneId.of(timeZone.text()) : ZoneOffset.UTC;
    } catch (DateTimeException e) {
      throw timeZone.error(
          "'" + timeZone.text() + "' is not a time zone like UTC, +08:00 or Europe/Paris");
    }
  }

  /** All that a plan may read from a column. */
  public static SortedSet<String> ourColumns() {
    SortedSet<String> ours = new TreeSet<>(BESIDE_FIELDS);
    for (String sided : SIDED) {
      ours.addAll(List.of(sided + "@takeoff", sided + "@landing"));
    }
    for (InputTopic input : InputTopic.all()) {
      AvroBytes.schemaOf(input.type()).getFields().forEach(field -> ours.add(field.name()));
    }
    return ours;
  }

  private static void check(Setting rule) {
    rule.only(KEYS);
    SortedSet<String> ours = ourColumns();
    List<String> kinds = InputTopic.all().stream().map(InputTopic::label).toList();
    rule.get("columns")
        .only(ours)
        .entries()
        .forEach(
            (name, theirs) ->
                theirs
                    .items(1, name.matches("count.*|expected") ? MOST_ITEMS : 1)
                    .forEach(Setting::text));
    Stream.concat(
            Stream.of(rule.get("values").only(ours)),
            rule.get("rename").only(ours).entries().values().stream())
        .forEach(pairs -> pairs.entries().values().forEach(Setting::text));
    rule.entries()
        .forEach(
            (key, value) -> {
              switch (key) {
                case "match", "part" -> value.text();
                case "kind" -> value.oneOf(kinds);
                case "separator" -> value.oneOf(List.of(",", ";", "|", "tab"));
                case "dateOrder" -> value.oneOf(List.of("dmy", "mdy"));
                case "decimal" -> value.oneOf(List.of("point", "comma"));
                case "order" -> value.oneOf(List.of("asWritten", "newestFirst", "shuffled"));
                case "across", "turnRounds", "midnightCancels" ->
                    value.oneOf(List.of("true", "false"));
                case "fillDown", "ignore" -> value.items(0, MOST_ITEMS).forEach(Setting::text);
                case "where", "except" -> value.entries().values().forEach(FileRules::checkValues);
                case "header" ->
                    value
                        .items(1, 2)
                        .forEach(line -> require(line, "[1-9]\\d{0,3}", "a line's number"));
                case "yearStarts" -> require(value, "[1-9]|1[0-2]", "the number of a month");
                case "period" ->
                    require(
                        value,
                        "[1-9]\\d{0,3}(min|h|d|w|mo|y)",
                        "a length like 15min, 1h, 1d, 1w, 1mo or 1y");
                default -> {}
              }
            });
    checkRadars(rule.get("radar"));
  }

  /** A value may be empty, for the rows that have none. */
  private static void checkValues(Setting values) {
    for (Setting value : values.items(1, MOST_ITEMS)) {
      if (!value.toJson().isTextual()) {
        throw value.error("needs a value of that column, or a list of them");
      }
    }
  }

  private static void require(Setting value, String pattern, String what) {
    if (!value.text().matches(pattern)) {
      throw value.error("'" + value.text() + "' is not " + what);
    }
  }

  private static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }
}
