package dev.skymargin.models.consequences;

import static java.util.Objects.requireNonNull;

import dev.skymargin.models.airport.FlightPath;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.geo.Spot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The chance that one movement kills a person at a place, by following a failed A320 to the ground
 * (Florence 2017). Impact, flash fire, pool fire and domino each take from those who survive the
 * one before. Safe to share between threads.
 */
public final class LocalRisk {
  /** Chances, or rates a year. */
  public record Causes(double impact, double fire, double domino) {
    public static final Causes NONE = new Causes(0, 0, 0);

    public Causes plus(Causes other, double times) {
      return new Causes(
          impact + times * other.impact, fire + times * other.fire, domino + times * other.domino);
    }

    public double total() {
      return impact + fire + domino;
    }
  }

  /** A chance by distance, in steps of a quarter of a metre, and 0 beyond them. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Profile(double[] chances) {
    static Profile of(double reachM, DoubleUnaryOperator chance) {
      return new Profile(
          IntStream.range(0, (int) (4 * reachM) + 1)
              .mapToDouble(step -> chance.applyAsDouble((step + 0.5) / 4))
              .toArray());
    }

    double at(double distanceM) {
      return distanceM < reachM() ? chances[(int) (4 * distanceM)] : 0;
    }

    double reachM() {
      return chances.length / 4.0;
    }
  }

  private static final Profile NOTHING = new Profile(new double[0]);

  private final CrashPhysics physics;
  private final List<Tank> tanks;
  private final Map<Phase, List<Wreck>> wrecks = new EnumMap<>(Phase.class);
  private final Map<FlightPath, List<Scatter>> scatters = new ConcurrentHashMap<>();

  /** By scenario: death by its fires, and for each tank, its failure in their heat. */
  private final List<Profile> burns = new ArrayList<>(List.of(NOTHING));

  private final List<List<Profile>> heats = new ArrayList<>();
  private final double burnReachM;

  public LocalRisk(CrashPhysics physics, List<Tank> tanks) {
    this.physics = physics;
    this.tanks = tanks;
    Stream.of(Phase.values()).forEach(phase -> wrecks.put(phase, Wreck.of(physics, phase)));
    heats.add(Collections.nCopies(tanks.size(), NOTHING));
    for (double spiltKg : physics.spillsKg()) {
      PoolFire pool = physics.fuel().pool(spiltKg);
      double flashM = physics.fuel().flashRadiusM(spiltKg);
      burns.add(
          Profile.of(
              StrictMath.max(flashM, pool.deadlyReachM()),
              distanceM -> {
                double flash = distanceM <= flashM ? physics.fuel().flashChance() : 0;
                return flash + (1 - flash) * pool.deathChance(distanceM);
              }));
      heats.add(
          tanks.stream()
              .map(
                  tank ->
                      Profile.of(
                          pool.distanceM(physics.escalationKwM2()),
                          distanceM -> tank.failureChance(pool.fluxKwM2(distanceM))))
              .toList());
    }
    burnReachM = burns.stream().mapToDouble(Profile::reachM).max().orElseThrow();
  }

  public CrashPhysics physics() {
    return physics;
  }

  public List<Tank> tanks() {
    return tanks;
  }

  /** The chance that a movement ends in a spill of scenario 1, which is none, to 4. */
  public double releaseChance(Phase phase, int scenario) {
    double share = 0;
    for (Wreck wreck : requireNonNull(wrecks.get(phase))) {
      share += wreck.share() * wreck.scenarios().get(scenario - 1);
    }
    return physics.stage(phase).failuresPerMovement() * share;
  }

  /** The mean points of impact, along which the risk is greatest. */
  public List<Spot> ridge(FlightPath path) {
    return scatters(path).stream().map(Scatter::mean).toList();
  }

