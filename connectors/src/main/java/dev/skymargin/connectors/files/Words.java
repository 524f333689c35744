package dev.skymargin.connectors.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.Operation;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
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
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;

/** What the words in titles and cells mean, by words.csv. */
final class Words {
  private static final Set<String> NOTHING =
      Set.of(" na n/a #n/a - -- \u2013 \u2014 null none nat <na> \\n : .. ...".split(" "));
  private static final Set<String> NO_NUMBER =
      Set.of("nan", "inf", "-inf", "+inf", "infinity", "-infinity", "nv", "unknown");
  private static final Pattern ZERO_DECIMALS = Pattern.compile("\\d+[.,]00?");

  /** With as many digits as a spreadsheet writes. Fewer, as in 1.77E+09, have been rounded. */
  private static final Pattern EXPONENT =
      Pattern.compile("\\d([.,]\\d{1,4})?E\\+0[0-3]|\\d[.,]\\d{5}E\\+05");

  private static final Pattern BETWEEN_WORDS =
      Pattern.compile("[^\\p{L}\\p{M}]+|(?<=\\p{Ll})(?=\\p{Lu})");

  /** In order, as an "unmanned helicopter" is a drone and a "glider aeroplane" a glider. */
  private static final List<String> CATEGORIES =
      List.of("uas", "hems", "rotorcraft", "glider", "balloon", "fixed-wing");

  private static final Map<String, Set<String>> TAGS = new HashMap<>();
  private static final Map<String, Set<String>> STEMS = new TreeMap<>();

  static {
    for (List<String> line : table("words.csv", "[, ]", -1)) {
      for (String word : line.subList(1, line.size())) {
        String key = Titles.key(word) + (word.endsWith("$") ? "$" : "");
        (word.endsWith("*") ? STEMS : TAGS)
            .computeIfAbsent(key, first -> new HashSet<>())
            .add(line.get(0));
      }
    }
  }

  private Words() {}

  /** Those of a data file beside this class, without its comments. */
  static List<String> lines(String resource) {
    try (InputStream in = requireNonNull(Words.class.getResourceAsStream(resource))) {
      String text = new String(in.readAllBytes(), UTF_8);
      return text.lines().filter(line -> !line.isEmpty() && !line.startsWith("#")).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<List<String>> table(String resource, String separator, int mostCells) {
    return lines(resource).stream().map(line -> List.of(line.split(separator, mostCells))).toList();
  }

  /** In the pattern, a bar parts alternatives, and a star stands for any text. */
  static boolean matches(String pattern, String name) {
    return Stream.of(pattern.split("\\|")).anyMatch(its -> FilenameUtils.wildcardMatch(name, its));
  }

  /** Of the first pattern that passes a test, or null. */
  static @Nullable Matcher firstMatch(
      List<Pattern> patterns, String text, Predicate<Matcher> test) {
    return patterns.stream().map(its -> its.matcher(text)).filter(test).findFirst().orElse(null);
  }

  /** The same function, for the few texts that a column repeats in row after row. */
  static <T> Function<String, T> remembering(Function<String, T> function) {
    Map<String, T> known = new HashMap<>();
    return text ->
        known.size() < 1000 || known.containsKey(text)
            ? known.computeIfAbsent(text, function)
            : function.apply(text);
  }

  /** The meanings of all the words in a text. It has {@code unknown} if a word has none. */
  static Set<String> tags(String text) {
    List<String> words =
        BETWEEN_WORDS
            .splitAsStream(text.length() > 200 ? "" : text)
            .map(Titles::key)
            .filter(word -> !word.isEmpty())
            .toList();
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

  static boolean isOfPayload(String text) {
    return has(text, "payload") && !has(text, "movement");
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
    return tags.contains("landing") == tags.contains("takeoff")
        ? null
        : tags.contains("landing") ? Operation.landing : Operation.takeoff;
  }

  /** The same for a cell, which may hold a code such as A. */
  static @Nullable Operation operation(String text) {
    return is("=landing", text)
        ? Operation.landing
        : is("=takeoff", text) ? Operation.takeoff : side(text);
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
    return TAGS.getOrDefault(Titles.key(text), Set.of()).stream()
        .filter(tag -> tag.matches("=\\d+"))
        .mapToInt(tag -> Integer.parseInt(tag.substring(1)))
        .sum();
  }

  static boolean isNothing(String text) {
    return text.length() <= 4 && NOTHING.contains(text.toLowerCase(Locale.ROOT));
  }

  /** What programs write for a number that they do not have. */
  static boolean isNoNumber(String text) {
    return text.length() <= 9 && NO_NUMBER.contains(text.toLowerCase(Locale.ROOT));
  }

  static boolean isGround(String text) {
    return text.equalsIgnoreCase("ground") || text.equalsIgnoreCase("gnd");
  }

  /** A data frame writes 1350 as 1350.0 once its column has a hole. */
  static String withoutDecimals(String text) {
    if (text.contains("E+") && EXPONENT.matcher(text).matches()) {
      return new BigDecimal(text.replace(',', '.')).stripTrailingZeros().toPlainString();
    }
    boolean mayBe = text.endsWith("0") && (text.contains(".") || text.contains(","));
    return mayBe && ZERO_DECIMALS.matcher(text).matches() ? text.replaceFirst("[.,].*", "") : text;
  }
}
