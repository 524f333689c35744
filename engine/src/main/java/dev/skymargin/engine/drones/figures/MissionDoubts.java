package dev.skymargin.engine.drones.figures;

import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.drones.site.DroneDoubts;
import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.drones.site.MissionAir;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.models.airfields.Airfield;
import dev.skymargin.models.airfields.Vicinity;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.LowGroup;
import dev.skymargin.schemas.MissionTraffic;
import dev.skymargin.schemas.Oddity.Suspicion;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What surveillance may have missed in one mission's air. */
final class MissionDoubts {
  /** A doubt with a size, and each group of the traffic as it may then be. */
  record Worsening(Doubt doubt, UnaryOperator<LowGroup> change) {}

  private final DroneRegion region;
  private final MissionAir air;
  private final MissionTraffic traffic;
  private final Findings findings;
  private final long asOfMs;

  /** Those whose traffic it can meet. */
  private final List<Vicinity> airfields = new ArrayList<>();

  MissionDoubts(
      DroneRegion region, MissionAir air, MissionTraffic traffic, Findings findings, long asOfMs) {
    this.region = region;
    this.air = air;
    this.traffic = traffic;
    this.findings = findings;
    this.asOfMs = asOfMs;
    for (Vicinity airfield : air.segregated() ? List.<Vicinity>of() : air.airfields()) {
      if (!mayBeDisused(airfield) || !findings.isConfirmed(keyOf(airfield))) {
        airfields.add(airfield);
      }
    }
  }

  /** How long surveillance must have covered a mission. */
  static long warmUpMs(Timing timing) {
    return Math.max(1, Math.min(timing.warmUpMs(), timing.longest().lengthMs()));
  }

  /** Why it has no bound, if it has none. */
  @Nullable Doubt withNoSize() {
    long warmUpMs = warmUpMs(findings.site().timing());
    if (!airfields.isEmpty() && traffic.getHeardMs() < warmUpMs) {
      return nearAnAirfield(airfields.get(0), warmUpMs);
    }
    if (!traffic.getLapsed() || traffic.getCoveredMs() >= warmUpMs || air.segregated()) {
      return null;
    }
    return withNoSize(
        DroneDoubts.NO_SURVEILLANCE,
        "the traffic that was measured around mission "
            + air.name()
            + " no longer counts: it has left the window, or is from before an upgrade or a change"
            + " of the ceiling, ground or boundary. Load "
            + Decimals.duration(warmUpMs)
            + " of positions");
  }

  /** Each is on top of those before it. */
  List<Worsening> withASize() {
    List<Worsening> all = new ArrayList<>();
    String aircraft = "some aircraft in the air of mission " + air.name();
    lifted(
        DroneDoubts.UNKNOWN_PRESSURE,
        DroneDoubts.pressure(aircraft),
        LowGroup::getByPressurePerKm3,
        all);
    lifted(
        DroneDoubts.ELLIPSOID,
        DroneDoubts.ellipsoid(aircraft),
        LowGroup::getByEllipsoidPerKm3,
        all);
    long heardMs = traffic.getHeardMs();
    if (!airfields.isEmpty()
        && heardMs > 0
        && heardMs < traffic.getCoveredMs()
        && !traffic.getGroups().isEmpty()) {
      double factor = (double) traffic.getCoveredMs() / (double) heardMs;
      Doubt doubt =
          DroneDoubts.UNHEARD_AIRFIELD.doubt(
              Site.NOW,
              air.name(),
              asOfMs,
              asOfMs,
              (factor - 1) * aircraft(LowGroup::getPerKm3),
              "for "
                  + Decimals.duration(traffic.getCoveredMs() - heardMs)
                  + " of the "
                  + Decimals.duration(traffic.getCoveredMs())
                  + " that surveillance covers, it heard nothing low at the airfields near mission "
                  + air.name()
                  + ". That time is taken to be as busy as the rest. Load its positions");
      all.add(new Worsening(doubt, group -> MissionSurvey.times(group, factor)));
    }
    return all;
  }

  private void lifted(
      DoubtKind kind, Suspicion suspicion, ToDoubleFunction<LowGroup> perKm3, List<Worsening> all) {
    double aircraft = aircraft(perKm3);
    if (aircraft > 0 && !findings.isConfirmed(suspicion.key())) {
      all.add(
          new Worsening(
              kind.doubt(Site.NOW, air.name(), asOfMs, asOfMs, aircraft, suspicion),
              group -> {
                LowGroup more = MissionSurvey.times(group, 1);
                more.setPerKm3(group.getPerKm3() + perKm3.applyAsDouble(group));
                return more;
              }));
    }
  }

  /** The mean number in its air. */
  private double aircraft(ToDoubleFunction<LowGroup> perKm3) {
    double sum = 0;
    for (LowGroup group : traffic.getGroups()) {
      sum += perKm3.applyAsDouble(group);
    }
    return sum * air.areaM2() * region.model().ceilingM() / 1e9;
  }

  private Doubt nearAnAirfield(Vicinity airfield, long warmUpMs) {
    String lack;
    if (traffic.getCoveredMs() == 0) {
      lack =
          "no surveillance covers it. "
              + (region.observation() == null
                  ? "Give the site a boundary and groundElevationFt, and load "
                  : "Load ")
              + Decimals.duration(warmUpMs)
              + " of positions from there";
    } else if (traffic.getHeardMs() == 0) {
      lack =
          "surveillance has heard no aircraft below the ceiling there. Check the site's ground"
              + " elevation, and load positions from a receiver that reaches the ground";
    } else {
      lack =
          "surveillance has covered it for only "
              + Decimals.duration(traffic.getHeardMs())
              + ". Load positions until it has covered "
              + Decimals.duration(warmUpMs);
    }
    String text =
        "mission "
            + air.name()
            + " is "
            + airfield.whereIs(air.path())
            + (airfields.size() > 1
                ? " and near " + Decimals.counted(airfields.size() - 1L, "other airfield")
                : "")
            + ", and "
            + lack
            + ", or give the mission segregated: true if other traffic is kept out of its airspace";
    // The doubt has no key, as an operator who confirms "this is true" does not mean "it is not in
    // use".
    return withNoSize(
        DroneDoubts.NEAR_AIRFIELD,
        !mayBeDisused(airfield)
            ? text
            : text
                + ". If that airfield is not in use, add `confirmed: {\""
                + keyOf(airfield)
                + "\": the reason}` to the site");
  }

  private Doubt withNoSize(DoubtKind kind, String reason) {
    return kind.doubt(Site.NOW, air.name(), asOfMs, asOfMs, null, reason);
  }

  /** The table has many strips and helipads at which nothing will ever be heard. */
  private static boolean mayBeDisused(Vicinity airfield) {
    return airfield.kind() != Airfield.Kind.LARGE_AIRPORT;
  }

  private static String keyOf(Vicinity airfield) {
    return "disused/" + airfield.code();
  }
}
