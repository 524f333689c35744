package dev.skymargin.engine.drones.traffic;

import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * What surveillance has shown of a region: each low flight, and the times at which any aircraft was
 * heard. Most are high, and leave nothing but that.
 */
final class LowFlightLog {
  /** A slice, and the step that ends it, is shorter. */
  static final long LONGEST_SPELL_MS = 30 * 60_000;

  /** A time throughout which some aircraft was heard. */
  record Heard(int survey, long fromMs, long toMs) {
    private boolean touches(Heard other) {
      return survey == other.survey && fromMs <= other.toMs && other.fromMs <= toMs;
    }
  }

  private final Hourly<LowFlight> flights;
  private final Hourly<Heard> heard;

  LowFlightLog(Table table) {
    flights = new Hourly<>(table.part("flights"), PackedFlights::pack, PackedFlights::unpack);
    heard = new Hourly<>(table.part("heard"), LowFlightLog::pack, LowFlightLog::unpack);
  }

  void add(LowFlight flight) {
    flights.change(Hourly.hourOf(flight.endMs()), all -> all.add(flight));
  }

  void hear(Heard span) {
    heard.change(
        Hourly.hourOf(span.toMs),
        all -> {
          long fromMs = span.fromMs;
          long toMs = span.toMs;
          for (Heard other : all) {
            fromMs = other.touches(span) ? Math.min(fromMs, other.fromMs) : fromMs;
            toMs = other.touches(span) ? Math.max(toMs, other.toMs) : toMs;
          }
          all.removeIf(span::touches);
          all.add(new Heard(span.survey, fromMs, toMs));
        });
  }

  /** Takes out an aircraft's flights that overlap a time, and gives them. */
  List<LowFlight> remove(LowFlight.Aircraft aircraft, EventTime span) {
    List<LowFlight> found = new ArrayList<>(0);
    forEach(
        span.fromMs() + 1,
        span.toMs() + LONGEST_SPELL_MS,
        flight -> {
          if (flight.aircraft.equals(aircraft) && flight.startMs() < span.toMs()) {
            found.add(flight);
          }
        });
    found.forEach(
        flight -> flights.change(Hourly.hourOf(flight.endMs()), all -> all.remove(flight)));
    return found;
  }

  /** Visits the flights that end in {@code [fromMs, toMs)}. */
  void forEach(long fromMs, long toMs, Consumer<LowFlight> visitor) {
    if (fromMs < toMs) {
      flights.forEach(
          Hourly.hourOf(fromMs),
          Hourly.hourOf(toMs - 1),
          flight -> {
            if (flight.endMs() >= fromMs && flight.endMs() < toMs) {
              visitor.accept(flight);
            }
          });
    }
  }

  void forEachHeard(Consumer<Heard> visitor) {
    heard.forEach(Hourly.hourOf(Long.MIN_VALUE), Hourly.hourOf(Long.MAX_VALUE), visitor);
  }

  /** Forgets each hour that ends in {@code (fromMs, toMs]}. */
  void forget(long fromMs, long toMs) {
    flights.forget(Hourly.hourOf(fromMs), Hourly.hourOf(toMs) - 1);
    heard.forget(Hourly.hourOf(fromMs), Hourly.hourOf(toMs) - 1);
  }

  private static Packer pack(List<Heard> spans) {
    Packer out = new Packer();
    Heard last = new Heard(0, 0, 0);
    for (Heard span : spans) {
      out.small((long) span.survey - last.survey).small(span.fromMs - last.toMs);
      out.small(span.toMs - span.fromMs);
      last = span;
    }
    return out;
  }

  private static List<Heard> unpack(Unpacker in) {
    List<Heard> spans = new ArrayList<>();
    for (Heard last = new Heard(0, 0, 0); in.hasMore(); spans.add(last)) {
      int survey = last.survey + (int) in.small();
      long fromMs = last.toMs + in.small();
      last = new Heard(survey, fromMs, fromMs + in.small());
    }
    return spans;
  }
}
