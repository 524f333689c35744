package dev.skymargin.connectors.files;

import dev.skymargin.connectors.surveillance.Radar;
import dev.skymargin.schemas.InputTopic;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a site says about one file.
 *
 * @param zone for times without an offset
 * @param ownZone whether the zone was given for this file, and not for the whole site
 * @param defaults our column to its value where a row has none
 * @param columns our column to theirs
 * @param values our column to its value in every row
 * @param rename for our column, their value to ours
 * @param dayFirst how to read 05/01/2026 if the file does not settle it, or null
 * @param known for our column, the values that the site knows
 * @param radars where those stand whose plots the file may hold
 * @param siteKind such as airport
 * @param kinds those that the site takes, or none for all
 */
public record ReadingRules(
    ZoneId zone,
    boolean ownZone,
    Map<String, String> defaults,
    Map<String, String> columns,
    Map<String, String> values,
    Map<String, Map<String, String>> rename,
    @Nullable Boolean dayFirst,
    Map<String, List<String>> known,
    List<Radar> radars,
    String siteKind,
    List<InputTopic> kinds) {

  boolean takes(InputTopic kind) {
    return kinds.isEmpty() || kinds.contains(kind);
  }

  ReadingRules forAnyKind() {
    return new ReadingRules(
        zone, ownZone, defaults, columns, values, rename, dayFirst, known, radars, siteKind,
        List.of());
  }

  /** The site's codes. With none, every airport's rows are read. */
  List<String> airports() {
    return known.getOrDefault("airport", List.of());
  }

  boolean isOurAirport(String code) {
    for (String ours : airports()) {
      if (ours.equalsIgnoreCase(code)) {
        return true;
      }
    }
    return false;
  }
}
