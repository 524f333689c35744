package dev.skymargin.engine.drones.site;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.maps.PeopleMap;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Reference;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.models.drones.Cylinder;
import dev.skymargin.models.drones.Drone;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.people.Population;
import dev.skymargin.models.sora.AirRisk;
import dev.skymargin.models.sora.CriticalArea;
import dev.skymargin.models.sora.Footprint;
import dev.skymargin.models.sora.Sora;
import dev.skymargin.models.sora.SoraVersion;
import dev.skymargin.schemas.Oddity;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads and checks the missions of a site's {@code groundRisk}, and gives each its SORA class. */
record MissionReader(
    PeopleMap people,
    Graticule map,
    Population population,
    double heightM,
    List<MissionAir> airs,
    OldDroneRules old,
    Oddities oddities) {
  static final int MOST_MISSIONS = 200;
  static final String BAD_NAME = "must be that of no drone and no other mission, and hold no /";

  static final List<String> KEYS =
      List.of(
          "name",
          "drone",
          "path",
          "bufferM",
          "airRisk",
          "vlos",
          "sizeM",
          "topSpeedMs",
          "airframe",
          "segregated");

  Overflight.Mission read(String name, Setting mission, Map<String, Overflight.Flyer> flyers) {
    mission.only(old.missionKeys(KEYS));
    Overflight.Flyer flyer =
        requireNonNull(flyers.get(mission.get("drone").oneOf(flyers.keySet())));
    List<GeoPoint> path = path(mission.get("path"), flyer);
    List<Spot> spots = path.stream().map(map::spot).toList();
    Cylinder body = flyer.drone().body();
    double massKg = requireNonNull(flyer.drone().massKg());
    double sizeM = mission.get("sizeM").numberOr(2 * body.radiusM(), 0.01, 200);
    double speedMs = mission.get("topSpeedMs").numberOr(body.speedMs(), body.speedMs(), 1000);

    Overflight.Margins margins;
    double densestPerKm2;
    List<Oddity.Suspicion> classGaps = List.of();
    if (old.knowNoFootprint()) {
      margins = new Overflight.Margins(0, bufferM(mission.get("bufferM"), heightM, massKg));
      densestPerKm2 = 1e6 * population.densestPerM2(spots, margins.widthM());
    } else {
      Footprint footprint =
          new Footprint(airframe(name, mission, flyer.drone()), speedMs, heightM, sizeM);
      margins =
          new Overflight.Margins(
              footprint.contingencyWidthM(),
              bufferM(mission.get("bufferM"), footprint.groundBufferM(), massKg));
      // Rounded, so that smoothing cannot leave a round density a hair under its row.
      densestPerKm2 =
          StrictMath.rint(
                  1e12 * population.densestPerM2(spots, margins.widthM(), footprint.gridM()))
              / 1e6;
      classGaps = classGaps(name, mission, footprint, isOnMap(spots, margins.widthM(), flyer));
    }

    new Reference("size/" + name, "drone " + flyer.drone().name(), oddities)
        .refuseBelow(0.5, 2 * body.radiusM(), "m", mission.get("sizeM"));
    if (!isOnMap(spots, flyer.fall().distanceM(), flyer)) {
      oddities.doubt(
          new Oddity.Suspicion(
              "off-the-map/" + name,
              "a drone that falls on mission "
                  + name
                  + " can land off the map of the population: widen the map"),
          casualtyFigures(name));
    }
    hole(name, spots, flyer.fall().distanceM(), flyer)
        .ifPresent(hole -> oddities.doubt(hole, casualtyFigures(name)));
    classGaps =
        Stream.concat(classGaps.stream(), hole(name, spots, margins.widthM(), flyer).stream())
            .toList();
    Setting air = mission.get("airRisk");
    Sora sora =
        Sora.of(
            new Sora.Operation(
                SoraVersion.V2_5,
                sizeM,
                speedMs,
                massKg,
                flyer.fall().energyJ(),
                Sora.Ground.OPEN,
                densestPerKm2,
                mission.get("vlos").flag(),
                air.isPresent() ? airRisk(name, air) : AirRisk.D,
                Map.of()));
    return new Overflight.Mission(
        name,
        flyer,
        path,
        flyer.exposure().along(spots),
        margins,
        densestPerKm2,
        CriticalArea.squareMetres(sizeM, massKg, speedMs),
        sora,
        air.isPresent(),
        classGaps);
  }

  /** As the airfields allow it, under rules that know of them. */
  private AirRisk airRisk(String name, Setting given) {
    return airs.stream()
        .filter(air -> air.name().equals(name))
        .findFirst()
        .map(MissionAir::airRisk)
        .orElseGet(() -> given.choice(AirRisk.class));
  }

  private List<GeoPoint> path(Setting corners, Overflight.Flyer flyer) {
    List<GeoPoint> path = new ArrayList<>();
    for (Setting corner : corners.items(2, 1000)) {
      path.add(corner.latLon());
      if (!flyer.exposure().covers(map.spot(corner.latLon()))) {
        oddities.refuse(
            corner, "is off the map of the population; write it [lat, lon], or widen the map");
      }
    }
    if (path.stream().distinct().count() < 2) {
      throw corners.error("has no length");
    }
    return path;
  }

  private Footprint.Airframe airframe(String name, Setting mission, Drone drone) {
    if (mission.get("airframe").isPresent()) {
      return mission.get("airframe").choice(Footprint.Airframe.class);
    }
    if (Drone.BUILT_IN.stream().noneMatch(builtIn -> builtIn.name().equals(drone.name()))) {
      String text =
          "mission "
              + name
              + " has no airframe, so it takes the wider footprint of a wing: give rotor or wing";
      oddities.note(Oddity.Harmless.ERRS_HIGH, text);
      return Footprint.Airframe.WING;
    }
    return Drone.BUILT_IN_WINGS.contains(drone.name())
        ? Footprint.Airframe.WING
        : Footprint.Airframe.ROTOR;
  }

  private double bufferM(Setting buffer, double defaultM, double massKg) {
    if (!buffer.isPresent() || !buffer.text().equals("italian")) {
      return buffer.numberOr(defaultM, 0, 20_000);
    }
    Double italianM = Sora.italianBufferM(heightM, massKg);
    if (italianM == null) {
      throw buffer.error("the Italian scenarios end at 120 m and 25 kg; give it in metres");
    }
    return italianM;
  }

  /** Those of a mission, or of a drone at its worst place. */
  static String[] casualtyFigures(String name) {
    return new String[] {
      "casualty-rate/" + name,
      "casualty-rate-by-cause/" + name + "/failure",
      "casualty-rate-by-cause/" + name + "/collision"
    };
  }

  /**
   * Ground inside the map's box that it does not tell of: a cell with no data, or a missing tile.
   */
  private Optional<Oddity.Suspicion> hole(
      String name, List<Spot> path, double withinM, Overflight.Flyer flyer) {
    if (old.takeUnmappedGroundAsEmpty()) {
      return Optional.empty();
    }
    return people
        .gapsAlong(path, withinM, map)
        .map(PeopleMap.Gap::place)
        .filter(place -> flyer.exposure().covers(map.spot(place)))
        .findFirst()
        .map(
            place ->
                new Oddity.Suspicion(
                    "no-data/" + name,
                    "the population has no data at "
                        + Decimals.shortest(StrictMath.rint(place.lat() * 1e4) / 1e4)
                        + ", "
                        + Decimals.shortest(StrictMath.rint(place.lon() * 1e4) / 1e4)
                        + ", which mission "
                        + name
                        + " can reach: add a map that covers it, or exclude it if it is water"));
  }

  /** The map is a box, so its corners decide. */
  private static boolean isOnMap(List<Spot> path, double widthM, Overflight.Flyer flyer) {
    return path.stream()
        .flatMap(
            corner ->
                Stream.of(
                    corner.minus(new Spot(widthM, widthM)),
                    corner.minus(new Spot(-widthM, -widthM))))
        .allMatch(flyer.exposure()::covers);
  }

  /** What may leave its SORA class too low. */
  private List<Oddity.Suspicion> classGaps(
      String name, Setting mission, Footprint footprint, boolean onMap) {
    List<Oddity.Suspicion> gaps = new ArrayList<>();
    if (!mission.get("topSpeedMs").isPresent()) {
      String text =
          "mission "
              + name
              + " has no topSpeedMs, so its SORA class rests on the cruise speed of "
              + Decimals.shortest(footprint.speedMs())
              + " m/s";
      gaps.add(new Oddity.Suspicion("top-speed/" + name, text + ": give the designer's maximum"));
    }
    if (footprint.airframe() == Footprint.Airframe.WING && !mission.get("bufferM").isPresent()) {
      String text =
          "the buffer of mission "
              + name
              + " holds only for a wing that is kept from gliding: give its bufferM";
      gaps.add(new Oddity.Suspicion("no-glide/" + name, text));
    }
    if (!onMap) {
      String text = "the footprint of mission " + name + " reaches off the map of the population";
      gaps.add(new Oddity.Suspicion("off-the-map/" + name, text + ": widen the map"));
    }
    return List.copyOf(gaps);
  }
}
