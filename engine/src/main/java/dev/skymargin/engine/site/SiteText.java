package dev.skymargin.engine.site;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.nodes.CollectionNode;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * Changes one value of a site file where it stands, so that every other key, the comments and the
 * layout stay as they were written.
 */
public final class SiteText {
  /** What YAML reads as it is spelt, in a block and between brackets. */
  private static final Pattern PLAIN =
      Pattern.compile("(?!(?i:null)$)-?[\\p{L}\\d]([\\p{L}\\d ._/@+-]*[\\p{L}\\d])?");

  /** A key with its value, or an item of a list, which is its own {@code first}. */
  private record Entry(String key, Node first, Node value) {}

  private final String text;
  private final String newline;

  private SiteText(String text) {
    this.text = text;
    newline = text.contains("\r\n") ? "\r\n" : "\n";
  }

  /**
   * Sets a value, and makes the maps that lead to it.
   *
   * @param path keys, and places in lists. The place after a list's last adds an item
   * @param value of texts, lists and maps. A null removes the key, and whatever that leaves empty
   * @throws SiteException if the text is not YAML, or the change would not be the only one
   */
  public static String with(String text, List<String> path, JsonNode value) {
    SiteSource source = SiteSource.of("site", text);
    JsonNode before = source.root().toJson();
    JsonNode wanted = changed(before, path, value);
    if (wanted.equals(before)) {
      return text;
    }
    String edited = new SiteText(text).splice(source.tree(), null, path, wanted);
    if (!readsAs(edited, wanted)) {
      throw source
          .root()
          .get(path.get(0))
          .error("is written with a YAML anchor or tag, so change it in the site file itself");
    }
    return edited;
  }

  private static boolean readsAs(String text, JsonNode wanted) {
    try {
      return SiteSource.of("site", text).root().toJson().equals(wanted);
    } catch (SiteException broken) {
      return false;
    }
  }

  private static JsonNode changed(JsonNode old, List<String> path, JsonNode value) {
    if (path.isEmpty()) {
      return value;
    }
    String key = path.get(0);
    JsonNode before = child(old, key);
    JsonNode after = changed(before, path.subList(1, path.size()), value);
    if (after.equals(before) || (after.isNull() && before.isMissingNode())) {
      return old;
    }
    JsonNode copy = old.isContainerNode() ? old.deepCopy() : JsonNodeFactory.instance.objectNode();
    if (copy instanceof ArrayNode list) {
      int place = before.isMissingNode() ? list.size() : Integer.parseInt(key);
      list.remove(place);
      if (!after.isNull()) {
        list.insert(place, after);
      }
    } else if (after.isNull()) {
      ((ObjectNode) copy).remove(key);
    } else {
      ((ObjectNode) copy).set(key, after);
    }
    return copy.isEmpty() ? JsonNodeFactory.instance.nullNode() : copy;
  }

  private static JsonNode child(JsonNode parent, String key) {
    return parent.isArray() && key.matches("\\d{1,6}")
        ? parent.path(Integer.parseInt(key))
        : parent.path(key);
  }

  /** Makes a node hold what is wanted, which differs from it along a path. */
  private String splice(Node node, @Nullable Entry own, List<String> path, JsonNode wanted) {
    List<Entry> entries = entriesOf(node);
    if (path.isEmpty() || entries.isEmpty()) {
      return own == null || own.first.equals(node)
          ? replaced(start(node), end(node), inLine(wanted))
          : replaced(end(own.first), end(node), ": " + inLine(wanted));
    }
    String key = path.get(0);
    int place = entries.stream().map(Entry::key).toList().indexOf(key);
    if (place < 0) {
      return added(node, entries.get(entries.size() - 1), key, child(wanted, key));
    }
    Entry entry = entries.get(place);
    return wanted.size() < entries.size()
        ? removed(node, entries, place)
        : splice(entry.value, entry, path.subList(1, path.size()), child(wanted, key));
  }

