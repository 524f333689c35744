package dev.skymargin.connectors.files;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** One list of objects in a JSON file, under a header of all the keys that any of them has. */
record JsonTable(TextFile file, String name, String list, List<String> keys) implements Table {
  private static final int MOST_LISTS = 100;
  private static final int MOST_KEYS = 2000;

  static boolean isJson(String head) {
    return Pattern.compile("\\s*(\\[\\s*)*(\\{\\s*[\"}]|]|\\[\\s*\\[)")
        .matcher(head.substring(0, Math.min(head.length(), 1000)))
        .lookingAt();
  }

  /** Reads the whole file, so that one which is cut short is refused before any row is used. */
  static List<Table> allIn(TextFile file, String name) {
    Map<String, Set<String>> keysByList = new LinkedHashMap<>();
    JsonRecords.read(
        file,
        name,
        item -> {
          if (item.damaged() == null) {
            Set<String> keys =
                keysByList.computeIfAbsent(item.list(), first -> new LinkedHashSet<>());
            keys.addAll(item.fields().keySet());
            if (keys.size() > MOST_KEYS || keysByList.size() > MOST_LISTS) {
              throw new FileException(
                  name, "the JSON has too many different keys to be a list of records");
            }
          }
          return true;
        });
    return keysByList.entrySet().stream()
        .<Table>map(each -> new JsonTable(file, name, each.getKey(), List.copyOf(each.getValue())))
        .toList();
  }

  @Override
  public String part() {
    return list.equals(JsonRecords.TOP) ? "" : "list " + list;
  }

  @Override
  public void read(Predicate<Row> visitor) {
    if (!visitor.test(new Row(0, keys))) {
      return;
    }
    long[] last = {0};
    JsonRecords.read(
        file,
        name,
        item -> {
          if (item.damaged() != null) {
            return visitor.test(
                new Row(
                    item.line(), List.of(item.damaged()), "the line is not a whole JSON object"));
          }
          if (!item.list().equals(list)) {
            return true;
          }
          // Where all are on one line, this numbers the records.
          last[0] = Math.max(item.line(), last[0] + 1);
          Row row =
              new Row(
                  last[0], keys.stream().map(key -> item.fields().getOrDefault(key, "")).toList());
          return row.isBlankFrom(0) || visitor.test(row);
        });
  }
}
