package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;
import static java.util.function.Predicate.not;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a value looks like, by shapes.csv. */
final class Shapes {
  private static final Map<String, List<Pattern>> PATTERNS = new HashMap<>();

  static {
    for (String line : DataFile.lines("shapes.csv")) {
      String[] cells = line.split(",", 2);
      Pattern pattern = Pattern.compile(cells[1], Pattern.DOTALL);
      PATTERNS.computeIfAbsent(cells[0], first -> new ArrayList<>()).add(pattern);
    }
  }

  static final Predicate<String> AMOUNT = of("amount");
  static final Predicate<String> CLOCK = of("clock");

  private Shapes() {}

  /** Null unless all of the text has the shape. */
  static @Nullable Matcher parts(String shape, String text) {
    return first(shape, text, Matcher::matches);
  }

  /** Null unless the text starts with it. */
  static @Nullable Matcher start(String shape, String text) {
    return first(shape, text, Matcher::lookingAt);
  }

  static boolean is(String shape, String text) {
    return parts(shape, text) != null;
  }

  /** For the values of a column, in which 12.0 is 12. */
  static Predicate<String> of(String shape) {
    return value -> is(shape, Words.withoutDecimals(value));
  }

  private static @Nullable Matcher first(String shape, String text, Predicate<Matcher> test) {
    for (Pattern pattern : requireNonNull(PATTERNS.get(shape), shape)) {
      Matcher matcher = pattern.matcher(text);
      if (test.test(matcher)) {
        return matcher;
      }
    }
    return null;
  }

  /** Also the shapes that no pattern can tell, and a whole cell's meaning such as {@code =true}. */
  static Predicate<String> of(String shape, SiteRules site) {
    return switch (shape) {
      case "date" -> Times::looksLikeOne;
      case "day-or-month-first" -> Times::hasYearLast;
      case "time-of-day" -> Times::isTimeOfDay;
      case "odd-clock" -> CLOCK.and(of("round-clock").or(of("band")).negate());
      case "period-name" -> value -> value.length() > 4 && Periods.isNamed(value);
      case "financial-year" -> value -> Periods.financialYear(value) > 0;
      case "month" -> value -> Words.month(value) > 0;
      case "category" -> value -> Words.category(value) != null;
      case "operation" -> Words::isOperation;
      case "operation-word" -> v -> v.length() > 2 && v.length() < 14 && Words.isOperation(v);
      case "cancelled-word" -> value -> value.length() > 5 && Words.is("=cancelled", value);
      case "counted-word" -> value -> Words.has(value, "movement", "payload");
      case "remark" -> value -> value.length() > 2 && Words.has(value, "flown", "unknown");
      case "name" -> of("letter").and(not(Times::looksLikeOne));
      case "no-number" -> Words::isNoNumber;
      case "hhmm" -> value -> value.matches("\\d{3,4}[.,]00+");
      case "site-airport" -> site::isOurAirport;
      case "site-runway" -> value -> site.knows("runway", value);
      case "site-class" -> value -> site.known("class").isEmpty() || site.knows("class", value);
      default -> shape.startsWith("=") ? value -> Words.is(shape, value) : of(shape);
    };
  }
}
