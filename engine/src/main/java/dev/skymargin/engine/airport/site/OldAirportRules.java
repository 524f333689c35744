package dev.skymargin.engine.airport.site;

import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.rules.Rules.Change;

/** All that older rules do otherwise at an airport. Under the newest, every answer is false. */
public record OldAirportRules(Rules rules) {
  /**
   * No evidence is kept, a helicopter or a count of none is a sign of life, and the traffic of a
   * runway that the site has dropped is shared among the rest.
   */
  public boolean knowNoDoubt() {
    return !rules.has(Change.DOUBT);
  }

  public boolean takeRowNumbersForIds() {
    return !rules.has(Change.ROW_NUMBERS);
  }

  public boolean takeACallsignForOneAircraft() {
    return !rules.has(Change.SHARED_CALLSIGNS);
  }

  /** As {@code formulation: published} does today, but with no doubt. */
  public boolean giveEveryCrashTheMeanArea() {
    return !rules.has(Change.OWN_AREAS);
  }

  /**
   * The mix of traffic is not tested, counts add to single movements unless the site says
   * otherwise, and no doubt carries its traffic.
   */
  public boolean knowNoSlips() {
    return !rules.has(Change.SLIPS);
  }

  public boolean judgeNoInnerZone() {
    return !rules.has(Change.WHOLE_VERDICT);
  }

  public boolean takeUnmappedGroundAsEmpty() {
    return !rules.has(Change.GIS_MAPS);
  }

  public boolean renewOutlinesSooner() {
    return !rules.has(Change.LASTING_OUTLINES);
  }

  public boolean sumEveryCellFinely() {
    return !rules.has(Change.LARGE_MAPS);
  }
}
