package dev.skymargin.engine.deviations;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.FactLog;
import dev.skymargin.engine.state.FactLog.Held;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.window.SlidingWindows;
import dev.skymargin.engine.window.Tally;
import dev.skymargin.schemas.HeightDeviation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A site's reports of large height deviations, and its nil returns. */
public final class HeightDeviations {
  /** What a report counts as when it gives neither a time nor levels. */
  static final long ASSUMED_SECONDS = 60;

  private static final Packer LATEST = Packer.of("latest");

  /** A report as it was sent. */
  record Bust(
      String callsign,
      String route,
      @Nullable Double seconds,
      @Nullable Long levelsCrossed,
      @Nullable String category,
      @Nullable String fix)
      implements FactLog.Fact {
    static Bust unpack(Unpacker in) {
      return new Bust(
          in.text(),
          in.text(),
          in.optionalReal(),
          in.optionalWhole(),
          in.optionalText(),
          in.optionalText());
    }

    @Override
    public Packer pack() {
      return Packer.of(callsign)
          .text(route)
          .optionalReal(seconds)
          .optionalWhole(levelsCrossed)
          .text(category)
          .text(fix);
    }

    @Override
    public List<String> names() {
      return List.of(callsign);
    }

    boolean isAssumed() {
      return seconds == null && levelsCrossed == null;
    }

    long durationMs() {
      return isAssumed()
          ? 1000 * ASSUMED_SECONDS
          : StrictMath.round(1000 * requireNonNullElse(seconds, 0.0));
    }
  }

  private final Table table;
  private final FactLog<Bust> log;
  private @Nullable Long latestMs;

  public HeightDeviations(Table table) {
    this.table = table;
    log = new FactLog<>(table, Bust::unpack);
    Unpacker latest = table.get(LATEST);
    latestMs = latest == null ? null : latest.whole();
  }

  /** The time of the latest record that the site has ever had, though it may have expired. */
  public @Nullable Long latestMs() {
    return latestMs;
  }

  /** Notes that a record came, whether or not it is recent enough to keep. */
  public void heard(long timeMs) {
    if (latestMs == null || timeMs > latestMs) {
      latestMs = timeMs;
      table.put(LATEST, Packer.of(timeMs));
    }
  }

  public void add(HeightDeviation record, long sequence, Tally tally) {
    Integer levels = record.getLevelsCrossed();
    Held<Bust> held =
        new Held<>(
            record.getTime().toEpochMilli(),
            sequence,
            new Bust(
                record.getCallsign(),
                record.getRoute(),
                record.getSeconds(),
                levels == null ? null : Long.valueOf(levels),
                record.getCategory(),
                record.getFix()));
    log.add(held);
    DeviationTotals.tallyHeight(held, tally);
  }

  /** Takes out the report that a record corrects, if any. Each route has nil returns of its own. */
  public boolean removeSame(HeightDeviation record, SlidingWindows windows) {
    Held<Bust> same =
        log.nearest(
            record.getCallsign(),
            record.getTime().toEpochMilli(),
            Timing.HOUR_MS,
            other ->
                !other.callsign.equals(DeviationTotals.NIL)
                    || other.route.equals(record.getRoute()));
    if (same != null) {
      log.remove(same);
      windows.update(tally -> DeviationTotals.tallyHeight(same, tally.reversed()));
    }
    return same != null;
  }

  public void tally(long fromMs, long toMs, Tally tally) {
    log.forEach(fromMs, toMs, held -> DeviationTotals.tallyHeight(held, tally));
  }

  public void forget(long fromMs, long toMs) {
    log.forget(fromMs, toMs);
  }
}
