package dev.skymargin.connectors.files;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;

/** What a column's title may mean, by headers.csv. */
final class Titles {

  /** By the key of a title, our columns with its rank for each. */
  private static final Map<String, Map<String, Integer>> NAMES = new HashMap<>();

  static {
    List<List<String>> lines = new ArrayList<>(DataFile.table("headers.csv", ","));
    for (Kind kind : Kind.PLAIN) {
      kind.schema().getFields().forEach(field -> lines.add(List.of(field.name(), field.name())));
    }
    for (List<String> line : lines) {
      for (int rank = 1; rank < line.size(); rank++) {
        String title = key(line.get(rank));
        NAMES.computeIfAbsent(title, first -> new LinkedHashMap<>()).putIfAbsent(line.get(0), rank);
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

  /** The second column with a title has its number after it. */
  static String withoutNumber(String title) {
    return title.contains(" #") ? title.replaceFirst(" #\\d+$", "") : title;
  }

  static boolean isKnown(String title) {
    return !namesOf(title).isEmpty();
  }

  /** Our columns, each with how well a title names it. The lower, the better. */
  static Map<String, Integer> namesOf(String title) {
    String name = title.length() > 100 ? "" : withoutNumber(title);
    Matcher wrapped = Shapes.parts("wrapped-title", name);
    Map<String, Integer> own = NAMES.getOrDefault(key(name), NAMES.get(key(withoutUnit(name))));
    return own != null ? own : wrapped != null ? namesOf(wrapped.group(1)) : Map.of();
  }

  /** Such as {@code t} in {@code MTOW (t)}, or nothing. */
  static String unit(String title) {
    Matcher parts = Shapes.parts("title-with-unit", title);
    return parts == null ? "" : key(parts.group(2));
  }

  static String withoutUnit(String title) {
    Matcher parts = Shapes.parts("title-with-unit", title);
    return parts == null ? title : parts.group(1);
  }
}
