package dev.skymargin.engine.drones.site;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.maps.AreaReader;
import dev.skymargin.engine.site.Area;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Reference;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.models.airfields.Vicinity;
import dev.skymargin.models.drones.AltitudeLaw;
import dev.skymargin.models.drones.Cylinder;
import dev.skymargin.models.drones.Drone;
import dev.skymargin.models.drones.MidAirModel;
import dev.skymargin.models.drones.TrafficCategory;
import dev.skymargin.schemas.Oddity;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and checks the keys of a drone-region site. */
public final class DroneRegionReader {
  private static final List<String> BODY_KEYS =
      List.of("heightM", "radiusM", "speedMs", "altitude");

  /** A law with less than this in the airspace cannot be scaled to it with any meaning. */
  private static final double LEAST_MASS = 1e-6;

  private static final List<String> SORA_FIGURES =
      List.of(
          "critical-area",
          "contingency-width",
          "ground-buffer",
          "footprint-width",
          "mission-density",
          "ground-risk-class",
          "sail");

  /** Of a built-in drone's or category's size, speed or mass. */
  private static final double LEAST_SHARE = 0.5;

  /** A mean altitude may lie a little above a low ceiling, as a balloon's does. */
  private static final double HIGHEST_MEAN_M = 150;

  // A drone's mass over its cylinder. The built-in ones have 7 to 150 kg/m³.
  private static final double LEAST_KG_M3 = 0.2;
  private static final double MOST_KG_M3 = 800;

  private DroneRegionReader() {}

  public static DroneRegion read(Setting site, SiteSource source, Oddities oddities) {
    String region = site.get("region").code();
    Setting formulation = site.get("formulation");
    boolean published =
        formulation.isPresent()
            && formulation.oneOf(List.of("geometric", "published")).equals("published");
    Area boundary = boundary(site, source, oddities);
    MidAirModel model =
        new MidAirModel(
            boundary == null ? site.get("areaKm2").number(0.01, 2e7) : boundary.areaM2() / 1e6,
            site.get("ceilingM").numberOr(MidAirModel.LOW_LEVEL_M, 1, 1000),
            published ? MidAirModel.Formulation.PUBLISHED : MidAirModel.Formulation.GEOMETRIC);
    List<Drone> drones =
        site.get("drones").isPresent()
            ? drones(site.get("drones"), model.ceilingM(), oddities)
            : Drone.BUILT_IN;
    List<TrafficCategory> categories = categories(site.get("traffic"), model.ceilingM(), oddities);

    Double fatalities = site.get("fatalitiesPerCollision").optionalNumber(0, 1000);
    DroneRegion.Observation observation =
        ObservationReader.read(site, source, boundary, model.ceilingM());
    Setting people = site.get("groundRisk");
    Setting flown =
        site.get("missions").isPresent() ? site.get("missions") : people.get("missions");
    if (site.get("missions").isPresent() && people.get("missions").isPresent()) {
      throw flown.error("are also given under groundRisk; keep them in one place");
    }
    List<Vicinity> airfields = SiteAirfields.own(site.get("airfields"));
    OldDroneRules old = new OldDroneRules(source.rules());
    List<MissionAir> missions =
        old.giveAMissionItsDronesRate()
            ? List.of()
            : new MissionAirReader(drones, airfields, observation, oddities).read(flown, source);
    people.only("population", "heightM", "failuresPerHour", "shelter", "missions");
    // Missions need no people, wherever they are listed.
    Overflight ground =
        people.isPresent()
                && (people.get("population").isPresent()
                    || missions.isEmpty()
                    || site.get("missions").isPresent())
            ? GroundRiskReader.read(
                people, flown, missions, source, drones, model.ceilingM(), boundary, oddities)
            : null;
    if (ground != null) {
      ground.missions().forEach(mission -> doubtClass(mission, site.get("limits"), oddities));
    }
    return new DroneRegion(
        region,
        model,
        drones,
        categories,
        DroneRegion.encounters(model, drones, categories),
        fatalities,
        observation,
        ground,
        missions,
        airfields,
        site.get("registerValidFor").isPresent()
            ? site.get("registerValidFor").durationMs()
            : 400 * Timing.DAY_MS,
        old);
  }

