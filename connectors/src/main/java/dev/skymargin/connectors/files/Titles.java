package dev.skymargin.connectors.files;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a column's title may mean, by headers.csv. */
final class Titles {
  /** The lower its {@code rank}, the better the title names our column. */
  record Meaning(String ours, Column column, int rank) {}

  private record Name(String ours, int rank) {}

  private static final Map<String, List<Name>> NAMES = names();
  private static final Pattern BRACKETED_UNIT = Pattern.compile("(.+?)\\s*[(\\[]([^(\\[]*)[)\\]]");
  private static final Pattern TRAILING_UNIT =
      Pattern.compile(
          "(?i)(.+?)[\\s_./-]*(utc|gmt|local|kgs?|tonnes|lbs?|kts?|knots|km/?h|nm|km|ft|feet|fpm|deg|(?<=[\\s_./-])(?:z|lt|t|m))");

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
    return namesOf(column.title()).stream()
        .map(each -> new Meaning(each.ours, column, 2 * each.rank + doubt))
        .toList();
  }

  /** The second column with a title has its number after it. */
  static String withoutNumber(String title) {
    return title.contains(" #") ? title.replaceFirst(" #\\d+$", "") : title;
  }

  static boolean isKnown(String title) {
    return !namesOf(title).isEmpty();
  }

  private static List<Name> namesOf(String title) {
    String name = title.length() > 100 ? "" : withoutNumber(title);
    return NAMES.getOrDefault(key(name), NAMES.getOrDefault(key(withoutUnit(name)), List.of()));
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
    List<Pattern> forms = List.of(BRACKETED_UNIT, TRAILING_UNIT);
    return title.length() > 100 ? null : Words.firstMatch(forms, title, Matcher::matches);
  }

  private static Map<String, List<Name>> names() {
    Map<String, List<Name>> names = new HashMap<>();
    for (List<String> line : Words.table("headers.csv", ",", -1)) {
      for (int rank = 1; rank < line.size(); rank++) {
        Name name = new Name(line.get(0), rank);
        names.computeIfAbsent(key(line.get(rank)), first -> new ArrayList<>()).add(name);
      }
    }
    return names;
  }
}
