package dev.skymargin.engine.ledger;

import static dev.skymargin.engine.doubt.LocalDays.SLOT_MS;
import static dev.skymargin.engine.site.Timing.HOUR_MS;

import dev.skymargin.engine.doubt.LocalDays;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/**
 * How much of one thing there was, by quarter of an hour. Only the totals of its days stay in
 * memory.
 */
final class Timeline {
  /**
   * Amounts are whole numbers of these parts, so that a count can be spread and taken out again
   * with no drift.
   */
  private static final double PARTS = 1000;

  private static final int SLOTS_AN_HOUR = 4;

  /** A longer count is stored whole, and not in each of its hours. */
  private static final long LONGEST_SLOTTED_MS = 6 * HOUR_MS;

  private static final int MOST_DAYS_READ = 32;

  private record Span(long toMs, long fromMs) {
    static final Comparator<Span> BY_END =
        Comparator.comparingLong(Span::toMs).thenComparingLong(Span::fromMs);

    Packer key() {
      return Packer.of(toMs).whole(fromMs);
    }

    /** The part of an amount that falls between two times. */
    long share(long parts, long startMs, long endMs) {
      return upTo(parts, endMs) - upTo(parts, startMs);
    }

    private long upTo(long parts, long timeMs) {
      return timeMs >= toMs
          ? parts
          : timeMs <= fromMs
              ? 0
              : (long) ((double) parts * (double) (timeMs - fromMs) / (double) (toMs - fromMs));
    }
  }

  private final Table hours;
  private final Table spanTable;
  private final Saver saver;
  private final Map<Long, long[]> unsavedHours = new LinkedHashMap<>();
  private final LocalDays days;
  private final long keptDays;
  private final NavigableMap<Span, Long> spans = new TreeMap<>(Span.BY_END);
  private final NavigableMap<Long, Long> byDay = new TreeMap<>();
  private final Map<Long, long[]> slotsByDay = new HashMap<>();
  private long changedFromMs = Long.MIN_VALUE;

  Timeline(Table table, LocalDays days, long keptDays) {
    hours = table.part("hours");
    spanTable = table.part("spans");
    saver = table.saver(this::write);
    this.days = days;
    this.keptDays = keptDays;
    load();
  }

  /**
   * Spreads an amount evenly over a period, which may be an instant. A negative one takes it out
   * again. It skips the hours before {@code notBeforeMs}, which {@link #clearFrom} left as they
   * were.
   */
  void add(long fromMs, long toMs, long amount, long notBeforeMs) {
    if (amount == 0 || toMs < notBeforeMs) {
      return;
    }
    long parts = amount * (long) PARTS;
    changedFromMs = Math.min(changedFromMs, fromMs);
    Span span = new Span(Math.max(toMs, fromMs + 1), fromMs);
    if (toMs - fromMs > LONGEST_SLOTTED_MS) {
      addWhole(span, parts);
      return;
    }
    for (long slotMs = Math.max(fromMs - Math.floorMod(fromMs, SLOT_MS), notBeforeMs);
        slotMs < span.toMs;
        slotMs += SLOT_MS) {
      addToSlot(slotMs, span.share(parts, slotMs, slotMs + SLOT_MS));
    }
  }

  double onDay(long day) {
    return byDay.getOrDefault(day, 0L) / PARTS;
  }

  double inSlot(long day, int slot) {
    return (double) slots(day)[slot] / PARTS;
  }

  boolean isEmpty() {
    return byDay.isEmpty();
  }

  /** The days from one on that have any. */
  NavigableSet<Long> daysFrom(long day) {
    return byDay.tailMap(day, true).navigableKeySet();
  }

  /** Adds each slot of a day to an array, as far as that reaches. */
  void addSlots(long day, double weight, double[] sums) {
    long[] slots = slots(day);
    for (int i = 0; i < Math.min(slots.length, sums.length); i++) {
      sums[i] += weight * (double) slots[i] / PARTS;
    }
  }

  /** In {@code [fromMs, toMs)}. A slot that is partly inside counts by its share. */
  double between(long fromMs, long toMs) {
    if (fromMs >= toMs) {
      return 0;
    }
    long firstDay = days.dayOf(fromMs);
    long lastDay = days.dayOf(toMs - 1);
    double parts = 0;
    for (Map.Entry<Long, Long> day : byDay.subMap(firstDay, true, lastDay, true).entrySet()) {
      parts +=
          day.getKey() > firstDay && day.getKey() < lastDay
              ? (double) day.getValue()
              : partOf(day.getKey(), fromMs, toMs);
    }
    return parts / PARTS;
  }

  /** The earliest time that has changed since this was last asked, or the greatest long. */
  long takeEarliestChangeMs() {
    long earliestMs = changedFromMs;
    changedFromMs = Long.MAX_VALUE;
    return earliestMs;
  }

  /** Takes out all that ends at or after the start of an hour. */
  void clearFrom(long hourMs) {
    deleteHours(hourMs, Long.MAX_VALUE);
    spans.keySet().stream()
        .filter(span -> span.toMs >= hourMs)
        .forEach(span -> spanTable.delete(span.key()));
    load();
  }

