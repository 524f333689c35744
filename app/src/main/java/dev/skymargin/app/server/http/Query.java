package dev.skymargin.app.server.http;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.site.Spelling;
import dev.skymargin.engine.site.Timing;
import io.javalin.http.Context;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The parameters after a route's question mark. A wrong one is an error, never a silent default.
 */
final class Query {
  private static final Pattern LENGTH = Pattern.compile("(\\d{1,6})([smhd])");
  private static final Map<String, ChronoUnit> UNITS =
      Map.of(
          "s",
          ChronoUnit.SECONDS,
          "m",
          ChronoUnit.MINUTES,
          "h",
          ChronoUnit.HOURS,
          "d",
          ChronoUnit.DAYS);

  private final Context http;

  Query(Context http, String... known) {
    this.http = http;
    for (String name : http.queryParamMap().keySet()) {
      if (!List.of(known).contains(name)) {
        throw new Refusal(
            400,
            "there is no parameter "
                + Json.quoted(name)
                + "; "
                + Spelling.hint(name, List.of(known)));
      }
    }
  }

  @Nullable String text(String name) {
    return http.queryParam(name);
  }

  /** Given several times, or with commas between. */
  List<String> list(String name) {
    return http.queryParams(name).stream()
        .flatMap(value -> Stream.of(value.split(",", -1)))
        .map(String::strip)
        .toList();
  }

  /** One that must be given, from −{@code most} to {@code most}. */
  double number(String name, int most) {
    String text = requireNonNullElse(text(name), "");
    if (!text.matches("-?\\d{1,3}(\\.\\d{1,20})?") || Math.abs(Double.parseDouble(text)) > most) {
      throw new Refusal(400, name + " must be a number from -" + most + " to " + most);
    }
    return Double.parseDouble(text);
  }

  int count(String name, int usual, int most) {
    String text = requireNonNullElse(text(name), String.valueOf(usual));
    if (!text.matches("[1-9]\\d{0,8}") || Integer.parseInt(text) > most) {
      throw new Refusal(400, name + " must be a whole number from 1 to " + most);
    }
    return Integer.parseInt(text);
  }

  /** False if it is not given. */
  boolean flag(String name) {
    String text = requireNonNullElse(text(name), "false");
    if (!List.of("true", "false", "").contains(text)) {
      throw new Refusal(400, name + " must be true or false");
    }
    return !text.equals("false");
  }

  /** Null if it is not given. */
  @Nullable Instant time(String name) {
    String text = text(name);
    try {
      return text == null ? null : Timing.instant(text, ZoneOffset.UTC);
    } catch (DateTimeException e) {
      throw new Refusal(400, name + " must be a time like 2026-03-01 or 2026-03-01T06:00Z");
    }
  }

  /** Null unless it is written like 90s, 15m, 12h or 30d. */
  static @Nullable Duration length(String text) {
    Matcher parts = LENGTH.matcher(text);
    return parts.matches()
        ? Duration.of(Long.parseLong(parts.group(1)), requireNonNull(UNITS.get(parts.group(2))))
        : null;
  }
}
