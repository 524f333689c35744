package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a site says about one file. {@code entries} are those of its {@code files:} that match. */
public record ReadingRules(SiteRules site, String fileName, List<Plan> entries) {
  /** What they say of one table, such as "sheet May table 1", or with "" of the whole file. */
  Plan stated(String part) {
    return Plan.merged(
        entries.stream()
            .filter(plan -> plan.part.isEmpty() || (part + " ").startsWith(plan.part + " "))
            .toList());
  }

  /** For times without an offset. */
  public ZoneId zone() {
    return zone(stated(""));
  }

  ZoneId zone(Plan plan) {
    String zone = plan.timeZone.isEmpty() ? site.timeZone() : plan.timeZone;
    return zone.isEmpty() ? ZoneOffset.UTC : ZoneId.of(zone);
  }

  boolean takes(InputTopic kind) {
    return site.kinds().isEmpty() || site.kinds().contains(kind);
  }

  ReadingRules forAnyKind() {
    return new ReadingRules(
        new SiteRules(site.timeZone(), site.defaults(), site.known(), List.of(), "", List.of()),
        fileName,
        entries);
  }

  /** The values that the site knows for one of our columns. */
  List<String> known(String ours) {
    return site.known().getOrDefault(ours, List.of());
  }

  /** The site's code that a text is, or holds as ES_LEMD does. Null if there is none. */
  @Nullable String ourAirport(String text) {
    for (String code : known("airport")) {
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
}
