package dev.skymargin.engine.airport.site;

import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.RunwayNames;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.models.aircraft.AircraftClass;
import dev.skymargin.models.aircraft.AircraftType;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.Oddity;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Holds an airport's site file, once it is read, against itself and against the world. Each slip
 * here would keep the traffic and lower the risk.
 */
record AirportChecks(Setting site, Airport airport, Oddities oddities) {
  private static final Pattern DESIGNATOR = Pattern.compile("(\\d\\d)([A-Z]?)");

  /** Names are magnetic, and rounded. Of 14,797 real runways, 27 are further off. */
  private static final double MOST_OFF_NAME_DEG = 40;

  private static final double FURTHEST_PLACE_M = 50_000;
  private static final double FURTHEST_RUNWAY_M = 15_000;

  /** Rates have fallen since the study, but none by this much. */
  private static final double LEAST_SHARE_OF_RATE = 0.05;

  /** That of an aircraft of 30 kg. */
  private static final double LEAST_AREA_M2 = 100;

  /** The most that an aeroplane which is called light may weigh. */
  private static final double HEAVIEST_LIGHT_KG = 5700;

  void run() {
    List<Setting> runways = site.get("runways").items(1, 20);
    for (int i = 0; i < runways.size(); i++) {
      checkRunway(runways.get(i), airport.runways().get(i));
    }
    site.get("points").items(0, 1000).forEach(this::checkPoint);
    site.get("consequences").get("tanks").items(0, 50).forEach(this::checkPlace);
    site.get("aircraft").entries().forEach(this::checkClass);
    checkRates();
  }

  private void checkRunway(Setting setting, Runway runway) {
    List<Setting> ends = setting.get("ends").items(2, 2);
    for (int i = 0; i < 2; i++) {
      Runway.End end = runway.ends().get(i);
      Runway.End far = runway.ends().get(1 - i);
      Matcher name = DESIGNATOR.matcher(RunwayNames.normal(end.name()));
      if (name.matches()) {
        checkBearing(setting, runway, end, far, 10.0 * Integer.parseInt(name.group(1)));
        checkSide(setting, end, far, name.group(1), name.group(2));
      }
      if (end.displacedM() > runway.lengthM() / 2) {
        oddities.refuseUnlessConfirmed(
            ends.get(i).get("displacedM"),
            "displaced/" + end.name(),
            "is over half of the runway's "
                + StrictMath.round(runway.lengthM())
                + " m; is it in feet?");
      }
    }
    double apartM =
        airport.runways().stream()
            .filter(other -> !other.equals(runway))
            .mapToDouble(other -> distanceM(other, runway.first().position()))
            .min()
            .orElse(0);
    if (apartM > FURTHEST_RUNWAY_M) {
      oddities.refuseUnlessConfirmed(
          setting,
          "place/" + runway.first().name(),
          "is "
              + StrictMath.round(apartM / 1000)
              + " km from every other runway; check its lat and lon");
    }
  }

  /** Swapped ends would put every approach on the wrong side. */
  private void checkBearing(
      Setting setting, Runway runway, Runway.End end, Runway.End far, double namedDeg) {
    double bearingDeg = bearingDeg(end.position(), far.position());
    double offDeg = apartDeg(bearingDeg, namedDeg);
    if (offDeg > MOST_OFF_NAME_DEG) {
      oddities.refuseUnlessConfirmed(
          setting,
          "bearing/" + runway.first().name(),
          "a take-off from end "
              + end.name()
              + " heads "
              + StrictMath.round(bearingDeg)
              + "°, which is "
              + StrictMath.round(offDeg)
              + "° from its name. "
              + (offDeg > 180 - MOST_OFF_NAME_DEG
                  ? "An end is where a take-off in that direction starts, so are "
                      + end.name()
                      + " and "
                      + far.name()
                      + " swapped?"
                  : fitsSwapped(end.position(), far.position(), namedDeg)
                      ? "It would fit the other way round, so are lat and lon swapped?"
                      : "Check its name, and the lat and lon of both ends"));
    }
  }

  private static boolean fitsSwapped(GeoPoint start, GeoPoint far, double namedDeg) {
    return Math.max(Math.abs(start.lon()), Math.abs(far.lon())) < 90
        && apartDeg(
                bearingDeg(
                    new GeoPoint(start.lon(), start.lat()), new GeoPoint(far.lon(), far.lat())),
                namedDeg)
            <= MOST_OFF_NAME_DEG;
  }

