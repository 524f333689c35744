package dev.skymargin.connectors.files;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.skymargin.connectors.surveillance.Radar;
import dev.skymargin.schemas.InputTopic;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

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
    List<Rule> files,
    String siteKind,
    List<InputTopic> kinds) {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY)
          .defaultSetterInfo(JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY))
          .build();

  /** For the files whose name fits the pattern {@code match}. What is absent is empty. */
  public record Rule(
      String match,
      Map<String, String> columns,
      Map<String, String> values,
      Map<String, Map<String, String>> rename,
      String dateOrder,
      String timeZone,
      List<Radar> radar) {
    boolean appliesTo(String fileName) {
      return match.isEmpty()
          || Pattern.compile(
                  Pattern.quote(match.strip()).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"),
                  Pattern.CASE_INSENSITIVE)
              .matcher(fileName)
              .matches();
    }
  }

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
        files.isNull() ? List.of() : List.of(JSON.convertValue(files, Rule[].class)),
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
      SiteRules rules = JSON.readValue(json, SiteRules.class);
      rules.forFile("");
      rules.files.stream().map(Rule::timeZone).filter(zone -> !zone.isEmpty()).forEach(ZoneId::of);
      return rules;
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(e.getOriginalMessage(), e);
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  public String toJson() {
    return JSON.valueToTree(this).toString();
  }

  /** Where several rules match, the later one wins. */
  public ReadingRules forFile(String fileName) {
    Map<String, String> columns = new TreeMap<>();
    Map<String, String> values = new TreeMap<>();
    Map<String, Map<String, String>> rename = new TreeMap<>();
    Boolean dayFirst = null;
    String ownZone = "";
    List<Radar> radars = new ArrayList<>();
    for (Rule rule : files) {
      if (rule.appliesTo(fileName)) {
        columns.putAll(rule.columns);
        values.putAll(rule.values);
        rename.putAll(rule.rename);
        dayFirst =
            rule.dateOrder.isEmpty() ? dayFirst : Boolean.valueOf(rule.dateOrder.equals("dmy"));
        ownZone = rule.timeZone.isEmpty() ? ownZone : rule.timeZone;
        radars.addAll(rule.radar);
      }
    }
    String zone = ownZone.isEmpty() ? timeZone : ownZone;
    return new ReadingRules(
        zone.isEmpty() ? ZoneOffset.UTC : ZoneId.of(zone),
        !ownZone.isEmpty(),
        defaults,
        columns,
        values,
        rename,
        dayFirst,
        known,
        radars,
        siteKind,
        kinds);
  }
}
