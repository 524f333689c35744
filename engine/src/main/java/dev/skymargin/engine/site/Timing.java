package dev.skymargin.engine.site;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a site tells time.
 *
 * @param live true when its time follows the wall clock, false when it follows its events
 * @param staleAfterMs null for a site that is never stale
 * @param sinceMs when monitoring began, or null to go by the earliest event
 */
public record Timing(
    boolean live,
    List<Window> windows,
    long warmUpMs,
    @Nullable Long staleAfterMs,
    long outageAfterMs,
    @Nullable Long sinceMs) {
  /** No event is earlier: 1900-01-01. It is also the time of a site that has none yet. */
  public static final long EARLIEST_MS = -2_208_988_800_000L;

  public static final long HOUR_MS = 3_600_000;
  public static final long DAY_MS = 24 * HOUR_MS;
  public static final long YEAR_MS = 365 * DAY_MS;

  /**
   * Facts are kept this long however short the windows are, so that loading the last weeks gives a
   * site its usual traffic.
   */
  public static final long LEAST_HISTORY_MS = 36 * DAY_MS;

  /** The span {@code [asOf − length, asOf]}, with its name as the site spells it. */
  public record Window(String label, long lengthMs) {}

  /** {@code goesStale} says whether {@code staleAfter} has a default. */
  public static Timing read(Setting site, ZoneRules zone, boolean goesStale) {
    Setting clock = site.get("clock");
    Setting warmUp = site.get("warmUp");
    Setting staleAfter = site.get("staleAfter");
    Setting outageAfter = site.get("outageAfter");
    Long staleAfterMs = goesStale ? 12 * HOUR_MS : null;
    if (staleAfter.isPresent()) {
      staleAfterMs = atLeastASecondMs(staleAfter);
    }
    return new Timing(
        !clock.isPresent() || clock.oneOf(List.of("live", "events")).equals("live"),
        windows(site.get("windows")),
        warmUp.isPresent() ? warmUp.durationMs() : 7 * DAY_MS,
        staleAfterMs,
        outageAfter.isPresent() ? atLeastASecondMs(outageAfter) : DAY_MS,
        site.get("since").isPresent() ? sinceMs(site.get("since"), zone) : null);
  }

  /**
   * Reads an ISO 8601 date or time, in {@code zone} unless it has an offset.
   *
   * @throws DateTimeException if it is none, or is outside the years 1900 to 9999
   */
  public static Instant instant(String text, ZoneId zone) {
    return instant(text, zone.getRules());
  }

  private static Instant instant(String text, ZoneRules offsets) {
    String iso = text.strip().replaceFirst(" ", "T");
    TemporalAccessor time =
        DateTimeFormatter.ISO_DATE_TIME.parseBest(
            iso.contains("T") ? iso : iso + "T00:00", ZonedDateTime::from, LocalDateTime::from);
    int year = time.get(ChronoField.YEAR);
    if (year < 1900 || year > 9999) {
      throw new DateTimeException("the year is not between 1900 and 9999");
    }
    return time instanceof LocalDateTime local
        ? local.toInstant(offsets.getOffset(local))
        : Instant.from(time);
  }

  /** A site's {@code positionGap}: the longest silence across which two positions are joined. */
  public static long positionGapMs(Setting site) {
    Setting gap = site.get("positionGap");
    long gapMs = gap.isPresent() ? gap.durationMs() : 60_000;
    if (gapMs < 1000 || gapMs > HOUR_MS) {
      throw gap.error("must be between 1s and 1h");
    }
    return gapMs;
  }

  public Timing onClock(boolean isLive) {
    return new Timing(isLive, windows, warmUpMs, staleAfterMs, outageAfterMs, sinceMs);
  }

  public Optional<Window> window(String label) {
    return windows.stream().filter(window -> window.label.equals(label)).findFirst();
  }

  public Window longest() {
    Window longest = windows.get(0);
    for (int i = 1; i < windows.size(); i++) {
      longest = windows.get(i).lengthMs > longest.lengthMs ? windows.get(i) : longest;
    }
    return longest;
  }

  public Window shortest() {
    Window shortest = windows.get(0);
    for (int i = 1; i < windows.size(); i++) {
      shortest = windows.get(i).lengthMs < shortest.lengthMs ? windows.get(i) : shortest;
    }
    return shortest;
  }

  /** A hundredth of the shortest window. */
  public long stepMs() {
    return shortest().lengthMs / 100;
  }

  /** The first instant inside a window. */
  public long edgeMs(Window window, long asOfMs) {
    return sinceMs == null ? asOfMs - window.lengthMs : Math.max(asOfMs - window.lengthMs, sinceMs);
  }

  /** Once a minute, or often enough to notice staleness soon. Null on the events clock. */
  public @Nullable Long idleTickMs() {
    if (!live) {
      return null;
    }
    return staleAfterMs == null
        ? 60_000
        : StrictMath.max(1000, StrictMath.min(60_000, staleAfterMs / 4));
  }

  private static List<Window> windows(Setting setting) {
    if (!setting.isPresent()) {
      return List.of(
          new Window("24h", DAY_MS), new Window("30d", 30 * DAY_MS), new Window("365d", YEAR_MS));
    }
    List<Window> windows = new ArrayList<>();
    for (Setting item : setting.items(1, 8)) {
      long lengthMs = atLeastASecondMs(item);
      if (windows.stream().anyMatch(other -> other.lengthMs == lengthMs)) {
        throw item.error("a window of this length is given twice");
      }
      windows.add(new Window(item.text(), lengthMs));
    }
    return List.copyOf(windows);
  }

  private static long atLeastASecondMs(Setting setting) {
    if (setting.durationMs() < 1000) {
      throw setting.error("must be at least 1s");
    }
    return setting.durationMs();
  }

  private static long sinceMs(Setting since, ZoneRules zone) {
    try {
      return instant(since.text(), zone).toEpochMilli();
    } catch (DateTimeException e) {
      throw since.error(
          "'" + since.text() + "' is not a time like 2026-03-01 or 2026-03-01T06:00Z");
    }
  }
}
