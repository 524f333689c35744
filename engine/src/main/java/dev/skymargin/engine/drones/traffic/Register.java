package dev.skymargin.engine.drones.traffic;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.RegisterAction;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Registration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.NavigableMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How many aircraft of each category a region has. Events count by their own time, so their order
 * of arrival does not.
 */
public final class Register {
  private static final Packer LATEST = Packer.of("latest");

  private record Event(String category, boolean registers, @Nullable Long expiresMs) {}

  /** One step in the size of a category. */
  private record Step(String category, long timeMs, int seen, int presumed) {}

  private final Table table;
  private final Table eventsByRegistration;
  private final Table heard;
  private final Saver latestSaver;
  private final SortedMap<String, CategorySize> sizes = new TreeMap<>();

  /** A live site's events may be a little ahead of its time. They count at once. */
  private long latestMs;

  public Register(Table table) {
    this.table = table;
    latestSaver = table.saver(() -> table.put(LATEST, Packer.of(latestMs)));
    eventsByRegistration = table.part("registrations");
    heard = table.part("heard");
    heard.forEach((key, value) -> open(key.text()));
    Unpacker latest = table.get(LATEST);
    latestMs = latest == null ? Long.MIN_VALUE : latest.whole();
  }

  Traffic.Outcome add(RegisterCount count) {
    long timeMs = count.getTime().toEpochMilli();
    return hear(count.getCategory(), timeMs).setCount(timeMs, count.getCount());
  }

  Traffic.Outcome add(Registration registration) {
    long timeMs = registration.getTime().toEpochMilli();
    Instant expires = registration.getExpires();
    hear(registration.getCategory(), timeMs);
    Packer key = Packer.of(registration.getRegistration());
    NavigableMap<Long, Event> events = events(eventsByRegistration.get(key));
    Set<Step> before = steps(events);
    Event replaced =
        events.put(
            timeMs,
            new Event(
                registration.getCategory(),
                registration.getAction() == RegisterAction.register,
                expires == null ? null : expires.toEpochMilli()));
    Set<Step> now = steps(events);
    before.stream()
        .filter(step -> !now.contains(step))
        .forEach(step -> open(step.category).change(step.timeMs, -step.seen, -step.presumed));
    now.stream()
        .filter(step -> !before.contains(step))
        .forEach(step -> open(step.category).change(step.timeMs, step.seen, step.presumed));
    Packer value = new Packer();
    events.forEach(
        (eventMs, event) ->
            value
                .whole(eventMs)
                .text(event.category)
                .flag(event.registers)
                .optionalWhole(event.expiresMs));
    eventsByRegistration.put(key, value);
    return replaced == null ? Traffic.Outcome.ADDED : Traffic.Outcome.REPLACED;
  }

  /** Null for a category that was never heard of, which is not the same as 0. */
  @Nullable Long size(String category, long asOfMs) {
    CategorySize size = sizes.get(category);
    return size == null ? null : size.at(StrictMath.max(asOfMs, latestMs));
  }

  /** The time of a category's latest count, or the least of all times. */
  long countMs(String category) {
    CategorySize size = sizes.get(category);
    return size == null ? Long.MIN_VALUE : size.countMs();
  }

  Set<String> categories() {
    return sizes.keySet();
  }

  /** The time of each category's latest count or event. It reads all of them. */
  SortedMap<String, Long> lastUpdatesMs() {
    SortedMap<String, Long> updatesMs = new TreeMap<>();
    sizes.forEach(
        (category, size) -> updatesMs.put(category, Math.max(size.countMs(), Timing.EARLIEST_MS)));
    eventsByRegistration.forEach(
        (key, value) ->
            events(value)
                .forEach((timeMs, event) -> updatesMs.merge(event.category, timeMs, Math::max)));
    return updatesMs;
  }

  /** Each registering event is active from its time until it expires or the next event comes. */
  private static Set<Step> steps(NavigableMap<Long, Event> events) {
    Set<Step> steps = new LinkedHashSet<>();
    events.forEach(
        (timeMs, event) -> {
          long endMs =
              StrictMath.min(
                  requireNonNullElse(event.expiresMs, Long.MAX_VALUE),
                  requireNonNullElse(events.higherKey(timeMs), Long.MAX_VALUE));
          if (event.registers && endMs > timeMs) {
            steps.add(new Step(event.category, timeMs, 1, 0));
            if (endMs != Long.MAX_VALUE) {
              steps.add(new Step(event.category, endMs, -1, 0));
            }
          } else if (!event.registers && events.lowerKey(timeMs) == null) {
            steps.add(new Step(event.category, timeMs, 0, -1));
          }
        });
    return steps;
  }

  private static NavigableMap<Long, Event> events(@Nullable Unpacker value) {
    NavigableMap<Long, Event> events = new TreeMap<>();

    while (value != null && value.hasMore()) {
      events.put(value.whole(), new Event(value.text(), value.flag(), value.optionalWhole()));
    }
    return events;
  }

  private CategorySize hear(String category, long timeMs) {
    if (timeMs > latestMs) {
      latestMs = timeMs;
      latestSaver.changed();
    }
    if (!sizes.containsKey(category)) {
      heard.put(Packer.of(category), new Packer());
    }
    return open(category);
  }

  private CategorySize open(String category) {
    return sizes.computeIfAbsent(
        category, name -> new CategorySize(table.part("categories").part(name)));
  }
}