  void forgetBefore(long day) {
    if (byDay.headMap(day).isEmpty()) {
      return;
    }
    long startMs = days.startMs(day);
    deleteHours(Long.MIN_VALUE, startMs - HOUR_MS + 1);
    while (!spans.isEmpty() && spans.firstKey().toMs <= startMs) {
      spanTable.delete(spans.pollFirstEntry().getKey().key());
    }
    byDay.headMap(day).clear();
  }

  private void load() {
    spans.clear();
    byDay.clear();
    slotsByDay.clear();
    changedFromMs = Long.MIN_VALUE;
    forEachSlot(
        Long.MIN_VALUE, Long.MAX_VALUE, (slotMs, parts) -> addToDay(days.dayOf(slotMs), parts));
    spanTable.forEach((key, value) -> spans.put(new Span(key.whole(), key.whole()), value.whole()));
    spans.forEach(this::spread);
  }

  private void addWhole(Span span, long parts) {
    long before = spans.getOrDefault(span, 0L);
    spread(span, -before);
    spread(span, before + parts);
    slotsByDay.clear();
    if (before + parts == 0) {
      spans.remove(span);
      spanTable.delete(span.key());
    } else {
      spans.put(span, before + parts);
      spanTable.put(span.key(), Packer.of(before + parts));
    }
  }

  private void spread(Span span, long parts) {
    long lastDay = days.dayOf(span.toMs - 1);
    for (long day = Math.max(days.dayOf(span.fromMs), lastDay - keptDays);
        day <= lastDay && parts != 0;
        day++) {
      addToDay(day, span.share(parts, days.startMs(day), days.startMs(day + 1)));
    }
  }

  private void addToSlot(long slotMs, long parts) {
    long hourMs = slotMs - Math.floorMod(slotMs, HOUR_MS);
    unsavedHours.computeIfAbsent(hourMs, this::readHour)[(int) ((slotMs - hourMs) / SLOT_MS)] +=
        parts;
    saver.changed();
    long day = days.dayOf(slotMs);
    addToDay(day, parts);
    long[] slots = slotsByDay.get(day);
    if (slots != null) {
      slots[(int) ((slotMs - days.startMs(day)) / SLOT_MS)] += parts;
    }
  }

  private long[] readHour(long hourMs) {
    Unpacker stored = hours.get(Packer.of(hourMs));
    long[] slots = new long[SLOTS_AN_HOUR];
    Arrays.setAll(slots, slot -> stored == null ? 0 : stored.whole());
    return slots;
  }

  private void write() {
    unsavedHours.forEach(
        (hourMs, slots) -> {
          Packer value = new Packer();
          for (long slot : slots) {
            value.whole(slot);
          }
          hours.put(Packer.of(hourMs), value);
        });
    unsavedHours.clear();
  }

  private void addToDay(long day, long parts) {
    if (parts != 0) {
      byDay.merge(day, parts, (before, more) -> before + more == 0 ? null : before + more);
    }
  }

  private double partOf(long day, long fromMs, long toMs) {
    long slotMs = days.startMs(day);
    if (fromMs <= slotMs && toMs >= days.startMs(day + 1)) {
      return (double) byDay.getOrDefault(day, 0L);
    }
    double parts = 0;
    for (long slot : slots(day)) {
      long insideMs = Math.min(toMs, slotMs + SLOT_MS) - Math.max(fromMs, slotMs);
      parts += insideMs > 0 ? (double) slot * (double) insideMs / SLOT_MS : 0;
      slotMs += SLOT_MS;
    }
    return parts;
  }

  private long[] slots(long day) {
    if (slotsByDay.size() > MOST_DAYS_READ) {
      slotsByDay.clear();
    }
    return slotsByDay.computeIfAbsent(day, this::readSlots);
  }

  private long[] readSlots(long day) {
    long startMs = days.startMs(day);
    long endMs = days.startMs(day + 1);
    long[] slots = new long[(int) ((endMs - startMs) / SLOT_MS)];
    forEachSlot(
        startMs - HOUR_MS + 1,
        endMs,
        (slotMs, parts) -> {
          if (slotMs >= startMs && slotMs < endMs) {
            slots[(int) ((slotMs - startMs) / SLOT_MS)] += parts;
          }
        });
    spans
        .tailMap(new Span(startMs, Long.MAX_VALUE))
        .forEach(
            (span, parts) -> {
              for (int i = 0; i < slots.length && span.fromMs < endMs; i++) {
                slots[i] += span.share(parts, startMs + i * SLOT_MS, startMs + (i + 1) * SLOT_MS);
              }
            });
    return slots;
  }

  private void forEachSlot(long fromMs, long toMs, BiConsumer<Long, Long> visitor) {
    saver.saveNow();
    hours.forEach(
        fromMs,
        toMs,
        (key, value) -> {
          long hourMs = key.whole();
          for (int i = 0; i < SLOTS_AN_HOUR; i++) {
            visitor.accept(hourMs + i * SLOT_MS, value.whole());
          }
        });
  }

  private void deleteHours(long fromMs, long toMs) {
    saver.saveNow();
    List<Long> keys = new ArrayList<>();
    hours.forEach(fromMs, toMs, (key, value) -> keys.add(key.whole()));
    keys.forEach(key -> hours.delete(Packer.of(key)));
  }
}
