package dev.skymargin.engine.site;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A future that a site file names, with the options of a projection as they are written. */
public record NamedScenario(
    String name,
    List<String> growth,
    int years,
    List<String> steps,
    List<String> only,
    List<String> edits,
    List<String> changes,
    List<String> closed) {
  public static final String KEY = "scenarios";
  private static final int MOST = 10;
  private static final List<String> NO_GROWTH = List.of("0%");

  /** Those of a site file, in its order. */
  public static List<NamedScenario> allIn(Setting site) {
    if (site.get(KEY).entries().size() > MOST) {
      throw site.get(KEY).error("has over " + MOST + " scenarios");
    }
    return site.get(KEY).entries().entrySet().stream()
        .map(each -> read(each.getKey(), each.getValue()))
        .toList();
  }

  private static NamedScenario read(String name, Setting options) {
    options.only("growth", "years", "step", "only", "set", "change", "close");
    Setting set = options.get("set");
    return new NamedScenario(
        name,
        options.get("growth").isPresent() ? texts(options.get("growth")) : NO_GROWTH,
        (int) options.get("years").countOr(10, 100),
        texts(options.get("step")),
        texts(options.get("only")),
        set.isMap()
            ? set.entries().entrySet().stream()
                .map(each -> each.getKey() + "=" + yaml(each.getValue()))
                .toList()
            : texts(set),
        texts(options.get("change")),
        texts(options.get("close")));
  }

  /** Such as "traffic grows by 4% a year for 10 years; runway 09 is closed". */
  public String options() {
    String span = years == 0 ? "" : " for " + Decimals.counted(years, "year");
    return Stream.of(
            growth.equals(NO_GROWTH)
                ? "traffic does not grow" + span
                : "traffic grows by " + String.join(" or ", growth) + " a year" + span,
            clause("it changes in a step (year:change) of %s", steps),
            clause("this holds only for %s", only),
            clause("the site has %s", edits),
            clause("flows change by %s", changes),
            clause(closed.size() == 1 ? "runway %s is closed" : "runways %s are closed", closed))
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining("; "));
  }

  private static String clause(String words, List<String> values) {
    return values.isEmpty() ? "" : words.formatted(String.join(" and ", values));
  }

  private static String yaml(Setting value) {
    JsonNode json = value.toJson();
    return json.isTextual() && json.asText().matches("[\\w.+-]+") ? json.asText() : json.toString();
  }

  private static List<String> texts(Setting list) {
    return list.items(0, 100).stream().map(Setting::text).toList();
  }
}
