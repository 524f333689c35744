package dev.skymargin.connectors.files;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import dev.skymargin.schemas.InputTopic;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * What a site says about its files. As JSON it is the drop folder's setting {@code reading}.
 *
 * @param defaults our column to its value where a row has none
 * @param known for our column, the values that the site knows
 * @param files as in the site file
 * @param siteKind such as airport
 * @param kinds the kinds of record that it takes, or none for all
 * @param fileName the one file that they are narrowed to, or nothing
 */
public record SiteRules(
    String timeZone,
    Map<String, String> defaults,
    Map<String, List<String>> known,
    List<Plan> files,
    String siteKind,
    List<InputTopic> kinds,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) String fileName) {

  /**
   * Reads what {@link #toJson} writes, or any part of it.
   *
   * @throws IllegalArgumentException if the text is not of this form
   */
  public static SiteRules parse(String json) {
    try {
      SiteRules rules = Plan.JSON.readValue(json, SiteRules.class);
      rules.zone(new Plan());
      rules.files.forEach(rules::zone);
      return rules;
    } catch (JsonProcessingException | DateTimeException e) {
      throw new IllegalArgumentException(StringUtils.substringBefore(e.getMessage(), "\n"), e);
    }
  }

  public String toJson() {
    return Plan.JSON.valueToTree(this).toString();
  }

  public SiteRules forFile(String name) {
    List<Plan> entries = files.stream().filter(plan -> plan.appliesTo(name)).toList();
    return new SiteRules(timeZone, defaults, known, entries, siteKind, kinds, name);
  }

  SiteRules forAnyKind() {
    return new SiteRules(timeZone, defaults, known, files, "", List.of(), fileName);
  }

  /** What they say of one table, such as "sheet May table 1", or with "" of the whole file. */
  Plan stated(String part) {
    Predicate<Plan> applies = its -> its.part.isEmpty() || (part + " ").startsWith(its.part + " ");
    return Plan.merged(files.stream().filter(applies).toList());
  }

  /** For times without an offset. */
  public ZoneId zone() {
    return zone(stated(""));
  }

  ZoneId zone(Plan plan) {
    String zone = plan.timeZone.isEmpty() ? timeZone : plan.timeZone;
    return zone.isEmpty() ? ZoneOffset.UTC : ZoneId.of(zone);
  }

  boolean takes(InputTopic kind) {
    return kinds.isEmpty() || kinds.contains(kind);
  }

  public List<String> known(String ours) {
    return known.getOrDefault(ours, List.of());
  }

  boolean knows(String ours, String value) {
    return known(ours).stream().anyMatch(value::equalsIgnoreCase);
  }

  /** The site's code that a text is, or holds as ES_LEMD does. Null if there is none. */
  @Nullable String ourAirport(String text) {
    List<String> codes = known("airport");
    for (int i = 0; i < codes.size(); i++) {
      String code = codes.get(i);
      if (code.equalsIgnoreCase(text)
          || (text.contains(code) && List.of(text.split("[\\W_]", -1)).contains(code))) {
        return code;
      }
    }
    return null;
  }

  boolean isOurAirport(String text) {
    return ourAirport(text) != null;
  }

  /** With no site, every airport's rows are read. */
  boolean mayBeOurAirport(String text) {
    return known("airport").isEmpty() || isOurAirport(text);
  }

  /** The airport of a movement or a count that is not the site's, or null. */
  public @Nullable String otherAirportOf(SpecificRecord record) {
    Schema.Field field = record.getSchema().getField("airport");
    String code = field == null ? null : (String) record.get(field.pos());
    return code == null || mayBeOurAirport(code) ? null : code;
  }

  /** An airport has one ICAO and one IATA code, so one of another length may be the site's too. */
  public boolean mayBeAnotherName(String code) {
    return known("airport").stream().noneMatch(own -> own.length() == code.length());
  }
}