  /** A mission's SORA figures are judged only where the site limits them. */
  private static void doubtClass(Overflight.Mission mission, Setting limits, Oddities oddities) {
    String[] judged =
        SORA_FIGURES.stream()
            .filter(
                name ->
                    limits.get(name).isPresent()
                        || limits.get(name + "/" + mission.name()).isPresent())
            .map(name -> name + "/" + mission.name())
            .toArray(String[]::new);
    for (Oddity.Suspicion gap : mission.classGaps()) {
      if (judged.length > 0) {
        oddities.doubt(gap, judged);
      } else if (oddities.confirmation(gap.key()) == null) {
        oddities.note(Oddity.Harmless.NOT_JUDGED, gap.text() + ". Its SORA class is not judged");
      }
    }
  }

  private static @Nullable Area boundary(Setting site, SiteSource source, Oddities oddities) {
    Setting area = site.get("areaKm2");
    Setting boundary = site.get("boundary");
    if (area.isPresent() == boundary.isPresent()) {
      throw area.error("give either this or boundary, a GeoJSON polygon");
    }
    return area.isPresent() ? null : AreaReader.read(boundary, source, oddities);
  }

  private static List<Drone> drones(Setting list, double ceilingM, Oddities oddities) {
    Map<String, Drone> builtIn = new LinkedHashMap<>();
    Drone.BUILT_IN.forEach(drone -> builtIn.put(drone.name(), drone));
    Map<String, Drone> drones = new LinkedHashMap<>();
    for (Setting item : list.items(1, 100)) {
      Drone drone =
          item.isMap()
              ? drone(item, builtIn, ceilingM, oddities)
              : requireNonNull(builtIn.get(item.oneOf(builtIn.keySet())));
      if (drones.put(drone.name(), drone) != null) {
        throw item.error("drone " + drone.name() + " is given twice");
      }
    }
    return List.copyOf(drones.values());
  }

  private static Drone drone(
      Setting item, Map<String, Drone> builtIn, double ceilingM, Oddities oddities) {
    item.only(withBodyKeys("name", "massKg", "frontalAreaM2"));
    String name = withoutSlash(item.get("name").text(), item.get("name"));
    Drone base = builtIn.get(name);
    Double massKg = item.get("massKg").optionalNumber(0.001, 10_000);
    Drone drone =
        new Drone(
            name,
            body(item, base == null ? null : base.body(), ceilingM),
            massKg != null || base == null ? massKg : base.massKg());
    Reference reference = new Reference("drone/" + name, "the built-in " + name, oddities);
    refuseOddBody(item, base == null ? null : base.body(), ceilingM, reference);
    reference.refuseBelow(
        LEAST_SHARE, base == null ? null : base.massKg(), "kg", item.get("massKg"));
    refuseOddDensity(item, drone, reference);
    return new Drone(
        name,
        drone.body(),
        drone.massKg(),
        item.get("frontalAreaM2").numberOr(drone.frontalAreaM2(), 1e-6, 100));
  }

  private static List<TrafficCategory> categories(
      Setting traffic, double ceilingM, Oddities oddities) {
    Map<String, TrafficCategory> categories = new LinkedHashMap<>();
    TrafficCategory.BUILT_IN.forEach(category -> categories.put(category.name(), category));
    if (traffic.entries().size() > 50) {
      throw traffic.error("has over 50 categories");
    }
    traffic
        .entries()
        .forEach(
            (key, entry) -> {
              entry.only(withBodyKeys("shareBelow120m", "hoursPerYear", "mitigation", "observed"));
              String name = withoutSlash(key.toLowerCase(Locale.ROOT), entry);
              TrafficCategory base = categories.get(name);
              if (base == null
                  && !Stream.of("shareBelow120m", "hoursPerYear", "heightM", "radiusM", "speedMs")
                      .allMatch(needed -> entry.get(needed).isPresent())) {
                throw entry.error(
                    "a new category needs shareBelow120m, hoursPerYear, heightM, radiusM and"
                        + " speedMs; or "
                        + Spelling.hint(name, categories.keySet()));
              }
              refuseOddBody(
                  entry,
                  base == null ? null : base.body(),
                  ceilingM,
                  new Reference("traffic/" + name, "the built-in " + name, oddities));
              categories.put(
                  name,
                  new TrafficCategory(
                      name,
                      body(
                          entry,
                          base == null ? null : base.body(),
                          StrictMath.min(ceilingM, MidAirModel.LOW_LEVEL_M)),
                      number(
                          entry.get("shareBelow120m"),
                          base == null ? null : base.shareBelow120m(),
                          0,
                          1),
                      number(
                          entry.get("hoursPerYear"),
                          base == null ? null : base.hoursPerYear(),
                          0,
                          8766),
                      entry.get("mitigation").numberOr(1, 0, 1)));
            });
    return List.copyOf(categories.values());
  }

