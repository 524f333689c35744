package dev.skymargin.engine.site;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skymargin.models.geo.GeoPoint;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * One place in a site file, which may be absent. It keeps its key and line for errors, and reads
 * scalars as they are spelt, so that runway 05 stays 05 and region NO stays NO.
 */
public final class Setting {
  static final int MAX_DEPTH = 64;

  private static final int MAX_TEXT_CHARS = 200;
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
  private static final Pattern DURATION =
      Pattern.compile("(\\d{1,9}(?:\\.\\d{1,9})?) ?(s|m|min|h|d|w|y)");
  private static final Map<String, Long> UNIT_S =
      Map.of(
          "s",
          1L,
          "m",
          60L,
          "min",
          60L,
          "h",
          3600L,
          "d",
          86_400L,
          "w",
          7 * 86_400L,
          "y",
          365 * 86_400L);

  private final String file;
  private final String path;
  private final int line;
  private final @Nullable Node node;

  Setting(String file, String path, int line, @Nullable Node node) {
    this.file = file;
    this.path = path;
    this.line = line;
    this.node = node == null || node.getTag().equals(Tag.NULL) ? null : node;
  }

  public boolean isPresent() {
    return node != null;
  }

  public boolean isMap() {
    return node instanceof MappingNode;
  }

  public SiteException error(String problem) {
    return error(problem, null);
  }

  private SiteException error(String problem, SiteException.@Nullable Range range) {
    return new SiteException(file + ":" + line, new SiteException.Fault(path, problem, range));
  }

  /** The value under a key of this map. */
  public Setting get(String key) {
    Setting child = entries().get(key);
    return child != null ? child : new Setting(file, pathTo(key), line, null);
  }

  /** This map, after a check that it has no other keys. */
  public Setting only(Collection<String> keys) {
    entries()
        .forEach(
            (key, value) -> {
              if (!keys.contains(key)) {
                throw value.error("unknown key; " + Spelling.hint(key, keys));
              }
            });
    return this;
  }

  public Setting only(String... keys) {
    return only(List.of(keys));
  }

  /** In the file's order. Empty when absent. */
  public Map<String, Setting> entries() {
    Map<String, Setting> entries = new LinkedHashMap<>();
    if (node == null) {
      return entries;
    }
    if (!(node instanceof MappingNode map)) {
      throw error("expected keys with values, such as {key: value}");
    }
    for (NodeTuple pair : map.getValue()) {
      int keyLine = lineOf(pair.getKeyNode());
      String key = new Setting(file, path, keyLine, pair.getKeyNode()).text();
      Setting value = new Setting(file, pathTo(key), keyLine, pair.getValueNode());
      if (entries.put(key, value) != null) {
        throw value.error("the key is given twice");
      }
    }
    return entries;
  }

  /** A list of {@code least} to {@code most} items. One item may stand without brackets. */
  public List<Setting> items(int least, int most) {
    List<Setting> items = new ArrayList<>();
    if (node instanceof SequenceNode list) {
      for (Node item : list.getValue()) {
        items.add(new Setting(file, path + "[" + items.size() + "]", lineOf(item), item));
      }
    } else if (node != null) {
      items.add(this);
    } else if (least > 0) {
      throw missing();
    }
    if (items.size() < least || items.size() > most) {
      throw error(
          "needs "
              + (least == most ? "exactly " : least + " to ")
              + most
              + " items, not "
              + items.size());
    }
    return items;
  }

  public String text() {
    if (node == null) {
      throw missing();
    }
    if (!(node instanceof ScalarNode scalar)) {
      throw error("expected a single value");
    }
    String text = scalar.getValue().strip();
    if (text.isEmpty()
        || text.length() > MAX_TEXT_CHARS
        || text.chars().anyMatch(Character::isISOControl)) {
      throw error("expected one line of 1 to " + MAX_TEXT_CHARS + " characters");
    }
    return text;
  }

  /** A name that records carry too, where case does not count. */
  public String code() {
    return text().toUpperCase(Locale.ROOT);
  }

  public String oneOf(Collection<String> choices) {
    if (node == null) {
      throw error("is missing; use one of " + Spelling.list(choices));
    }
    if (!choices.contains(text())) {
      throw error("'" + text() + "' is not known; " + Spelling.hint(text(), choices));
    }
    return text();
  }

