package dev.skymargin.engine.site;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.stream.IntStream;

/** Changes single values of a site file, for a what-if. */
public final class SiteEdits {
  private SiteEdits() {}

  /**
   * Each edit is KEY=VALUE. The key's parts are joined by dots, as in runways.0.widthM, and the
   * value is YAML.
   */
  public static SiteSource apply(SiteSource source, List<String> edits) {
    if (edits.isEmpty()) {
      return source;
    }
    JsonNode root = source.root().toJson();
    for (String edit : edits) {
      String[] sides = edit.split("=", 2);
      if (sides.length < 2 || sides[0].isBlank() || sides[1].isBlank()) {
        throw new SiteException("'" + edit + "' is not KEY=VALUE, like spacingNm=30");
      }
      put(
          root,
          List.of(sides[0].strip().replace('[', '.').replace("]", "").split("\\.", -1)),
          SiteSource.of(edit, sides[1]).root().toJson(),
          edit);
      // What is supposed is no slip: wider spacing, say, need not fit today's gates.
      put(
          root,
          List.of(Oddities.KEY, sides[0].strip()),
          new TextNode("supposed in this what-if"),
          edit);
    }
    return source.withText("the site with " + String.join(", ", edits), root.toString());
  }

  private static void put(JsonNode node, List<String> path, JsonNode value, String edit) {
    String key = path.get(0);
    List<String> rest = path.subList(1, path.size());
    if (node instanceof ArrayNode list) {
      int index =
          IntStream.range(0, list.size())
              .filter(
                  i ->
                      key.equals(String.valueOf(i))
                          || key.equals(list.get(i).path("name").asText()))
              .findFirst()
              .orElseThrow(
                  () ->
                      new SiteException(
                          edit + ": the list has no item with the name or number " + key));
      if (rest.isEmpty()) {
        list.set(index, value);
      } else {
        put(list.get(index), rest, value, edit);
      }
    } else if (!(node instanceof ObjectNode map) || path.size() > Setting.MAX_DEPTH) {
      throw new SiteException(edit + ": what stands before " + key + " is a single value");
    } else if (rest.isEmpty()) {
      map.set(key, value);
    } else {
      put(map.hasNonNull(key) ? map.get(key) : map.putObject(key), rest, value, edit);
    }
  }
}
