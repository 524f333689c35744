package dev.skymargin.engine.doubt;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.Suspected;
import dev.skymargin.schemas.Topics;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The doubts with no size that files and feeds have brought. Each takes the bound from the windows
 * that its period touches, until its file is loaded again without it, or someone confirms it.
 */
public final class LoadSuspicions {
  private static final String KIND = "input";

  /** Of one window. The next shows when one of these is settled. */
  private static final int MOST_SHOWN = 10;

  /** The end of one that no window leaves behind. */
  private static final long NEVER_MS = Long.MAX_VALUE;

  /**
   * @param file empty where there is none
   * @param dated false if its period is only the time at which it came
   */
  private record Held(
      String key,
      String file,
      long fromMs,
      long toMs,
      String text,
      @Nullable String load,
      boolean dated,
      boolean expires) {
    Packer id() {
      return Packer.of(key).text(file).whole(fromMs).whole(toMs);
    }

    long lastsToMs() {
      return expires ? toMs : NEVER_MS;
    }

    /** A mended file may begin or end a little apart from the first, as under another zone. */
    boolean isWithin(long periodFromMs, long periodToMs) {
      long slackMs = Math.min(Timing.DAY_MS, (toMs - fromMs) / 4);
      return !dated || (periodFromMs <= fromMs + slackMs && periodToMs >= toMs - slackMs);
    }
  }

  private final Table table;
  private final NavigableSet<Held> held =
      new TreeSet<>(
          Comparator.comparing(Held::key)
              .thenComparingLong(Held::fromMs)
              .thenComparingLong(Held::toMs)
              .thenComparing(Held::file));

  public LoadSuspicions(Table table) {
    this.table = table;
    table.forEach(
        (id, value) ->
            held.add(
                new Held(
                    id.text(),
                    id.text(),
                    id.whole(),
                    id.whole(),
                    value.text(),
                    value.optionalText(),
                    value.flag(),
                    value.flag())));
  }

  /** Settles what earlier loads of the file left in its period, and takes what this one brings. */
  public void add(Site site, Rejection loss, Origin origin, long siteTimeMs) {
    String file = requireNonNullElse(origin.file(), "");
    boolean dated = loss.getTo() != null;
    long toMs = requireNonNullElse(loss.getTo(), Instant.ofEpochMilli(siteTimeMs)).toEpochMilli();
    long fromMs =
        Math.min(
            toMs, requireNonNullElse(loss.getFrom(), Instant.ofEpochMilli(toMs)).toEpochMilli());
    if (dated && !file.isEmpty() && origin.load() != null) {
      remove(
          earlier ->
              earlier.file.equals(file)
                  && !Objects.equals(earlier.load, origin.load())
                  && earlier.isWithin(fromMs, toMs));
    }
    Suspected suspected = loss.getSuspected();
    // A register is of the present, and its own evidence has its rejects.
    if (suspected == null && Boolean.TRUE.equals(loss.getUnsized()) && site.kind().windowed()) {
      suspected = unreadableCount(file, new LocalDays(site.timeZone()).dayOf(fromMs));
    }
    if (suspected != null) {
      long keptMs = Math.max(site.timing().longest().lengthMs(), Timing.LEAST_HISTORY_MS);
      remove(earlier -> earlier.lastsToMs() < siteTimeMs - keptMs);
      boolean expires =
          (site.kind().windowed() || Topics.SURVEILLANCE.equals(loss.getTopic()))
              && toMs > Timing.EARLIEST_MS;
      Held next =
          new Held(
              suspected.getKey(),
              file,
              fromMs,
              toMs,
              suspected.getText(),
              origin.load(),
              dated,
              expires);
      held.remove(next);
      held.add(next);
      table.put(next.id(), Packer.of(next.text).text(next.load).flag(dated).flag(expires));
    }
  }

  /** Takes the bounds from the sheets, once they are written. Those of one key make one doubt. */
  public void suspect(Findings findings, long asOfMs) {
    Timing timing = findings.site().timing();
    for (Sheet sheet : findings.sheets()) {
      long edgeMs = timing.edgeMs(timing.window(sheet.window()).orElse(timing.longest()), asOfMs);
      NavigableMap<String, List<Held>> byKey = new TreeMap<>();
      for (Held each : held) {
        if (each.lastsToMs() >= edgeMs) {
          byKey.computeIfAbsent(each.key, first -> new ArrayList<>()).add(each);
        }
      }
      byKey.keySet().removeIf(findings::isConfirmed);
      byKey.values().stream()
          .limit(MOST_SHOWN)
          .forEach(same -> suspect(findings, sheet, same, asOfMs));
    }
  }

  private static void suspect(Findings findings, Sheet sheet, List<Held> same, long asOfMs) {
    Held first = same.get(0);
    long otherFiles = same.stream().map(Held::file).distinct().count() - 1;
    long toMs = same.stream().mapToLong(Held::toMs).max().orElseThrow();
    findings.suspect(
        sheet,
        KIND,
        new Oddity.Suspicion(
            first.key,
            first.text
                + (otherFiles > 0
                    ? ". The same holds for " + Spelling.counted(otherFiles, "more file")
                    : "")),
        List.of(),
        first.fromMs > Timing.EARLIEST_MS ? first.fromMs : asOfMs,
        toMs > Timing.EARLIEST_MS ? toMs : asOfMs);
  }

  private static Suspected unreadableCount(String file, long day) {
    String date = LocalDate.ofEpochDay(day).toString();
    // By the day, as a run with no broker knows no file, and one confirmation must serve both.
    return new Suspected(
        "unreadable-count/" + date,
        "a count of "
            + date
            + (file.isEmpty() ? "" : " in " + file)
            + " could not be read, and may be of any size. Mend it and load it again");
  }

  private void remove(Predicate<Held> test) {
    for (Held each : held.stream().filter(test).toList()) {
      held.remove(each);
      table.delete(each.id());
    }
  }
}