  public Causes perMovement(FlightPath path, Spot place) {
    double[] lethalities =
        tanks.stream()
            .mapToDouble(
                tank -> tank.lethality().applyAsDouble(place.minus(tank.place()).lengthM()))
            .toArray();
    Causes sum = Causes.NONE;
    for (Scatter scatter : scatters(path)) {
      Wreck wreck = scatter.wreck();
      double radiusM = wreck.deadlyRadiusM();
      boolean near = scatter.reaches(place, StrictMath.max(radiusM, burnReachM));
      double domino = 0;
      for (int i = 0; i < tanks.size(); i++) {
        domino += lethalities[i] > 0 ? domino(scatter, place, i, lethalities) : 0;
      }
      if (near || domino > 0) {
        double impact = near ? scatter.within(place, 0, radiusM, null) : 0;
        double fire =
            near
                ? scatter.within(
                    place,
                    radiusM,
                    burnReachM,
                    site -> burnChance(wreck, site.minus(place).lengthM()))
                : 0;
        sum = sum.plus(new Causes(impact, fire, domino), wreck.share());
      }
    }
    return Causes.NONE.plus(sum, physics.stage(path.flow().phase()).failuresPerMovement());
  }

  private double burnChance(Wreck wreck, double distanceM) {
    double chance = 0;
    for (int scenario = 1; scenario < burns.size(); scenario++) {
      chance += wreck.scenarios().get(scenario) * burns.get(scenario).at(distanceM);
    }
    return chance;
  }

  /** Death by one tank, of a person who has survived the crash and the tanks before it. */
  private double domino(Scatter scatter, Spot place, int index, double[] lethalities) {
    Wreck wreck = scatter.wreck();
    Tank tank = tanks.get(index);
    double touchM = wreck.deadlyRadiusM() + tank.radiusM();
    double heatM =
        tank.volumeM3() == null
            ? 0
            : tank.radiusM()
                + heats.stream().mapToDouble(each -> each.get(index).reachM()).max().orElseThrow();
    if (!scatter.reaches(tank.place(), StrictMath.max(touchM, heatM))) {
      return 0;
    }
    boolean alone = Arrays.stream(lethalities, 0, index).allMatch(lethality -> lethality == 0);
    if (alone
        && heatM <= touchM
        && place.minus(tank.place()).lengthM()
            > touchM + StrictMath.max(wreck.deadlyRadiusM(), burnReachM)) {
      return lethalities[index] * scatter.within(tank.place(), 0, touchM, null);
    }
    ToDoubleFunction<Spot> death =
        site -> {
          double distanceM = site.minus(place).lengthM();
          double chance = 0;
          for (int scenario = 0;
              scenario < burns.size() && distanceM > wreck.deadlyRadiusM();
              scenario++) {
            double alive = 1 - burns.get(scenario).at(distanceM);
            for (int earlier = 0; earlier < index; earlier++) {
              alive *= 1 - lethalities[earlier] * failure(wreck, scenario, earlier, site);
            }
            chance +=
                wreck.scenarios().get(scenario)
                    * alive
                    * lethalities[index]
                    * failure(wreck, scenario, index, site);
          }
          return chance;
        };
    return scatter.within(tank.place(), 0, touchM, death)
        + scatter.within(tank.place(), touchM, heatM, death);
  }

  /** The heat is that at the tank's nearest wall. */
  private double failure(Wreck wreck, int scenario, int index, Spot site) {
    double toWallM = site.minus(tanks.get(index).place()).lengthM() - tanks.get(index).radiusM();
    return toWallM <= wreck.deadlyRadiusM() ? 1 : heats.get(scenario).get(index).at(toWallM);
  }

  /** A glide goes straight on from where the failure finds the aircraft. */
  private List<Scatter> scatters(FlightPath path) {
    return scatters.computeIfAbsent(
        path,
        flown ->
            requireNonNull(wrecks.get(flown.flow().phase())).stream()
                .map(
                    wreck -> {
                      double yM = physics.alongM(flown, wreck.heightM());
                      Spot way = flown.line().wayAt(yM);
                      return new Scatter(
                          wreck, flown.line().at(yM, 0).moved(way, wreck.distanceM(), 0), way);
                    })
                .toList());
  }
}
