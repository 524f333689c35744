package dev.skymargin.engine.airport.site;

import dev.skymargin.engine.site.AddressTable;
import dev.skymargin.engine.site.Fleet;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.RunwayNames;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.Flow;
import dev.skymargin.models.airport.LandUsePolicy;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.airport.RunwayUse;
import dev.skymargin.models.consequences.LocalRisk;
import dev.skymargin.models.geo.GeoPoint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads and checks the keys of an airport site. */
public final class AirportReader {
  private static final double SHORTEST_RUNWAY_M = 100;
  private static final double LONGEST_RUNWAY_M = 15_000;
  private static final double FURTHEST_M = 200_000;

  private final List<Runway> runways = new ArrayList<>();
  private final Map<String, String> endsByName = new LinkedHashMap<>();
  private final Oddities oddities;
  private final Map<String, Double> widthsM = new HashMap<>();

  private AirportReader(Oddities oddities) {
    this.oddities = oddities;
  }

  public static Airport read(Setting site, SiteSource source, Oddities oddities) {
    Airport airport = new AirportReader(oddities).airport(site, source);
    new AirportChecks(site, airport, oddities).run();
    return airport;
  }

  private Airport airport(Setting site, SiteSource source) {
    OldAirportRules old = new OldAirportRules(source.rules());
    List<String> codes =
        site.get("airport").items(1, 20).stream().map(Setting::code).distinct().toList();
    AddressTable addresses = AddressTable.read(site, source);
    site.get("runways").items(1, 20).forEach(this::addRunway);
    List<String> ends = Airport.endNames(runways);
    List<Airport.Point> points = points(site);
    List<Double> levels =
        site.get("zones").isPresent()
            ? site.get("zones").items(0, 10).stream()
                .map(level -> level.number(1e-12, 1))
                .distinct()
                .toList()
            : List.of(1e-4, 1e-5, 1e-6);
    Airways airways = new Airways(runways, site.get("routes"));
    Neighbours neighbours =
        Neighbours.read(site, source, runways.get(0).first().position(), airways, oddities);
    Airport.Safeguards excursions =
        section(site, "excursions") ? safeguards(site.get("excursions")) : null;
    LocalRisk consequences =
        section(site, "consequences")
            ? ConsequencesReader.read(site.get("consequences"), airways, this::near)
            : null;
    Map<Flow, Double> shares = shares(site.get("runwayShares"), ends);
    Airport.Overlap overlap =
        site.get("overlap").isPresent()
            ? Airport.Overlap.valueOf(
                site.get("overlap").oneOf(List.of("same", "separate")).toUpperCase(Locale.ROOT))
            : old.knowNoSlips() ? Airport.Overlap.SEPARATE : Airport.Overlap.NOT_SAID;
    return new Airport(
        codes,
        List.copyOf(runways),
        points,
        levels,
        crashRates(site.get("crashRates")),
        new RunwayUse(ends, shares),
        shares.values().stream().anyMatch(share -> share > 0),
        !old.giveEveryCrashTheMeanArea() && !isPublished(site.get("formulation")),
        overlap,
        Collections.unmodifiableMap(endsByName),
        Fleet.read(site.get("aircraft"), oddities).types(),
        (endsByName.size() == ends.size() ? ends : endsByName)
            + " "
            + site.get("aircraft").toJson()
            + addresses.digest()
            + airways.derivation()
            + (excursions == null ? "" : " by size")
            + (site.get("overlap").isPresent() ? " " + overlap : ""),
        site.get("elevationFt").optionalNumber(-2000, 20_000),
        addresses,
        airways,
        neighbours,
        excursions,
        consequences,
        old);
  }

  private static boolean isPublished(Setting formulation) {
    return formulation.isPresent()
        && formulation.oneOf(List.of("linear", "published")).equals("published");
  }

  /** A key with nothing after it turns a model on too. */
  private static boolean section(Setting site, String key) {
    return site.entries().containsKey(key);
  }

  private Airport.Safeguards safeguards(Setting setting) {
    double safetyAreaM =
        setting.only("safetyAreaM", "ratePerMillion").get("safetyAreaM").numberOr(300, 0, 5000);
    Double perMillion = setting.get("ratePerMillion").optionalNumber(1e-4, 1e4);
    return new Airport.Safeguards(
        safetyAreaM, perMillion == null ? null : perMillion / 1e6, widthsM);
  }

  private static @Nullable Double landUseLimit(Setting point, @Nullable LandUsePolicy policy) {
    boolean existing = point.get("existing").flag();
    LandUsePolicy.Use use =
        point.get("use").isPresent() ? point.get("use").choice(LandUsePolicy.Use.class) : null;
    return policy == null || use == null ? null : policy.limitPerYear(use, existing);
  }

