package dev.skymargin.engine.corridor.site;

import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.rules.Rules.Change;

/** All that older rules do otherwise in a corridor. Under the newest, every answer is false. */
public record OldCorridorRules(Rules rules) {
  /** No evidence is kept. */
  public boolean knowNoDoubt() {
    return !rules.has(Change.DOUBT);
  }

  public boolean takeACallsignForOneAircraft() {
    return !rules.has(Change.SHARED_CALLSIGNS);
  }

  public boolean publishNoBreakdowns() {
    return !rules.has(Change.CORRIDOR_BREAKDOWNS);
  }

  /** Only missing records raise a bound, and a height deviation that was rejected never came. */
  public boolean knowNoSlips() {
    return !rules.has(Change.SLIPS);
  }
}