  /** One of an enum's constants, in lower case. */
  public <T extends Enum<T>> T choice(Class<T> type) {
    return Enum.valueOf(
        type,
        oneOf(
                Stream.of(type.getEnumConstants())
                    .map(each -> each.name().toLowerCase(Locale.ROOT))
                    .toList())
            .toUpperCase(Locale.ROOT));
  }

  /** A number from {@code least} to {@code most}, both included. */
  public double number(double least, double most) {
    if (!NUMBER.matcher(text()).matches()) {
      throw error("'" + text() + "' is not a number; write it like 1200, 0.8 or 1e-5");
    }
    double value = Double.parseDouble(text());
    if (value < least || value > most) {
      throw error(
          text()
              + " is not between "
              + Decimals.shortest(least)
              + " and "
              + Decimals.shortest(most),
          new SiteException.Range(value, least, most));
    }
    return value;
  }

  public double numberOr(double absent, double least, double most) {
    return node == null ? absent : number(least, most);
  }

  public @Nullable Double optionalNumber(double least, double most) {
    return node == null ? null : number(least, most);
  }

  /** False when absent. */
  public boolean flag() {
    return node != null && oneOf(List.of("true", "false")).equals("true");
  }

  /** A whole number from 0 to {@code most}. */
  public long countOr(long absent, long most) {
    double value = numberOr((double) absent, 0, (double) most);
    if (value != StrictMath.rint(value)) {
      throw error(text() + " is not a whole number");
    }
    return (long) value;
  }

  /** A length of time up to 100 years, such as 90s, 15m, 12h or 30d. */
  public long durationMs() {
    Matcher parts = DURATION.matcher(text().equals("0") ? "0s" : text());
    if (!parts.matches()) {
      throw error("'" + text() + "' is not a length of time; write it like 90s, 15m, 12h or 30d");
    }
    double seconds =
        Double.parseDouble(parts.group(1)) * requireNonNull(UNIT_S.get(parts.group(2)));
    if (seconds > 100 * 365 * 86_400.0) {
      throw error(text() + " is over 100 years");
    }
    return StrictMath.round(seconds * 1000);
  }

  /** The {@code lat} and {@code lon} of this map. */
  public GeoPoint position() {
    double anyLat = get("lat").number(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    if (Math.abs(anyLat) > 90 && Math.abs(anyLat) <= 180) {
      throw get("lat")
          .error(get("lat").text() + " is not between -90 and 90; are lat and lon swapped?");
    }
    return new GeoPoint(get("lat").number(-90, 90), get("lon").number(-180, 180));
  }

  /** A place written [lat, lon]. */
  public GeoPoint latLon() {
    List<Setting> pair = items(2, 2);
    return new GeoPoint(pair.get(0).number(-90, 90), pair.get(1).number(-180, 180));
  }

  /** The same content as JSON, with every scalar as text. */
  public JsonNode toJson() {
    return toJson(new AtomicInteger(), 0);
  }

  private JsonNode toJson(AtomicInteger nodes, int depth) {
    // Aliases can make a small file endless.
    if (depth > MAX_DEPTH || nodes.incrementAndGet() > 2_000_000) {
      throw error("is too large or refers to itself");
    }
    JsonNodeFactory json = JsonNodeFactory.instance;
    if (node instanceof MappingNode) {
      ObjectNode object = json.objectNode();
      entries().forEach((key, value) -> object.set(key, value.toJson(nodes, depth + 1)));
      return object;
    }
    if (node instanceof SequenceNode) {
      ArrayNode array = json.arrayNode();
      items(0, Integer.MAX_VALUE).forEach(item -> array.add(item.toJson(nodes, depth + 1)));
      return array;
    }
    return node instanceof ScalarNode scalar ? json.textNode(scalar.getValue()) : json.nullNode();
  }

  private SiteException missing() {
    return error("is missing");
  }

  private String pathTo(String key) {
    return path.isEmpty() ? key : path + "." + key;
  }

  private static int lineOf(Node node) {
    return node.getStartMark().getLine() + 1;
  }
}
