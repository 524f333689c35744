package dev.skymargin.engine.drones.traffic;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.doubt.LoadLosses;
import dev.skymargin.engine.doubt.LocalDays;
import dev.skymargin.engine.doubt.Sentences;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Oddity.Suspicion;
import dev.skymargin.schemas.Rejection;
import java.time.LocalDate;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The counts and registrations that could not be used: those with a number, or those with none. A
 * register has no window, so they stand until their file is loaded again, or every category is
 * counted again.
 */
final class RegisterRejects {
  /** Those of one day in UTC, so that a feed of nonsense cannot make the state grow. */
  private record Day(long amount, long latestMs) {}

  private final boolean sized;
  private final Table table;
  private final LoadLosses loads;
  private final NavigableMap<Long, Day> days = new TreeMap<>();

  RegisterRejects(Table parent, boolean sized) {
    this.sized = sized;
    table = parent.part("days");
    loads =
        new LoadLosses(parent.part("loads"), (loss, fromMs, toMs, amount) -> lose(toMs, amount));
    table.forEach((key, value) -> days.put(key.whole(), new Day(value.whole(), value.whole())));
  }

  /** One of the other sort adds nothing here, but still replaces what an earlier load lost. */
  void add(Rejection loss, Origin origin, long siteTimeMs, long sequence) {
    boolean unsized = Boolean.TRUE.equals(loss.getUnsized());
    long amount =
        unsized == sized ? 0 : unsized ? 1 : requireNonNullElse(loss.getAmount(), loss.getCount());
    loads.add(Rejection.newBuilder(loss).setAmount(amount).build(), origin, siteTimeMs, sequence);
  }

  /** Forgets those from before a time at which, or after which, every category was counted. */
  void settle(long countedMs) {
    while (!days.isEmpty() && days.firstEntry().getValue().latestMs < countedMs) {
      long day = days.pollFirstEntry().getKey();
      table.delete(Packer.of(day));
      loads.forget(day * Timing.DAY_MS, (day + 1) * Timing.DAY_MS);
    }
  }

  /** A confirmation names the last day that it vouches for, so a later reject is a new doubt. */
  @Nullable Doubt doubt(LocalDays calendar, long asOfMs, Findings findings) {
    long amount = 0;
    long firstMs = asOfMs;
    for (Map.Entry<Long, Day> day : days.descendingMap().entrySet()) {
      if (findings.isConfirmed(key(day.getKey()))) {
        break;
      }
      amount += day.getValue().amount;
      firstMs = day.getValue().latestMs;
    }
    return amount == 0
        ? null
        : DoubtKind.REJECTS.doubt(
            Site.NOW,
            null,
            firstMs,
            Math.max(firstMs, asOfMs),
            sized ? Double.valueOf((double) amount) : null,
            new Suspicion(
                key(days.lastKey()),
                (sized
                        ? Sentences.about((double) amount, "registration")
                        : "a count with no readable number")
                    + " could not be used since "
                    + calendar.date(firstMs, asOfMs)
                    + ". Mend the file or the site and load it again under its name, or send a"
                    + " later count of every category"));
  }

  private String key(long day) {
    return (sized ? "rejects/" : "unreadable-count/") + LocalDate.ofEpochDay(day);
  }

  private void lose(long timeMs, long amount) {
    long day = Math.floorDiv(timeMs, Timing.DAY_MS);
    Day before = days.getOrDefault(day, new Day(0, timeMs));
    Day now = new Day(before.amount + amount, Math.max(before.latestMs, timeMs));
    if (now.amount > 0) {
      days.put(day, now);
      table.put(Packer.of(day), Packer.of(now.amount).whole(now.latestMs));
    } else {
      days.remove(day);
      table.delete(Packer.of(day));
    }
  }
}
