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
  private FileRules() {}

  public static JsonNode read(Setting files) {
    files.items(0, 100).forEach(FileRules::check);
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

  private static void check(Setting rule) {
    rule.only("match", "columns", "values", "rename", "dateOrder", "timeZone", "radar");
    SortedSet<String> ours =
        new TreeSet<>(
            List.of("date", "period", "year", "month", "day", "status", "diverted", "carrier"));
    for (String sided : List.of("time", "date", "airport", "runway", "callsign", "count")) {
      ours.addAll(List.of(sided + "@takeoff", sided + "@landing"));
    }
    for (InputTopic input : InputTopic.values()) {
      AvroBytes.schemaOf(input.type()).getFields().forEach(field -> ours.add(field.name()));
    }
    Stream.concat(
            Stream.of(rule.get("columns").only(ours), rule.get("values").only(ours)),
            rule.get("rename").only(ours).entries().values().stream())
        .forEach(pairs -> pairs.entries().values().forEach(Setting::text));
    if (rule.get("match").isPresent()) {
      rule.get("match").text();
    }
    if (rule.get("dateOrder").isPresent()) {
      rule.get("dateOrder").oneOf(List.of("dmy", "mdy"));
    }
    zone(rule.get("timeZone"));
    checkRadars(rule.get("radar"));
  }
}
