package dev.skymargin.engine.deviations;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.kind.Draft;
import dev.skymargin.engine.kind.Levers;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Breakdown;
import dev.skymargin.schemas.HeightDeviationGroup;
import dev.skymargin.schemas.MixEntry;
import java.util.ArrayList;
import java.util.List;

/**
 * Traffic en route can be cut as a whole, and its level busts prevented at the fixes that have
 * them.
 */
public class EnRouteLevers implements Levers {
  private final String noun;

  /** {@code noun} is what its mix counts. */
  public EnRouteLevers(String noun) {
    this.noun = noun;
  }

  @Override
  public String noun() {
    return noun;
  }

  /** No part changes alone, as a pair may belong to any two. */
  @Override
  public List<List<String>> flows() {
    return List.of(List.of("all"));
  }

  @Override
  public boolean carries(String flow, MixEntry group) {
    return true;
  }

  @Override
  public List<HotSpot> hotSpots(Assessment present, String window) {
    return breakdowns(present).stream()
        .filter(breakdown -> breakdown.getWindow().equals(window))
        .flatMap(breakdown -> breakdown.getHeightDeviationsByFix().stream())
        .filter(fix -> requireNonNullElse(fix.getRisk(), 0.0) > 0)
        .map(
            fix ->
                new HotSpot(
                    name(fix),
                    requireNonNull(fix.getRisk()),
                    fix.getSeconds() > 0 ? 0.001 : 1.0 / (double) fix.getLevelsCrossed(),
                    share -> words(fix, share)))
        .toList();
  }

  /**
   * A projection reads the categories. Which of them a fix's busts were is not published, so they
   * become one.
   */
  @Override
  public Assessment prevented(Assessment present, String hotSpot, double share) {
    Assessment after = new Draft(present).build();
    after.setBreakdowns(
        breakdowns(present).stream()
            .map(
                before -> {
                  Breakdown breakdown = Breakdown.newBuilder(before).build();
                  HeightDeviationGroup all = new HeightDeviationGroup(null, 0L, 0L, 0.0, 0L, null);
                  for (HeightDeviationGroup fix : breakdown.getHeightDeviationsByFix()) {
                    if (name(fix).equals(hotSpot)) {
                      fix.setSeconds(fix.getSeconds() * (1 - share));
                      fix.setLevelsCrossed(fix.getLevelsCrossed() - levels(fix, share));
                    }
                    all.setSeconds(all.getSeconds() + fix.getSeconds());
                    all.setLevelsCrossed(all.getLevelsCrossed() + fix.getLevelsCrossed());
                  }
                  breakdown.setHeightDeviationsByCategory(List.of(all));
                  return breakdown;
                })
            .toList());
    return after;
  }

  private static String words(HeightDeviationGroup fix, double share) {
    List<String> amounts = new ArrayList<>();
    if (fix.getSeconds() > 0) {
      // Up, so that the advice is never too little.
      double seconds =
          StrictMath.min(fix.getSeconds(), StrictMath.ceil(10 * share * fix.getSeconds()) / 10);
      amounts.add(
          (seconds < fix.getSeconds() ? Decimals.shortest(seconds) + " s of the " : "the ")
              + Decimals.shortest(fix.getSeconds())
              + " s at a wrong level");
    }
    if (levels(fix, share) > 0) {
      amounts.add(
          (levels(fix, share) < fix.getLevelsCrossed() ? levels(fix, share) + " of the " : "the ")
              + Spelling.counted(fix.getLevelsCrossed(), "level")
              + " crossed");
    }
    return "Remove " + String.join(" and ", amounts) + " at " + name(fix);
  }

  /** A level is crossed whole or not at all. */
  private static long levels(HeightDeviationGroup fix, double share) {
    return (long) StrictMath.floor(1e-9 + share * (double) fix.getLevelsCrossed());
  }

  /** Fixes are in capitals, so none can have this name. */
  private static String name(HeightDeviationGroup fix) {
    return requireNonNullElse(fix.getName(), "unnamed places");
  }

  private static List<Breakdown> breakdowns(Assessment present) {
    return requireNonNullElse(present.getBreakdowns(), List.of());
  }
}
