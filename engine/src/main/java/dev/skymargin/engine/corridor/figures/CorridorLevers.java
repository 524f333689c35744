package dev.skymargin.engine.corridor.figures;

import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.deviations.EnRouteLevers;
import dev.skymargin.engine.site.Decimals;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * A corridor can prevent level busts, widen its spacing, tighten its RNP, take fewer flights, or
 * gather evidence.
 */
public final class CorridorLevers extends EnRouteLevers {
  private final Corridor corridor;

  public CorridorLevers(Corridor corridor) {
    super("flight");
    this.corridor = corridor;
  }

  @Override
  public String title(String remedy) {
    return remedy.equals("rnp") ? "RNP" : super.title(remedy);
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
