package dev.skymargin.engine.corridor.figures;

import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.kind.Levers;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.MixEntry;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * A corridor can prevent level busts, widen its spacing, tighten its RNP, take fewer flights, or
 * gather evidence.
 */
public record CorridorLevers(Corridor corridor) implements Levers {
  /** The routes change together, as a pair belongs to two of them. */
  @Override
  public List<List<String>> flows() {
    return List.of(List.of("all"));
  }

  @Override
  public boolean carries(String flow, MixEntry group) {
    return true;
  }

  @Override
  public String noun() {
    return "flight";
  }

  @Override
  public String title(String remedy) {
    return remedy.equals("rnp") ? "RNP" : Levers.super.title(remedy);
  }

  @Override
  public List<HotSpot> hotSpots(Assessment present, String window) {
    return HotSpots.of(present, window);
  }

  @Override
  public Assessment prevented(Assessment present, String hotSpot, double share) {
    return HotSpots.prevented(present, hotSpot, share);
  }

  @Override
  public List<Dial> dials() {
    double spacingNm = corridor.spacingNm();
    double rnpNm = corridor.rnpNm();
    double grossNm = corridor.monitoring().grossDeviationNm();
    double prior = (double) corridor.monitoring().priorFlights();
    return List.of(
        new Dial(
            "spacing",
            "spacingNm",
            "Spacing",
            "NM",
            spacingNm,
            spacingNm,
            500,
            0.1,
            Map.of(),
            to -> "Space the routes " + Decimals.shortest(to) + " NM apart"),
        new Dial(
            "rnp",
            "rnp",
            "RNP",
            "NM",
            rnpNm,
            0.05,
            rnpNm,
            0.01,
            Map.of("grossDeviationNm", grossNm),
            to ->
                "Require RNP "
                    + Decimals.shortest(to)
                    + " or better, if no more flights then stray by "
                    + Decimals.shortest(grossNm)
                    + " NM than today"),
        new Dial(
            "clean-flights",
            "priorFlights",
            "Flights monitored elsewhere",
            "",
            prior,
            prior,
            1e10,
            1,
            Map.of(),
            to ->
                String.format(
                    Locale.ROOT,
                    "Monitor %,.0f more flights with no gross deviation",
                    to - prior)));
  }
}
