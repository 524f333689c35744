package dev.skymargin.engine.window;

import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Consumer;

/**
 * Running totals over a site's windows, with exact edges. A fact is added once, and taken out once
 * as each edge passes it, so the work per fact does not grow with the window.
 *
 * <p>All that is kept here follows from the facts, and is made again from them when the settings
 * that it depends on change.
 */
public final class SlidingWindows {
  /** The stored facts of a site. Every range is {@code [fromMs, toMs)}. */
  public interface Facts {
    /** Tallies all that counts at a time in the range. */
    void tally(long fromMs, long toMs, Tally tally);

    /** Reports every sign of life that is held. */
    void replayActivity(Activity activity);

    void forget(long fromMs, long toMs);

    /**
     * Makes again whatever it derives from the site's settings. Facts are kept from {@code
     * horizonMs} on.
     */
    default void rederive(long horizonMs) {}

    /** How long facts are kept, however short the windows are. */
    default long leastKeptMs() {
      return 0;
    }
  }

  /** Takes a time, or a period, in which the feed was alive. */
  @FunctionalInterface
  public interface Activity {
    void add(long fromMs, long toMs);
  }

  private record Summed(Timing.Window window, Totals totals) {}

  /**
   * Facts outlive the longest window by at least this, as they may correct or complete one inside.
   */
  private static final long GRACE_MS = 6 * Timing.HOUR_MS;

  private final Saver timeSaver;
  private final Timing timing;
  private final Facts facts;
  private final Coverage coverage;
  private final List<Summed> summed = new ArrayList<>();
  private final Tally intoWindows = this::add;
  private long asOfMs;

  /**
   * Opens the totals of a site whose time is {@code siteTimeMs}.
   *
   * @param derivation differs whenever the same facts would tally otherwise
   */
  public SlidingWindows(
      Table table, Timing timing, String derivation, Facts facts, long siteTimeMs) {
    timeSaver = table.saver(() -> table.put(Packer.of("asOf"), Packer.of(asOfMs)));
    this.timing = timing;
    this.facts = facts;
    String layout = layout(timing, derivation);
    Unpacker storedLayout = table.get(Packer.of("layout"));
    Unpacker storedTime = table.get(Packer.of("asOf"));
    asOfMs = storedTime == null ? siteTimeMs : storedTime.whole();
    boolean current =
        storedLayout != null && storedLayout.text().equals(layout) && asOfMs <= siteTimeMs;
    if (!current) {
      table.clear();
    }
    coverage = new Coverage(table.part("coverage"), timing.outageAfterMs());
    for (Timing.Window window : timing.windows()) {
      summed.add(
          new Summed(
              window, new Totals(table.part("totals").part(Long.toString(window.lengthMs())))));
    }
    if (!current) {
      asOfMs = siteTimeMs;
      table.put(Packer.of("layout"), Packer.of(layout));
      timeSaver.changed();
      rebuild();
    }
  }

  /** Whether a fact of this time is recent enough to be stored. */
  public boolean keeps(long timeMs) {
    return timeMs >= horizonMs(asOfMs);
  }

  /** Notes a sign of life. */
  public void cover(long fromMs, long toMs) {
    if (keeps(toMs)) {
      coverage.add(fromMs, toMs);
    }
  }

  /** Applies the changes that {@code change} tallies to each window that holds their time. */
  public void update(Consumer<Tally> change) {
    change.accept(intoWindows);
  }

  public void slideTo(long newAsOfMs) {
    if (newAsOfMs <= asOfMs) {
      return;
    }
    for (Summed each : summed) {
      Tally entering = (timeMs, group, amounts) -> each.totals.add(group, amounts);
      facts.tally(edgeMs(each.window), timing.edgeMs(each.window, newAsOfMs), entering.reversed());
    }
    facts.forget(horizonMs(asOfMs), horizonMs(newAsOfMs));
    coverage.forgetBefore(horizonMs(newAsOfMs));
    asOfMs = newAsOfMs;
    timeSaver.changed();
  }

  public long edgeMs(Timing.Window window) {
    return timing.edgeMs(window, asOfMs);
  }

  /** The first edge of a window that is after a time, or the greatest long. */
  public long edgeAfter(long timeMs) {
    long firstMs = Long.MAX_VALUE;
    for (Summed each : summed) {
      long edgeMs = edgeMs(each.window);
      firstMs = edgeMs > timeMs ? StrictMath.min(firstMs, edgeMs) : firstMs;
    }
    return firstMs;
  }

  public long coveredMs(Timing.Window window) {
    return coverage.coveredMs(edgeMs(window), Long.MAX_VALUE, asOfMs);
  }

  /** How much of a period, up to the present, no traffic covers. */
  public long uncoveredMs(long fromMs, long toMs) {
    long endMs = StrictMath.min(toMs, asOfMs);
    return endMs <= fromMs ? 0 : endMs - fromMs - coverage.coveredMs(fromMs, endMs, asOfMs);
  }

  /** The amounts by group, for reading only. */
  public SortedMap<String, long[]> totals(Timing.Window window) {
    return totalsOf(window).byGroup();
  }

  /** Stays the same for as long as those amounts do. */
  public long revision(Timing.Window window) {
    return totalsOf(window).revision();
  }

  private Totals totalsOf(Timing.Window window) {
    for (Summed each : summed) {
      if (each.window.lengthMs() == window.lengthMs()) {
        return each.totals;
      }
    }
    throw new IllegalArgumentException("the site has no window of " + window.label());
  }

  private void add(long timeMs, String group, long... amounts) {
    for (Summed each : summed) {
      if (timeMs >= edgeMs(each.window)) {
        each.totals.add(group, amounts);
      }
    }
  }

  private void rebuild() {
    facts.forget(Long.MIN_VALUE, horizonMs(asOfMs));
    facts.rederive(horizonMs(asOfMs));
    Long sinceMs = timing.sinceMs();
    if (sinceMs != null) {
      coverage.add(sinceMs, sinceMs);
    }
    facts.replayActivity(this::cover);
    update(tally -> facts.tally(edgeMs(timing.longest()), Long.MAX_VALUE, tally));
  }

  /** A fact one outage before the edge still decides whether the silence across it is covered. */
  private long horizonMs(long timeMs) {
    return timeMs
        - StrictMath.max(
            facts.leastKeptMs(),
            timing.longest().lengthMs() + StrictMath.max(GRACE_MS, timing.outageAfterMs()));
  }

  private static String layout(Timing timing, String derivation) {
    Packer settings =
        Packer.of(derivation)
            .flag(timing.live())
            .whole(timing.outageAfterMs())
            .optionalWhole(timing.sinceMs());
    timing.windows().forEach(window -> settings.whole(window.lengthMs()));
    return Digests.shortHex(settings);
  }
}
