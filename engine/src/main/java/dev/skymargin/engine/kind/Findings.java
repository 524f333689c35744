package dev.skymargin.engine.kind;

import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.schemas.Breakdown;
import dev.skymargin.schemas.LevelUse;
import dev.skymargin.schemas.ProximatePair;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects what a site's traffic says at one time, before any of it is judged. */
public final class Findings {
  /** How much care the costly figures get. */
  public enum Effort {
    /** A step through recorded traffic: a costly figure is left out unless it has a limit. */
    STATUS_ONLY,
    /** A costly figure may stand until a flow has moved by 0.5%. */
    USUAL,
    EXACT
  }

  private final Site site;
  private final Effort effort;
  private final long wallClockMs;
  private final List<Sheet> sheets = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private @Nullable List<LevelUse> levels;
  private @Nullable List<ProximatePair> pairs;
  private @Nullable List<Breakdown> breakdowns;

  public Findings(Site site, Effort effort, long wallClockMs) {
    this.wallClockMs = wallClockMs;
    this.site = site;
    this.effort = effort;
    warnings.addAll(site.scope().doubts());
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
    return effort != Effort.STATUS_ONLY || Arrays.stream(names).anyMatch(site.limits()::covers);
  }

  /** False on the way through recorded traffic, where nobody looks at a picture. */
  public boolean needsPicture() {
    return effort != Effort.STATUS_ONLY;
  }

  public void picture(List<LevelUse> byLevel, List<ProximatePair> latestPairs) {
    levels = byLevel;
    pairs = latestPairs;
  }

  public void breakDown(List<Breakdown> byWindow) {
    breakdowns = byWindow;
  }

  public boolean mustBeExact() {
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
