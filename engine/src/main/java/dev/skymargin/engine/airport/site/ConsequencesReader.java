package dev.skymargin.engine.airport.site;

import dev.skymargin.engine.site.Setting;
import dev.skymargin.models.consequences.CrashPhysics;
import dev.skymargin.models.consequences.Fuel;
import dev.skymargin.models.consequences.Glide;
import dev.skymargin.models.consequences.LocalRisk;
import dev.skymargin.models.consequences.Tank;
import dev.skymargin.models.geo.GeoPoint;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;

/**
 * Reads and checks a site's {@code consequences}. Each value that is ours and not the study's is a
 * key.
 */
final class ConsequencesReader {
  private ConsequencesReader() {}

  /** {@code places} checks and gives the position in a map of the site. */
  static LocalRisk read(Setting setting, Airways airways, Function<Setting, GeoPoint> places) {
    setting.only(
        "tanks",
        "landing",
        "takeoff",
        "topM",
        "slopeDeg",
        "thresholdHeightM",
        "liftOffM",
        "positionErrorM",
        "spillsKg",
        "fire",
        "escalationKwM2");
    CrashPhysics usual = CrashPhysics.USUAL;
    CrashPhysics physics =
        new CrashPhysics(
            stage(setting.get("landing"), usual.landing(), -20, -0.1),
            stage(setting.get("takeoff"), usual.takeoff(), 3, 30),
            setting.get("topM").numberOr(usual.topM(), 20, 1500),
            setting.get("slopeDeg").numberOr(usual.slopeDeg(), 2, 8),
            setting.get("thresholdHeightM").numberOr(usual.thresholdHeightM(), 0, 100),
            setting.get("liftOffM").numberOr(usual.liftOffM(), 100, 15_000),
            setting.get("positionErrorM").numberOr(usual.positionErrorM(), 5, 500),
            setting.get("spillsKg").isPresent()
                ? setting.get("spillsKg").items(3, 3).stream()
                    .map(mass -> mass.number(1, 300_000))
                    .toList()
                : usual.spillsKg(),
            fuel(setting.get("fire")),
            setting.get("escalationKwM2").numberOr(usual.escalationKwM2(), 1, 100));
    Map<String, Tank> tanks = new LinkedHashMap<>();
    for (Setting tank : setting.get("tanks").items(0, 50)) {
      tank.only("name", "lat", "lon", "radiusM", "volumeM3", "bundDiameterM", "lethality");
      String name = tank.get("name").text();
      Tank read =
          new Tank(
              name,
              airways.plane().spot(places.apply(tank)),
              tank.get("radiusM").number(0.1, 200),
              tank.get("volumeM3").optionalNumber(0.1, 500_000),
              lethality(tank, physics.fuel()));
      if (tanks.put(name, read) != null) {
        throw tank.get("name").error("tank " + name + " is given twice");
      }
    }
    return new LocalRisk(physics, List.copyOf(tanks.values()));
  }

  private static CrashPhysics.Stage stage(
      Setting stage, CrashPhysics.Stage usual, double leastClimbMs, double mostClimbMs) {
    stage.only("massKg", "speedMs", "climbMs", "epsilon");
    Glide glide = usual.glide();
    return new CrashPhysics.Stage(
        usual.failuresPerMovement(),
        new Glide(
            stage.get("massKg").numberOr(glide.massKg(), 30_000, 120_000),
            stage.get("speedMs").numberOr(glide.speedMs(), 50, 130),
            stage.get("climbMs").numberOr(glide.climbMs(), leastClimbMs, mostClimbMs),
            glide.parasiteDrag(),
            glide.inducedDrag()),
        stage.get("epsilon").numberOr(usual.epsilon(), 0.01, 1));
  }

  private static Fuel fuel(Setting fire) {
    fire.only(
        "poolDepthM",
        "densityKgM3",
        "burnKgM2S",
        "exposureS",
        "flashChance",
        "vapourShare",
        "flammableKgM3");
    Fuel usual = Fuel.USUAL;
    return new Fuel(
        fire.get("poolDepthM").numberOr(usual.poolDepthM(), 0.001, 0.5),
        fire.get("densityKgM3").numberOr(usual.densityKgM3(), 400, 1200),
        fire.get("burnKgM2S").numberOr(usual.burnKgM2S(), 0.005, 0.5),
        fire.get("exposureS").numberOr(usual.exposureS(), 1, 600),
        fire.get("flashChance").numberOr(usual.flashChance(), 0, 1),
        fire.get("vapourShare").numberOr(usual.vapourShare(), 0, 1),
        fire.get("flammableKgM3").numberOr(usual.flammableKgM3(), 0.005, 1));
  }

  private static DoubleUnaryOperator lethality(Setting tank, Fuel fuel) {
    if (tank.get("bundDiameterM").isPresent() == tank.get("lethality").isPresent()) {
      throw tank.error(
          "give either bundDiameterM, for a tank that burns, or lethality, as pairs of metres and"
              + " chance");
    }
    if (tank.get("bundDiameterM").isPresent()) {
      return Tank.burning(tank.get("bundDiameterM").number(1, 1000), fuel);
    }
    NavigableMap<Double, Double> chances = new TreeMap<>();
    for (Setting pair : tank.get("lethality").items(1, 100)) {
      double distanceM = pair.items(2, 2).get(0).number(0, 20_000);
      if (!chances.isEmpty() && distanceM <= chances.lastKey()) {
        throw pair.error("the distances must rise");
      }
      chances.put(distanceM, pair.items(2, 2).get(1).number(0, 1));
    }
    return Tank.tabled(chances);
  }
}
