package dev.skymargin.engine.drones.site;

import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.models.drones.MidAirModel;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.models.geo.Units;
import dev.skymargin.schemas.Oddity.Suspicion;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** A setting of a region that can be true or a slip, and the region as it is if it is a slip. */
public record WorseReading(DoubtKind kind, Suspicion suspicion, UnaryOperator<DroneRegion> change) {
  /** Drones are mostly kept under 400 or 500 ft, and hardly ever under as many metres. */
  private static final double HIGHEST_CEILING_M = 300;

  /** A lost digit gives a tenth. */
  private static final double LEAST_SHARE = 0.2;

  public static List<WorseReading> of(DroneRegion region) {
    List<WorseReading> readings = new ArrayList<>();
    MidAirModel model = region.model();
    if (model.formulation() == MidAirModel.Formulation.PUBLISHED) {
      readings.add(
          new WorseReading(
              DoubtKind.FORMULATION,
              new Suspicion(
                  "published-formulation",
                  "formulation: published reproduces the thesis, which understates the risk. Take"
                      + " that key out"),
              other ->
                  other.with(
                      new MidAirModel(
                          model.areaKm2(), model.ceilingM(), MidAirModel.Formulation.GEOMETRIC),
                      other.categories())));
    }
    if (model.ceilingM() > HIGHEST_CEILING_M) {
      readings.add(
          new WorseReading(
              DroneDoubts.CEILING,
              new Suspicion(
                  "ceilingM",
                  "a ceilingM of "
                      + Decimals.shortest(model.ceilingM())
                      + " may be in feet. Give it in metres"),
              other ->
                  other.with(
                      new MidAirModel(
                          model.areaKm2(),
                          model.ceilingM() * Units.METRES_PER_FOOT,
                          other.model().formulation()),
                      other.categories())));
    }
    for (TrafficCategory builtIn : TrafficCategory.BUILT_IN) {
      TrafficCategory own = region.category(builtIn.name());
      if (own.hoursPerYear() < LEAST_SHARE * builtIn.hoursPerYear()) {
        readings.add(
            tooLow(
                own,
                "hoursPerYear",
                builtIn.hoursPerYear(),
                each ->
                    new TrafficCategory(
                        each.name(),
                        each.body(),
                        each.shareBelow120m(),
                        builtIn.hoursPerYear(),
                        each.mitigation())));
      }
      if (own.shareBelow120m() < LEAST_SHARE * builtIn.shareBelow120m()) {
        readings.add(
            tooLow(
                own,
                "shareBelow120m",
                builtIn.shareBelow120m(),
                each ->
                    new TrafficCategory(
                        each.name(),
                        each.body(),
                        builtIn.shareBelow120m(),
                        each.hoursPerYear(),
                        each.mitigation())));
      }
    }
    return readings;
  }

  private static WorseReading tooLow(
      TrafficCategory category,
      String setting,
      double builtIn,
      UnaryOperator<TrafficCategory> restore) {
    String key = "traffic." + category.name() + "." + setting;
    return new WorseReading(
        DroneDoubts.LOW_HOURS,
        new Suspicion(
            key,
            key
                + " is under a fifth of the built-in "
                + Decimals.shortest(builtIn)
                + ". Check its digits"),
        other ->
            other.with(
                other.model(),
                other.categories().stream()
                    .map(each -> each.name().equals(category.name()) ? restore.apply(each) : each)
                    .toList()));
  }
}
