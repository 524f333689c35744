package dev.skymargin.engine.input;

import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.engine.site.Timing;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.util.Utf8;
import org.jspecify.annotations.Nullable;

/** How one field of an input record is spelled, and which values it can have. Immutable. */
public final class FieldRule {
  static final long MOST_IN_A_COUNT = 10_000_000;

  /** A later record would move an event clock on, and expire all the rest. */
  private static final Duration MOST_AHEAD = Duration.ofMinutes(10);

  private static final Instant EARLIEST = Instant.ofEpochMilli(Timing.EARLIEST_MS);
  private static final int LONGEST_TEXT = 200;

  /** Text goes into capitals, a number is finite, and a time is not in the future. */
  public static final FieldRule USUAL = spelled(text -> text.toUpperCase(Locale.ROOT));

  public static final FieldRule AS_GIVEN = spelled(text -> text);
  public static final FieldRule LOWER_CASE = spelled(text -> text.toLowerCase(Locale.ROOT));
  public static final FieldRule COUNT = between(0, MOST_IN_A_COUNT, "");
  public static final FieldRule MAY_BE_FUTURE =
      new FieldRule(USUAL.spelling, USUAL.check, false, true);

  private final UnaryOperator<String> spelling;
  private final Function<Object, @Nullable String> check;
  private final boolean zeroIsUnknown;
  private final boolean mayBeFuture;

  private FieldRule(
      UnaryOperator<String> spelling,
      Function<Object, @Nullable String> check,
      boolean zeroIsUnknown,
      boolean mayBeFuture) {
    this.spelling = spelling;
    this.check = check;
    this.zeroIsUnknown = zeroIsUnknown;
    this.mayBeFuture = mayBeFuture;
  }

  public static FieldRule spelled(UnaryOperator<String> spelling) {
    return new FieldRule(spelling, value -> null, false, false);
  }

  /** One of some words in lower case. */
  public static FieldRule oneOf(List<String> words) {
    return new FieldRule(
        LOWER_CASE.spelling,
        word ->
            words.contains(word.toString())
                ? null
                : "'" + word + "' is not known; " + Spelling.hint(word.toString(), words),
        false,
        false);
  }

  /** Both ends are allowed. {@code unit} ends the message, such as " kt". */
  public static FieldRule between(long least, long most, String unit) {
    return new FieldRule(
        USUAL.spelling,
        value -> {
          double number = ((Number) value).doubleValue();
          return number < least || number > most
              ? Decimals.shortest(number) + " is not between " + least + " and " + most + unit
              : null;
        },
        false,
        false);
  }

  /** For a speed or a mass, where feeds write 0 if they do not know it. */
  public FieldRule orZeroIfUnknown() {
    return new FieldRule(spelling, check, true, mayBeFuture);
  }

  /** The value in its one spelling. Null if it says nothing. */
  @Nullable Object normal(@Nullable Object value) {
    if (value instanceof String || value instanceof Utf8) {
      String text = value.toString().strip();
      return text.isEmpty() ? null : spelling.apply(text);
    }
    return zeroIsUnknown && value instanceof Double number && number == 0 ? null : value;
  }

  /** What is wrong with a value, in words that follow the field's name. Null if nothing is. */
  public @Nullable String problem(Object value, Instant now) {
    String problem = null;
    if (value instanceof String text) {
      problem = textProblem(text);
    } else if (value instanceof Instant time) {
      problem = timeProblem(time, now);
    } else if (value instanceof Double number && !Double.isFinite(number)) {
      problem = "is " + number + ", not a number";
    } else if (value instanceof Enum<?> symbol && symbol.name().equals("unknown")) {
      // Avro reads a symbol that it does not know as this one.
      problem =
          Stream.of(symbol.getDeclaringClass().getEnumConstants())
              .filter(other -> !other.equals(symbol))
              .map(Enum::name)
              .collect(Collectors.joining(" nor ", "is neither ", ""));
    }
    return problem != null ? problem : check.apply(value);
  }

  private @Nullable String timeProblem(Instant time, Instant now) {
    if (time.isBefore(EARLIEST)) {
      return time + " is before 1900";
    }
    return !mayBeFuture && time.isAfter(now.plus(MOST_AHEAD))
        ? time + " is over 10 minutes in the future; check the sender's clock and time zone"
        : null;
  }

  private static @Nullable String textProblem(String text) {
    if (text.length() > LONGEST_TEXT) {
      return "is over " + LONGEST_TEXT + " characters long";
    }
    for (int i = 0; i < text.length(); i++) {
      if (Character.isISOControl(text.charAt(i))) {
        return "holds a control character";
      }
    }
    return null;
  }
}
