package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** What a value looks like, by shapes.csv. */
final class Shapes {
  private static final Map<String, Pattern> PATTERNS =
      Words.table("shapes.csv", ",", 2).stream()
          .collect(
              toMap(line -> line.get(0), line -> Pattern.compile(line.get(1), Pattern.DOTALL)));

  static final Predicate<String> AMOUNT = of("amount");
  static final Predicate<String> CLOCK = of("clock");

  private Shapes() {}

  static Predicate<String> of(String shape) {
    Pattern pattern = requireNonNull(PATTERNS.get(shape), shape);
    return value -> pattern.matcher(Words.withoutDecimals(value)).matches();
  }

  /** Also the shapes that no pattern can tell, and a whole cell's meaning such as {@code =true}. */
  static Predicate<String> of(String shape, SiteRules site) {
    return switch (shape) {
      case "date" -> Times::looksLikeOne;
      case "time-of-day" -> Times::isTimeOfDay;
      case "odd-clock" -> CLOCK.and(of("round-clock").or(Periods.BAND.asMatchPredicate()).negate());
      case "period-name" -> value -> value.length() > 4 && Periods.isNamed(value);
      case "financial-year" -> value -> Periods.financialYear(value) > 0;
      case "month" -> value -> Words.month(value) > 0;
      case "category" -> value -> Words.category(value) != null;
      case "operation" -> Words::isOperation;
      case "operation-word" -> v -> v.length() > 2 && v.length() < 14 && Words.isOperation(v);
      case "cancelled-word" -> value -> value.length() > 5 && Words.is("=cancelled", value);
      case "counted-word" -> value -> Words.has(value, "movement", "payload");
      case "remark" -> value -> value.length() > 2 && Words.has(value, "flown", "unknown");
      case "name" ->
          value -> value.chars().anyMatch(Character::isLetter) && !Times.looksLikeOne(value);
      case "no-number" -> Words::isNoNumber;
      case "position" -> Spellings.POSITION.asMatchPredicate();
      case "site-airport" -> site::isOurAirport;
      case "site-runway" -> value -> site.knows("runway", value);
      case "site-class" -> value -> site.known("class").isEmpty() || site.knows("class", value);
      default -> shape.startsWith("=") ? value -> Words.is(shape, value) : of(shape);
    };
  }
}
