package dev.skymargin.connectors.files;

import dev.skymargin.connectors.surveillance.Radar;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a site says about one file.
 *
 * @param zone for times without an offset
 * @param defaults our column to its value where a row has none
 * @param columns our column to theirs
 * @param values our column to its value in every row
 * @param rename for our column, their value to ours
 * @param dayFirst how to read 05/01/2026 if the file does not settle it, or null
 * @param known for our column, the values that the site knows
 * @param radars where those stand whose plots the file may hold
 */
public record ReadingRules(
    ZoneId zone,
    Map<String, String> defaults,
    Map<String, String> columns,
    Map<String, String> values,
    Map<String, Map<String, String>> rename,
    @Nullable Boolean dayFirst,
    Map<String, List<String>> known,
    List<Radar> radars) {}
