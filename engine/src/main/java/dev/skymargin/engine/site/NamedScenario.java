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
        options.get("growth").isPresent() ? texts(options.get("growth")) : List.of("0%"),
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

  /** Such as "growth 4%; years 10; close 09". */
  public String options() {
    return Stream.of(
            option("growth", growth),
            "years " + years,
            option("step", steps),
            option("only", only),
            option("set", edits),
            option("change", changes),
            option("close", closed))
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining("; "));
  }

  private static String option(String key, List<String> values) {
    return values.isEmpty() ? "" : key + " " + String.join(", ", values);
  }

  private static String yaml(Setting value) {
    JsonNode json = value.toJson();
    return json.isTextual() && json.asText().matches("[\\w.+-]+") ? json.asText() : json.toString();
  }

  private static List<String> texts(Setting list) {
    return list.items(0, 100).stream().map(Setting::text).toList();
  }
}
