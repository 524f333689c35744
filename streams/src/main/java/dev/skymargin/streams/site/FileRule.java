package dev.skymargin.streams.site;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.serde.AvroBytes;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How to read the files whose name matches a pattern.
 *
 * @param columns our column to theirs
 * @param values our column to its value in every row
 * @param rename for our column, their value to ours
 * @param dateOrder dmy or mdy
 */
public record FileRule(
    Pattern match,
    Map<String, String> columns,
    Map<String, String> values,
    Map<String, Map<String, String>> rename,
    @Nullable String dateOrder) {

  public static List<FileRule> readAll(Setting files) {
    return files.items(0, 100).stream().map(FileRule::read).toList();
  }

  public boolean appliesTo(String fileName) {
    return match.matcher(fileName).matches();
  }

  private static FileRule read(Setting rule) {
    rule.only("match", "columns", "values", "rename", "dateOrder");
    SortedSet<String> ours = new TreeSet<>(List.of("date"));
    for (InputTopic input : InputTopic.values()) {
      AvroBytes.schemaOf(input.type()).getFields().forEach(field -> ours.add(field.name()));
    }
    Map<String, Map<String, String>> rename = new TreeMap<>();
    rule.get("rename")
        .only(ours)
        .entries()
        .forEach((column, pairs) -> rename.put(column, texts(pairs)));
    Setting dateOrder = rule.get("dateOrder");
    return new FileRule(
        glob(rule.get("match").isPresent() ? rule.get("match").text() : "*"),
        texts(rule.get("columns").only(ours)),
        texts(rule.get("values").only(ours)),
        rename,
        dateOrder.isPresent() ? dateOrder.oneOf(List.of("dmy", "mdy")) : null);
  }

  private static Map<String, String> texts(Setting map) {
    Map<String, String> texts = new TreeMap<>();
    map.entries().forEach((key, value) -> texts.put(key, value.text()));
    return texts;
  }

  private static Pattern glob(String glob) {
    return Pattern.compile(
        Pattern.quote(glob).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"),
        Pattern.CASE_INSENSITIVE);
  }
}
