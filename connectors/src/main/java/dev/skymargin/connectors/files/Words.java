package dev.skymargin.connectors.files;

import static dev.skymargin.schemas.Operation.landing;
import static dev.skymargin.schemas.Operation.takeoff;
import static java.util.function.Predicate.not;

import dev.skymargin.schemas.Operation;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** What the words in titles and cells mean, by words.csv. */
final class Words {
  private static final Set<String> NOTHING =
      Set.of(" na n/a #n/a - -- \u2013 \u2014 null none nat <na> \\n : .. ...".split(" "));
  private static final Set<String> NO_NUMBER =
      Set.of("nan", "inf", "-inf", "+inf", "infinity", "-infinity", "nv", "unknown");

  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("[^\\p{L}\\p{M}]+|(?<=\\p{Ll})(?=\\p{Lu})");

  /** In order, as an "unmanned helicopter" is a drone and a "glider aeroplane" a glider. */
  private static final List<String> CATEGORIES =
      List.of("uas", "hems", "rotorcraft", "glider", "balloon", "fixed-wing");

  private static final Map<String, Set<String>> TAGS = new HashMap<>();
  private static final Map<String, Set<String>> STEMS = new TreeMap<>();

  static {
    for (List<String> line : DataFile.table("words.csv", "[, ]")) {
      for (String word : line.subList(1, line.size())) {
        String key = Titles.key(word) + (word.endsWith("$") ? "$" : "");
        Map<String, Set<String>> words = word.endsWith("*") ? STEMS : TAGS;
        words.computeIfAbsent(key, first -> new HashSet<>()).add(line.get(0));
      }
    }
  }

  private Words() {}

  /** In the pattern, a bar parts alternatives, and a star stands for any text. */
  static boolean matches(String pattern, String name) {
    for (String its : StringUtils.split(pattern, '|')) {
      if (its.indexOf('*') < 0 ? its.equals(name) : FilenameUtils.wildcardMatch(name, its)) {
        return true;
      }
    }
    return false;
  }

  /** The same function, for the few texts that a column repeats in row after row. */
  static <T> Function<String, T> remembering(Function<String, T> function) {
    Map<String, T> known = new HashMap<>();
    Function<String, T> kept = text -> known.computeIfAbsent(text, function);
    return text -> (known.size() < 1000 || known.containsKey(text) ? kept : function).apply(text);
  }

  /** The meanings of all the words in a text. It has {@code unknown} if a word has none. */
  static Set<String> tags(String text) {
    Stream<String> parts = BETWEEN_WORDS.splitAsStream(text.length() > 200 ? "" : text);
    List<String> words = parts.map(Titles::key).filter(not(String::isEmpty)).toList();
    Set<String> tags = new HashSet<>();
    for (int i = 0; i < words.size(); i++) {
      String word = words.get(i);
      String withNext = word + (i + 1 < words.size() ? words.get(i + 1) : "$");
      Set<String> own =
          new HashSet<>(TAGS.getOrDefault(withNext, TAGS.getOrDefault(word, Set.of())));
      STEMS.forEach((stem, its) -> own.addAll(word.contains(stem) ? its : Set.of()));
      own.removeIf(tag -> tag.startsWith("="));
      tags.addAll(own.isEmpty() ? Set.of("unknown") : own);
      i += TAGS.containsKey(withNext) ? 1 : 0;
    }
    return tags;
  }

  static boolean has(String text, String... anyTag) {
    return !Collections.disjoint(tags(text), List.of(anyTag));
  }

  /** Whether all of a text is one word with that meaning. */
  static boolean is(String tag, String text) {
    return TAGS.getOrDefault(Titles.key(withoutDecimals(text)), Set.of()).contains(tag);
  }

  /** Such as Total or All airlines, but not Total Air. */
  static boolean isTotal(String text) {
    Set<String> tags = tags(text);
    return tags.contains("total")
        && Set.of("total", "vague", "filler", "movement", "callsign", "airport", "runway", "type")
            .containsAll(tags);
  }

  /** The one operation that a text speaks of, or null. */
  static @Nullable Operation side(String text) {
    return side(tags(text));
  }

  static @Nullable Operation side(Set<String> tags) {
    boolean lands = tags.contains("landing");
    return lands == tags.contains("takeoff") ? null : lands ? landing : takeoff;
  }

  /** The same for a cell, which may hold a code such as A. */
  static @Nullable Operation operation(String text) {
    return is("=landing", text) ? landing : is("=takeoff", text) ? takeoff : side(text);
  }

  static boolean isOperation(String text) {
    return operation(text) != null || is("=touch-and-go", text);
  }

  /** Whether it is {@code yes}. It must be that or {@code no}. */
  static boolean either(String yes, String no, String text) throws BadCell {
    boolean isYes = is("=" + yes, text);
    if (!isYes && !is("=" + no, text)) {
      throw new BadCell("is neither " + yes + " nor " + no);
    }
    return isYes;
  }

  /** Null if no word of the text names one. */
  static @Nullable String category(String text) {
    return CATEGORIES.stream().filter(tags(text)::contains).findFirst().orElse(null);
  }

  /** 1 to 12 for a month's number or name, else 0. */
  static int month(String text) {
    String plain = withoutDecimals(text);
    if (plain.matches("(?i)M?(0?[1-9]|1[0-2])")) {
      return Integer.parseInt(plain.replaceAll("\\D", ""));
    }
    Set<String> tags = TAGS.getOrDefault(Titles.key(text), Set.of());
    return IntStream.rangeClosed(1, 12).filter(month -> tags.contains("=" + month)).sum();
  }

  static boolean isNothing(String text) {
    boolean mayBe = text.length() <= 4 && (text.length() < 2 || !Character.isDigit(text.charAt(1)));
    return mayBe && NOTHING.contains(text.toLowerCase(Locale.ROOT));
  }

  /** What programs write for a number that they do not have. */
  static boolean isNoNumber(String text) {
    return text.length() <= 9 && NO_NUMBER.contains(text.toLowerCase(Locale.ROOT));
  }

  /** A data frame writes 1350 as 1350.0 once its column has a hole. */
  static String withoutDecimals(String text) {
    if (text.contains("E+") && Shapes.is("exponent", text)) {
      return new BigDecimal(text.replace(',', '.')).stripTrailingZeros().toPlainString();
    }
    boolean mayBe = text.endsWith("0") && (text.contains(".") || text.contains(","));
    return mayBe && Shapes.is("zero-decimals", text) ? text.replaceFirst("[.,].*", "") : text;
  }
}
