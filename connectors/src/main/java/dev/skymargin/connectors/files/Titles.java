package dev.skymargin.connectors.files;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** What a column's title may mean, by headers.csv. */
final class Titles {
  /** The lower its {@code rank}, the better the title names our column. */
  record Meaning(String ours, Column column, int rank) {}

  /** By the key of a title, our columns with its rank for each. */
  private static final Map<String, Map<String, Integer>> NAMES = new HashMap<>();

  static {
    for (List<String> line : DataFile.table("headers.csv", ",")) {
      for (int rank = 1; rank < line.size(); rank++) {
        String title = key(line.get(rank));
        NAMES.computeIfAbsent(title, first -> new LinkedHashMap<>()).putIfAbsent(line.get(0), rank);
      }
    }
    for (Kind kind : Kind.PLAIN) {
      for (Schema.Field field : kind.schema().getFields()) {
        NAMES
            .computeIfAbsent(key(field.name()), first -> new LinkedHashMap<>())
            .putIfAbsent(field.name(), 1);
      }
    }
  }

  private Titles() {}

  static String key(String title) {
    String plain = Normalizer.normalize(title, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT);
    StringBuilder key = new StringBuilder();
    plain.codePoints().filter(Character::isLetterOrDigit).forEach(key::appendCodePoint);
    return key.toString();
  }

  static List<Meaning> meanings(Column column) {
    // Of a time given twice, the one in UTC needs no setting to be right.
    int doubt =
        (List.of("utc", "actual").contains(column.unit()) ? 0 : 1)
            + (column.title().startsWith(JsonRecords.ABOVE) ? 1000 : 0);
    return namesOf(column.title()).entrySet().stream()
        .map(each -> new Meaning(each.getKey(), column, 2 * each.getValue() + doubt))
        .toList();
  }

  /** The second column with a title has its number after it. */
  static String withoutNumber(String title) {
    return title.contains(" #") ? title.replaceFirst(" #\\d+$", "") : title;
  }

  static boolean isKnown(String title) {
    return !namesOf(title).isEmpty();
  }

  private static Map<String, Integer> namesOf(String title) {
    String name = title.length() > 100 ? "" : withoutNumber(title);
    return NAMES.getOrDefault(key(name), NAMES.getOrDefault(key(withoutUnit(name)), Map.of()));
  }

  /** Such as {@code t} in {@code MTOW (t)}, or nothing. */
  static String unit(String title) {
    Matcher parts = withUnit(title);
    return parts == null ? "" : key(parts.group(2));
  }

  static String withoutUnit(String title) {
    Matcher parts = withUnit(title);
    return parts == null ? title : parts.group(1);
  }

  private static @Nullable Matcher withUnit(String title) {
    return title.length() > 100 ? null : Shapes.parts("title-with-unit", title);
  }
}
