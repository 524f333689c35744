package dev.skymargin.engine.drones.site;

import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.rules.Rules.Change;
import java.util.ArrayList;
import java.util.List;

/** All that older rules do otherwise in a drone region. Under the newest, every answer is false. */
public record OldDroneRules(Rules rules) {
  /** No evidence is kept. */
  public boolean knowNoDoubt() {
    return !rules.has(Change.DOUBT);
  }

  public boolean trustEveryPressure() {
    return !rules.has(Change.UNKNOWN_PRESSURE);
  }

  /** A mission's people are those of the densest cell within its buffer, by default its height. */
  public boolean knowNoFootprint() {
    return !rules.has(Change.SORA_FOOTPRINT);
  }

  /** Only a register that is old, or has fallen within 90 days, is doubted. */
  public boolean knowNoSlips() {
    return !rules.has(Change.SLIPS);
  }

  public boolean takeUnmappedGroundAsEmpty() {
    return !rules.has(Change.GIS_MAPS);
  }

  public boolean searchEveryCell() {
    return !rules.has(Change.LARGE_MAPS);
  }

  /** They keep no path of a low flight, and look for no airfield. */
  public boolean giveAMissionItsDronesRate() {
    return !rules.has(Change.MISSION_AIR);
  }

  /** Those of today's keys of a mission that they know. */
  List<String> missionKeys(List<String> today) {
    List<String> keys = new ArrayList<>(today);
    if (knowNoFootprint()) {
      keys.remove("airframe");
    }
    if (giveAMissionItsDronesRate()) {
      keys.remove("segregated");
    }
    return keys;
  }
}
