package dev.skymargin.app.server.report;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Packer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The values in which two versions of a site differ, under the keys that a what-if would set. */
public final class EditedValues {
  private static final String ABSENT = "not set";

  public record Value(String key, String before, String after) {}

  private EditedValues() {}

  public static List<Value> between(SiteSource before, SiteSource after) {
    Map<String, String> old = valuesOf(before);
    Map<String, String> now = valuesOf(after);
    return Stream.concat(now.keySet().stream(), old.keySet().stream())
        .distinct()
        .map(key -> new Value(key, old.getOrDefault(key, ABSENT), now.getOrDefault(key, ABSENT)))
        .filter(value -> !value.before.equals(value.after))
        .toList();
  }

  private static Map<String, String> valuesOf(SiteSource site) {
    Map<String, String> values = new LinkedHashMap<>();
    site.root().toJson().properties().forEach(key -> add(key.getKey(), key.getValue(), values));
    site.files()
        .forEach(
            (name, content) -> {
              if (!name.equals(SiteSource.SITE_FILE)) {
                values.put(
                    "the file " + name,
                    Numbers.counted(content.length, "byte")
                        + ", digest "
                        + Digests.shortHex(new Packer().bytes(content)).substring(0, 8));
              }
            });
    return values;
  }

  private static void add(String key, JsonNode node, Map<String, String> values) {
    if (node.isObject() && !node.isEmpty()) {
      node.properties().forEach(part -> add(key + "." + part.getKey(), part.getValue(), values));
    } else if (node.valueStream().anyMatch(JsonNode::isContainerNode)) {
      // By name, so that an item that is put in does not seem to change all that follow it.
      boolean named =
          node.valueStream()
                  .map(item -> item.path("name"))
                  .filter(JsonNode::isValueNode)
                  .distinct()
                  .count()
              == node.size();
      for (int i = 0; i < node.size(); i++) {
        add(key + "." + (named ? node.get(i).get("name").asText() : i), node.get(i), values);
      }
    } else if (node.isArray()) {
      values.put(key, node.valueStream().map(JsonNode::asText).toList().toString());
    } else {
      values.put(key, node.isValueNode() ? node.asText() : "{}");
    }
  }
}
