package dev.skymargin.engine.kind;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Breakdown;
import dev.skymargin.schemas.DailyTraffic;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.LevelUse;
import dev.skymargin.schemas.ProximatePair;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Collects what a site's traffic says at one time, before any of it is judged. */
public final class Findings {
  /** How much care the costly figures get. */
  public enum Effort {
    /** The same as the next, for the windows that alert alone. Nothing but alerts comes of it. */
    ALERTS_ONLY,
    /** A step through recorded traffic: a costly figure is left out unless it has a limit. */
    STATUS_ONLY,
    /** A costly figure may stand until a flow has moved by 0.5%. */
    USUAL,
    /** The same to all that follows, but nobody will see a costly figure that has no limit. */
    UNSEEN,
    EXACT
  }

  private final Site site;
  private final Effort effort;
  private final long wallClockMs;
  private final List<Sheet> sheets = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<Doubt> doubts = new ArrayList<>();
  private final List<DailyTraffic> days = new ArrayList<>();
  private boolean exact;
  private @Nullable List<LevelUse> levels;
  private @Nullable List<ProximatePair> pairs;
  private @Nullable List<Breakdown> breakdowns;

  public Findings(Site site, Effort effort, long wallClockMs) {
    this.wallClockMs = wallClockMs;
    this.site = site;
    this.effort = effort;
    exact = effort == Effort.EXACT;
    warnings.addAll(site.scope().doubts());
  }

  /** For the figures with a limit again, under other traffic. Nothing of it is published. */
  public Findings supposed() {
    Findings supposed = new Findings(site, Effort.STATUS_ONLY, wallClockMs);
    supposed.exact = exact;
    return supposed;
  }

  /** The doubts of an assessment's window, for a projection in which each grows by a factor. */
  public static List<Doubt> grownDoubts(
      Assessment present, String window, ToDoubleFunction<Doubt> factor) {
    List<Doubt> grown = new ArrayList<>();
    for (Doubt doubt : requireNonNullElse(present.getDoubts(), List.<Doubt>of())) {
      Double amount = doubt.getAmount();
      if (doubt.getWindow().equals(window)) {
        grown.add(
            Doubt.newBuilder(doubt)
                .setAmount(amount == null ? null : amount * factor.applyAsDouble(doubt))
                .build());
      }
    }
    return grown;
  }

  public void doubt(Doubt doubt) {
    doubts.add(doubt);
  }

  public List<Doubt> doubts() {
    return doubts;
  }

  public void show(DailyTraffic traffic) {
    days.add(traffic);
  }

  public List<DailyTraffic> days() {
    return days;
  }

  /** Those whose figures are wanted. */
  public List<Timing.Window> windows() {
    List<Timing.Window> all = site.timing().windows();
    return effort == Effort.ALERTS_ONLY
        ? all.stream().filter(window -> site.alertOn().contains(window.label())).toList()
        : all;
  }

  /** Starts the figures of a window, with its {@code coverage}. */
  public Sheet sheet(Timing.Window window, long coveredMs) {
    long warmUpMs = StrictMath.min(site.timing().warmUpMs(), window.lengthMs());
    String tooEarly = null;
    if (coveredMs < warmUpMs) {
      tooEarly =
          coveredMs == 0
              ? "no traffic covers this window"
              : "only "
                  + Decimals.duration(coveredMs)
                  + " of traffic is covered, and warmUp is "
                  + Decimals.duration(warmUpMs);
    }
    Sheet sheet = start(window.label(), tooEarly);
    sheet.put("coverage", null, (double) coveredMs / window.lengthMs());
    return sheet;
  }

  /** Starts the figures that have no window. */
  public Sheet sheetForNow() {
    return start(Site.NOW, null);
  }

  public Site site() {
    return site;
  }

  /** As the journal gives it. */
  long wallClockMs() {
    return wallClockMs;
  }

  public boolean hasLimitOn(String name) {
    return site.limits().covers(name);
  }

  public void warn(String warning) {
    warnings.add(warning);
  }

  /** Whether costly figures with these names are to be given at all. */
  public boolean needsAnyOf(String... names) {
    return needsPicture() || Arrays.stream(names).anyMatch(site.limits()::covers);
  }

  /** False if only the inputs of these costly figures matter now, and not their values. */
  public boolean needsValueOf(List<String> names) {
    return effort != Effort.UNSEEN || names.stream().anyMatch(site.limits()::covers);
  }

  /** False on the way through recorded traffic, where nobody looks at a picture. */
  public boolean needsPicture() {
    return effort != Effort.ALERTS_ONLY && effort != Effort.STATUS_ONLY;
  }

  public void picture(List<LevelUse> byLevel, List<ProximatePair> latestPairs) {
    levels = byLevel;
    pairs = latestPairs;
  }

  public void breakDown(List<Breakdown> byWindow) {
    breakdowns = byWindow;
  }

  public boolean mustBeExact() {
    return exact;
  }

  /** Whether even the costliest figures with no limit are to be given. */
  boolean needsAll() {
    return effort == Effort.EXACT;
  }

  public List<Sheet> sheets() {
    return sheets;
  }

  public @Nullable List<LevelUse> levels() {
    return levels;
  }

  public @Nullable List<ProximatePair> pairs() {
    return pairs;
  }

  public @Nullable List<Breakdown> breakdowns() {
    return breakdowns;
  }

  public List<String> warnings() {
    return warnings;
  }

  private Sheet start(String window, @Nullable String tooEarly) {
    Sheet sheet = new Sheet(site, window, tooEarly);
    sheets.add(sheet);
    return sheet;
  }
}
