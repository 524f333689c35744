package dev.skymargin.app.output;

import dev.skymargin.engine.site.Decimals;
import dev.skymargin.schemas.Figure;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Numbers and times for people. */
public final class Numbers {
  /** Stands for a value that is not known. */
  static final String NONE = "-";

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private Numbers() {}

  public static String whole(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  public static String counted(long count, String noun) {
    return whole(count) + " " + noun + (count == 1 ? "" : "s");
  }

  public static String time(@Nullable Instant time) {
    return time == null ? NONE : TIME.format(time);
  }

  public static String value(@Nullable Double value) {
    return value == null ? NONE : Decimals.readable(value);
  }

  /**
   * Rounded away from 100%, so that a breach never reads as exactly at its limit, nor the reverse.
   */
  public static String shareOfLimit(Figure figure) {
    return shareOfLimit(figure.getValue(), figure.getLimit());
  }

  public static String shareOfLimit(@Nullable Double value, @Nullable Double limit) {
    if (value == null || limit == null || limit == 0) {
      return NONE;
    }
    long percent = Math.round(100 * value / limit);
    return whole(
            value > limit ? Math.max(101, percent) : value < limit ? Math.min(99, percent) : 100)
        + "%";
  }
}
