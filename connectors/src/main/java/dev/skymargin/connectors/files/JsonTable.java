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
        new JsonRecords.Visitor() {
          @Override
          public boolean record(String list, long line, Map<String, String> fields) {
            Set<String> keys = keysByList.computeIfAbsent(list, first -> new LinkedHashSet<>());
            keys.addAll(fields.keySet());
            if (keys.size() > MOST_KEYS || keysByList.size() > MOST_LISTS) {
              throw new FileException(
                  name, "the JSON has too many different keys to be a list of records");
            }
            return true;
          }

          @Override
          public boolean damaged(long line, String text) {
            return true;
          }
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
    JsonRecords.read(
        file,
        name,
        new JsonRecords.Visitor() {
          private long last;

          @Override
          public boolean record(String in, long line, Map<String, String> fields) {
            if (!in.equals(list)) {
              return true;
            }
            // Where all are on one line, this numbers the records.
            last = Math.max(line, last + 1);
            Row row =
                new Row(last, keys.stream().map(key -> fields.getOrDefault(key, "")).toList());
            return row.isBlankFrom(0) || visitor.test(row);
          }

          @Override
          public boolean damaged(long line, String text) {
            return visitor.test(
                new Row(line, List.of(text), "the line is not a whole JSON object"));
          }
        });
  }
}