  private GeoPoint near(Setting place) {
    requireNear(place.position(), place);
    return place.position();
  }

  private void addRunway(Setting setting) {
    List<Setting> ends = setting.only("ends", "widthM").get("ends").items(2, 2);
    Runway runway = Runway.between(end(ends.get(0)), end(ends.get(1)));
    if (runway.lengthM() < SHORTEST_RUNWAY_M || runway.lengthM() > LONGEST_RUNWAY_M) {
      throw setting.error(
          "its ends are "
              + StrictMath.round(runway.lengthM())
              + " m apart; check their lat and lon");
    }
    for (int i = 0; i < 2; i++) {
      if (runway.ends().get(i).displacedM() >= runway.lengthM()) {
        throw ends.get(i)
            .get("displacedM")
            .error("is beyond the runway's " + StrictMath.round(runway.lengthM()) + " m");
      }
    }
    runways.add(runway);
    runway
        .ends()
        .forEach(end -> widthsM.put(end.name(), setting.get("widthM").numberOr(45, 5, 200)));
    requireNear(runway.first().position(), setting);
  }

  private Runway.End end(Setting end) {
    String name = end.only("name", "lat", "lon", "displacedM", "formerNames").get("name").code();
    if (!name.matches("[^/@|]+")) {
      throw end.get("name").error("may not hold /, @ or |");
    }
    for (Setting given :
        Stream.concat(Stream.of(end.get("name")), end.get("formerNames").items(0, 20).stream())
            .toList()) {
      if (endsByName.put(RunwayNames.normal(given.code()), name) != null) {
        throw given.error("runway end " + given.code() + " is given twice");
      }
    }
    return new Runway.End(
        name, end.position(), end.get("displacedM").numberOr(0, 0, LONGEST_RUNWAY_M));
  }

  private List<Airport.Point> points(Setting site) {
    Setting named = site.get("landUsePolicy");
    LandUsePolicy policy = named.isPresent() ? named.choice(LandUsePolicy.class) : null;
    Map<String, Airport.Point> points = new LinkedHashMap<>();
    for (Setting point : site.get("points").items(0, 1000)) {
      String name = point.only("name", "lat", "lon", "use", "existing").get("name").text();
      GeoPoint position = near(point);
      if (points.put(
              name,
              new Airport.Point(
                  name,
                  position,
                  runways.stream().map(runway -> runway.locate(position)).toList(),
                  landUseLimit(point, policy)))
          != null) {
        throw point.get("name").error("point " + name + " is given twice");
      }
    }
    return List.copyOf(points.values());
  }

  /** A place on the other side of the world would read as a quiet zero. */
  private void requireNear(GeoPoint position, Setting where) {
    double distanceM = runways.get(0).first().position().distanceM(position);
    if (distanceM > FURTHEST_M) {
      throw where.error(
          "is "
              + StrictMath.round(distanceM / 1000)
              + " km from the first runway; are lat and lon swapped, or is a sign missing?");
    }
  }

  private static CrashRates crashRates(Setting rates) {
    Map<AircraftClass, Double> perMillion = new EnumMap<>(AircraftClass.class);
    rates
        .only(Airport.MODELLED_CLASSES)
        .entries()
        .forEach(
            (label, rate) -> {
              // The lower bound catches a rate per movement, which is a million times too small.
              perMillion.put(AircraftClass.labelled(label).orElseThrow(), rate.number(1e-4, 1e4));
            });
    return CrashRates.PUBLISHED.withPerMillion(perMillion);
  }

  /** Weights by {@code 32L}, or by {@code 32L/landing}, which wins. */
  private static Map<Flow, Double> shares(Setting shares, List<String> ends) {
    Map<String, String> byNormalName = new TreeMap<>();
    ends.forEach(end -> byNormalName.put(RunwayNames.normal(end), end));
    Map<Flow, Double> weights = new LinkedHashMap<>();
    shares
        .entries()
        .forEach(
            (key, share) -> {
              String[] parts = key.split("/", 2);
              String end = byNormalName.get(RunwayNames.normal(parts[0]));
              if (end == null || (parts.length == 2 && !parts[1].matches("takeoff|landing"))) {
                throw share.error(
                    "is not a runway end, such as "
                        + ends.get(0)
                        + ", or a flow, such as "
                        + ends.get(0)
                        + "/landing");
              }
              for (Phase phase : Phase.values()) {
                if (parts.length == 1) {
                  weights.putIfAbsent(new Flow(end, phase), share.number(0, 1e9));
                } else if (parts[1].equals(phase.label())) {
                  weights.put(new Flow(end, phase), share.number(0, 1e9));
                }
              }
            });
    return weights;
  }
}
