package dev.skymargin.engine.doubt;

import dev.skymargin.engine.site.SiteZone;
import dev.skymargin.engine.site.Timing;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Locale;

/**
 * A site's days, numbered from 1970. They start on a quarter of an hour, so that no slot of a
 * timeline is in two.
 */
public record LocalDays(SiteZone zone) {
  public static final long SLOT_MS = 15 * 60_000;

  public long dayOf(long timeMs) {
    long slotMs = timeMs - Math.floorMod(timeMs, SLOT_MS);
    long offsetMs =
        1000L * zone.offsets().getOffset(Instant.ofEpochMilli(slotMs)).getTotalSeconds();
    return Math.floorDiv(slotMs + offsetMs, Timing.DAY_MS);
  }

  public long startMs(long day) {
    long midnightMs = zone.startMs(LocalDate.ofEpochDay(day));
    return midnightMs + Math.floorMod(-midnightMs, SLOT_MS);
  }

  /** "since 12 March", "on 3 May 2025" or "from 1 June 14:15 to 2 June 09:00". */
  public String period(long fromMs, long toMs, long nowMs) {
    boolean wholeDays = startMs(dayOf(fromMs)) == fromMs;
    if (nowMs - toMs < 2 * SLOT_MS) {
      return "since " + (wholeDays ? date(fromMs, nowMs) : dateAndTime(fromMs, nowMs));
    }
    if (!wholeDays || startMs(dayOf(toMs)) != toMs) {
      return "from " + dateAndTime(fromMs, nowMs) + " to " + dateAndTime(toMs, nowMs);
    }
    return dayOf(toMs - 1) == dayOf(fromMs)
        ? "on " + date(fromMs, nowMs)
        : "from " + date(fromMs, nowMs) + " to " + date(toMs - 1, nowMs);
  }

  /** Not by a formatter, whose names come from the Java that runs it. */
  public String date(long timeMs, long nowMs) {
    LocalDate date = LocalDate.ofEpochDay(dayOf(timeMs));
    String month = date.getMonth().name();
    return date.getDayOfMonth()
        + " "
        + month.charAt(0)
        + month.substring(1).toLowerCase(Locale.ROOT)
        + (date.getYear() == LocalDate.ofEpochDay(dayOf(nowMs)).getYear()
            ? ""
            : " " + date.getYear());
  }

  private String dateAndTime(long timeMs, long nowMs) {
    return date(timeMs, nowMs)
        + " "
        + zone.timeAt(timeMs).toLocalTime().truncatedTo(ChronoUnit.MINUTES);
  }
}
