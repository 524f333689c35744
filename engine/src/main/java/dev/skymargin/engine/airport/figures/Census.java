package dev.skymargin.engine.airport.figures;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.TrafficGroup;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * Some traffic, counted in all the ways that figures and doubts need. It knows no time, so a window
 * keeps its census until a movement enters or leaves.
 */
public final class Census {
  private final List<TrafficGroup> modelled;
  private final List<TrafficGroup> onRunways;
  private final Set<String> strandedEnds = new LinkedHashSet<>();
  private double unmodelled;

  // These count modelled aircraft alone.
  private double movements;
  private double landings;
  private double takeoffs;
  private double noRunway;
  private double noType;
  private double noMass;

  public Census(Airport airport, List<TrafficGroup> all) {
    modelled = new ArrayList<>(all.size());
    List<TrafficGroup> placed = new ArrayList<>(all.size());

    for (TrafficGroup group : all) {
      if (!AirportFigures.isModelled(group)) {
        unmodelled += group.movements();
        continue;
      }
      count(group);
      if (group.end() == null || airport.runwayUse().hasEnd(group.end())) {
        placed.add(group);
      } else {
        strandedEnds.add(group.end());
      }
    }
    onRunways = airport.runwayUse().assign(placed);
  }

  /** As it was recorded. */
  public List<TrafficGroup> modelled() {
    return modelled;
  }

  public double landings() {
    return landings;
  }

  public double takeoffs() {
    return takeoffs;
  }

  /** The modelled traffic, each group on an end that the site has. It lacks what is stranded. */
  List<TrafficGroup> onRunways() {
    return onRunways;
  }

  /** Those with traffic that the site has since dropped. */
  Set<String> strandedEnds() {
    return strandedEnds;
  }

  double unmodelled() {
    return unmodelled;
  }

  double movements() {
    return movements;
  }

  double noRunway() {
    return noRunway;
  }

  double noType() {
    return noType;
  }

  /** Light aircraft need none. */
  double noMass() {
    return noMass;
  }

  private void count(TrafficGroup group) {
    modelled.add(group);
    double amount = group.movements();
    movements += amount;
    landings += group.phase() == Phase.LANDING ? amount : 0;
    takeoffs += group.phase() == Phase.TAKEOFF ? amount : 0;
    noRunway += group.end() == null ? amount : 0;
    noType += group.aircraftClass() == null ? amount : 0;
    noMass += group.destroyedAreaM2() == null && !group.isLight() ? amount : 0;
  }
}
