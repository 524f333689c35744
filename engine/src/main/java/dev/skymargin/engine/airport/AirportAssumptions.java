package dev.skymargin.engine.airport;

import static dev.skymargin.engine.kind.Assumption.SITE;
import static dev.skymargin.engine.kind.Assumption.STUDY;
import static dev.skymargin.engine.kind.Assumption.WE;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.kind.Assumption;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.airport.CrashRates;
import java.util.ArrayList;
import java.util.List;

/** What an airport's figures assume because of its settings and its traffic. */
record AirportAssumptions(Airport airport, Snapshot figures) {
  List<Assumption> all() {
    List<Assumption> all = new ArrayList<>();
    figures.mix().stream()
        .map(group -> AircraftClass.labelled(group.getAircraft()).orElse(AircraftClass.JET_2_4))
        .distinct()
        .filter(
            aircraft -> aircraft == AircraftClass.LIGHT || !figures.isPinned("crash-rate", null))
        .sorted()
        .forEach(aircraft -> all.add(rateOf(aircraft)));
    if (!figures.isPinned("destroyed-area", null)) {
      all.add(
          airport.ownAreas()
              ? new Assumption(
                  "Each crash destroys the area of its own aircraft. The study gives every crash"
                      + " the airport's mean, which can halve the risk under heavy aircraft.",
                  WE)
              : new Assumption(
                  "Every crash destroys the airport's mean area (Cardin, chapter 8).", STUDY));
    }
    if (airport.points().stream().anyMatch(point -> point.landUseLimit() != null)) {
      all.add(
          new Assumption(
              "The site's land-use policy sets the limit of each point that has a use (Cardin,"
                  + " tables 1.1 and 1.2).",
              STUDY));
      all.add(
          new Assumption(
              "Where a policy lets an existing building stay, its limit is 1e-4 a year.", WE));
    }
    addShare(
        all,
        "unknown-type-share",
        "no known type. They count as the known traffic that is not light, or else as a jet-2-4 of"
            + " 75 t.");
    addShare(
        all,
        "unknown-runway-share",
        "no runway. They go as the others of their operation do, or else "
            + (airport.hasShares() ? "by the site's runwayShares." : "evenly to all ends."));
    return all;
  }

  private Assumption rateOf(AircraftClass aircraft) {
    double rate = airport.crashRates().perMovement(aircraft);
    String text =
        "The crash rate of "
            + aircraft.label()
            + " is "
            + Decimals.shortest(1e6 * rate)
            + " in a million movements";
    if (rate != CrashRates.PUBLISHED.perMovement(aircraft)) {
      return new Assumption(text + ".", SITE);
    }
    return aircraft == AircraftClass.TURBOPROP_T1
        ? new Assumption(
            text
                + ", a third of its cargo rate. The study prints 0.228, which we take for a"
                + " misprint.",
            WE)
        : new Assumption(text + " (Cardin, table 4.1).", STUDY);
  }

  private void addShare(List<Assumption> all, String figure, String lack) {
    double share = figures.amount(figure, null);
    if (share > 0) {
      all.add(new Assumption(Decimals.rough(100 * share) + "% of movements have " + lack, WE));
    }
  }
}