  private String added(Node parent, Entry last, String key, JsonNode value) {
    int end = end(last.value);
    boolean isList = parent instanceof SequenceNode;
    String lead = isList ? "" : scalar(key) + ": ";
    if (!isBlock(parent)) {
      return replaced(end, end, ", " + lead + inLine(value));
    }
    String margin = newline + " ".repeat(parent.getStartMark().getColumn());
    String lines =
        !isList && value.isArray() && value.path(0).isObject()
            ? value
                .valueStream()
                .map(item -> margin + "  - " + inLine(item))
                .collect(joining("", lead.strip(), ""))
            : (isList ? "- " : lead) + inLine(value);
    return replaced(lineEnd(end), lineEnd(end), margin + lines);
  }

  private String removed(Node parent, List<Entry> entries, int place) {
    Entry entry = entries.get(place);
    int start = start(entry.first);
    int from = text.lastIndexOf('\n', start - 1) + 1;
    boolean isList = parent instanceof SequenceNode;
    if (!isBlock(parent) || !text.substring(from, start).matches(isList ? " *- +" : " *")) {
      return place == 0
          ? replaced(start, start(entries.get(1).first), "")
          : replaced(end(entries.get(place - 1).value), end(entry.value), "");
    }
    // The comments over an item would be taken for the next one's.
    String comment = " ".repeat(parent.getStartMark().getColumn()) + "#";
    while (isList && from > 0 && text.startsWith(comment, text.lastIndexOf('\n', from - 2) + 1)) {
      from = text.lastIndexOf('\n', from - 2) + 1;
    }
    int next = text.indexOf('\n', end(entry.value));
    return replaced(from, next < 0 ? text.length() : next + 1, "");
  }

  private static List<Entry> entriesOf(Node node) {
    if (node instanceof SequenceNode list) {
      List<Node> items = list.getValue();
      return IntStream.range(0, items.size())
          .mapToObj(i -> new Entry(String.valueOf(i), items.get(i), items.get(i)))
          .toList();
    }
    return node instanceof MappingNode map
        ? map.getValue().stream()
            .map(
                pair ->
                    new Entry(
                        ((ScalarNode) pair.getKeyNode()).getValue().strip(),
                        pair.getKeyNode(),
                        pair.getValueNode()))
            .toList()
        : List.of();
  }

  private static boolean isBlock(Node node) {
    return node instanceof CollectionNode<?> all
        && all.getFlowStyle() == DumperOptions.FlowStyle.BLOCK;
  }

  private int start(Node node) {
    return index(node.getStartMark());
  }

  /**
   * A block's own mark lies after the comments that follow it, and a folded text's on a new line.
   */
  private int end(Node node) {
    List<Entry> entries = entriesOf(node);
    return isBlock(node)
        ? end(entries.get(entries.size() - 1).value)
        : text.substring(0, index(node.getEndMark())).stripTrailing().length();
  }

  private int lineEnd(int from) {
    int end = text.indexOf(newline, from);
    return end < 0 ? text.length() : end;
  }

  private int index(Mark mark) {
    return text.offsetByCodePoints(0, mark.getIndex());
  }

  private String replaced(int from, int to, String other) {
    return text.substring(0, from) + other + text.substring(to);
  }

  private static String inLine(JsonNode value) {
    if (value.isObject()) {
      return value
          .propertyStream()
          .map(pair -> scalar(pair.getKey()) + ": " + inLine(pair.getValue()))
          .collect(joining(", ", "{", "}"));
    }
    if (value.isArray()) {
      return value.valueStream().map(SiteText::inLine).collect(joining(", ", "[", "]"));
    }
    return value.isNull() ? "null" : scalar(value.asText());
  }

  private static String scalar(String text) {
    return PLAIN.matcher(text).matches() ? text : new TextNode(text).toString();
  }
}