  private static void refuseOddBody(
      Setting item, @Nullable Cylinder builtIn, double ceilingM, Reference reference) {
    if (builtIn != null) {
      reference.refuseBelow(LEAST_SHARE, builtIn.heightM(), "m", item.get("heightM"));
      reference.refuseBelow(LEAST_SHARE, builtIn.radiusM(), "m", item.get("radiusM"));
      reference.refuseBelow(LEAST_SHARE, builtIn.speedMs(), "m/s", item.get("speedMs"));
    }
    Setting altitude = item.get("altitude");
    if (altitude.isMap()
        && altitude.get("meanM").number(0, 1000) > StrictMath.max(ceilingM, HIGHEST_MEAN_M)) {
      reference
          .oddities()
          .refuseUnlessConfirmed(
              altitude.get("meanM"),
              reference.key(),
              "is well above the ceiling; give it in metres, not feet");
    }
  }

  /** A lost digit of its size or its mass shows in the two together. */
  private static void refuseOddDensity(Setting item, Drone drone, Reference reference) {
    Double massKg = drone.massKg();
    double volumeM3 =
        Math.PI * drone.body().radiusM() * drone.body().radiusM() * drone.body().heightM();
    if (massKg != null && (massKg < LEAST_KG_M3 * volumeM3 || massKg > MOST_KG_M3 * volumeM3)) {
      reference
          .oddities()
          .refuseUnlessConfirmed(
              item,
              reference.key(),
              "a massKg of "
                  + Decimals.shortest(massKg)
                  + " does not fit its radiusM and heightM; check the three's units and digits");
    }
  }

  private static Cylinder body(Setting item, @Nullable Cylinder base, double topM) {
    Setting altitude = item.get("altitude");
    return new Cylinder(
        number(item.get("heightM"), base == null ? null : base.heightM(), 0.001, 100),
        number(item.get("radiusM"), base == null ? null : base.radiusM(), 0.001, 100),
        number(item.get("speedMs"), base == null ? null : base.speedMs(), 0, 1000),
        altitude.isPresent() || base == null ? altitude(altitude, topM) : base.altitude());
  }

  private static AltitudeLaw altitude(Setting altitude, double topM) {
    if (!altitude.isMap()) {
      if (altitude.isPresent() && !altitude.text().equals("uniform")) {
        throw altitude.error("must be uniform, or {meanM: 50, sdM: 30}");
      }
      return new AltitudeLaw.Uniform();
    }
    altitude.only("meanM", "sdM");
    AltitudeLaw law =
        new AltitudeLaw.Normal(
            altitude.get("meanM").number(0, 1000), altitude.get("sdM").number(0.1, 1000));
    if (law.mass(0, topM) < LEAST_MASS) {
      throw altitude.error("puts it above " + Decimals.shortest(topM) + " m all the time");
    }
    return law;
  }

  private static double number(
      Setting setting, @Nullable Double builtIn, double least, double most) {
    return builtIn == null ? setting.number(least, most) : setting.numberOr(builtIn, least, most);
  }

  private static String withoutSlash(String name, Setting where) {
    if (name.contains("/")) {
      throw where.error("a name may not hold /");
    }
    return name;
  }

  private static List<String> withBodyKeys(String... keys) {
    return Stream.concat(Stream.of(keys), BODY_KEYS.stream()).toList();
  }
}