  private static double bearingDeg(GeoPoint start, GeoPoint far) {
    GeoPoint.Offset run = start.offsetOf(far, new GeoPoint(90, start.lon()));
    return (StrictMath.toDegrees(StrictMath.atan2(run.acrossM(), run.alongM())) + 360) % 360;
  }

  private static double apartDeg(double oneDeg, double otherDeg) {
    return StrictMath.abs(StrictMath.IEEEremainder(oneDeg - otherDeg, 360));
  }

  /** As a pilot sees them, parallel runways are L, C and R from the left. */
  private void checkSide(
      Setting setting, Runway.End end, Runway.End far, String number, String side) {
    List<String> toItsRight =
        side.equals("L")
            ? List.of(number + "C", number + "R")
            : side.equals("C") ? List.of(number + "R") : List.of();
    for (Runway other : airport.runways()) {
      for (Runway.End right : other.ends()) {
        if (toItsRight.contains(RunwayNames.normal(right.name()))
            && other.ends().stream()
                .allMatch(
                    each ->
                        end.position().offsetOf(each.position(), far.position()).acrossM() < 0)) {
          oddities.refuseUnlessConfirmed(
              setting,
              "side/" + end.name(),
              end.name()
                  + " lies to the right of "
                  + right.name()
                  + ", as a pilot who lands on it sees them; are their names swapped?");
        }
      }
    }
  }

  private void checkPoint(Setting point) {
    checkPlace(point);
    if (point.get("use").isPresent() && !site.get("landUsePolicy").isPresent()) {
      oddities.note(
          Oddity.Harmless.NOT_JUDGED,
          "point "
              + point.get("name").text()
              + " has a use, which sets no limit without a landUsePolicy");
    }
  }

  private void checkPlace(Setting place) {
    double nearestM =
        airport.runways().stream()
            .mapToDouble(runway -> distanceM(runway, place.position()))
            .min()
            .orElseThrow();
    if (nearestM > FURTHEST_PLACE_M) {
      oddities.refuseUnlessConfirmed(
          place,
          "place/" + place.get("name").text(),
          "is "
              + StrictMath.round(nearestM / 1000)
              + " km from the nearest runway, where there is no risk to speak of; check its lat and"
              + " lon");
    }
  }

  private void checkClass(String key, Setting entry) {
    String designator = key.toUpperCase(Locale.ROOT);
    AircraftType builtIn = AircraftTypes.BUILT_IN.get(designator);
    AircraftClass usual = builtIn.aircraftClass();
    AircraftClass given = airport.types().get(designator).aircraftClass();
    Double mtowKg = builtIn.mtowKg();
    if (entry.get("class").isPresent()
        && usual != null
        && usual.isModelled()
        && given != null
        && (!given.isModelled()
            || (given == AircraftClass.LIGHT && mtowKg != null && mtowKg > HEAVIEST_LIGHT_KG))) {
      oddities.refuseUnlessConfirmed(
          entry.get("class"),
          "class/" + designator,
          designator
              + " is of the class "
              + usual.label()
              + ", and as "
              + given.label()
              + " most of its risk would not count");
    }
  }

  private void checkRates() {
    site.get("crashRates")
        .entries()
        .forEach(
            (label, rate) ->
                checkRate(rate, label, 1e6, AircraftClass.labelled(label).orElseThrow()));
    checkRate(
        site.get("excursions").get("ratePerMillion"), "excursions", 1e6, AircraftClass.JET_2_4);
    checkRate(site.get("fixed").get("crash-rate"), "fixed", 1, AircraftClass.JET_2_4);
    Setting area = site.get("fixed").get("destroyed-area");
    if (area.numberOr(LEAST_AREA_M2, 1e-30, 1e12) < LEAST_AREA_M2) {
      oddities.refuse(
          area, "no crash destroys only " + area.text() + " m²; is it in hectares or km²?");
    }
  }

  private void checkRate(Setting rate, String subject, double movements, AircraftClass like) {
    double study = CrashRates.PUBLISHED.perMovement(like) * movements;
    if (rate.numberOr(study, 1e-30, movements) < LEAST_SHARE_OF_RATE * study) {
      oddities.refuseUnlessConfirmed(
          rate,
          "rate/" + subject,
          rate.text()
              + " is under a twentieth of the study's "
              + Decimals.rough(study)
              + " for "
              + like.label()
              + "; check its zeros");
    }
  }

  private static double distanceM(Runway runway, GeoPoint place) {
    return StrictMath.min(
        runway.first().position().distanceM(place), runway.second().position().distanceM(place));
  }
}
