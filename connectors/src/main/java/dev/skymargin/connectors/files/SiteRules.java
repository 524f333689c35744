package dev.skymargin.connectors.files;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.schemas.InputTopic;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;

/**
 * What a site says about all its files. As JSON it is the drop folder's setting {@code reading}.
 *
 * @param defaults our column to its value where a row has none
 * @param known for our column, the values that the site knows
 * @param files as in the site file
 * @param siteKind such as airport
 * @param kinds the kinds of record that it takes, or none for all
 */
public record SiteRules(
    String timeZone,
    Map<String, String> defaults,
    Map<String, List<String>> known,
    List<Plan> files,
    String siteKind,
    List<InputTopic> kinds) {
  /** {@code files} is the site's key of that name. */
  public static SiteRules of(
      ZoneId zone,
      Map<String, String> defaults,
      Map<String, List<String>> known,
      JsonNode files,
      String siteKind,
      List<InputTopic> kinds) {
    return new SiteRules(
        zone.getId(),
        defaults,
        known,
        files.isNull() ? List.of() : List.of(Plan.JSON.convertValue(files, Plan[].class)),
        siteKind,
        kinds);
  }

  /**
   * Reads what {@link #toJson} writes, or any part of it.
   *
   * @throws IllegalArgumentException if the text is not of this form
   */
  public static SiteRules parse(String json) {
    try {
      SiteRules rules = Plan.JSON.readValue(json, SiteRules.class);
      rules.forFile("").zone();
      rules.files.stream()
          .map(plan -> plan.timeZone)
          .filter(zone -> !zone.isEmpty())
          .forEach(ZoneId::of);
      return rules;
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(e.getOriginalMessage(), e);
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  public String toJson() {
    return Plan.JSON.valueToTree(this).toString();
  }

  public ReadingRules forFile(String fileName) {
    return new ReadingRules(
        this, fileName, files.stream().filter(plan -> plan.appliesTo(fileName)).toList());
  }
}
