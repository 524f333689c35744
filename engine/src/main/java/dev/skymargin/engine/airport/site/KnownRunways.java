package dev.skymargin.engine.airport.site;

import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.RunwayNames;
import dev.skymargin.models.airfields.Airfield;
import dev.skymargin.models.airfields.Airfields;
import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.Oddity;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Holds a site's runways against the built-in table of airfields. A site whose places are all wrong
 * in the same way agrees with itself, so only an outside source shows it.
 */
public final class KnownRunways {
  /** No airport is this large. */
  private static final double FURTHEST_FROM_FIELD_M = 15_000;

  /** A site may give the threshold for the end, and runways are lengthened. */
  private static final double MOST_ALONG_M = 1000;

  /** Parallel runways lie at least about 200 m apart. */
  private static final double MOST_ACROSS_M = 150;

  private KnownRunways() {}

  /** Nothing for an airport that the table does not know by its ICAO or IATA code. */
  public static List<Oddity.Suspicion> differences(Airport airport) {
    Airfield field =
        airport.codes().stream()
            .flatMap(
                code ->
                    Airfields.withCode(code)
                        .filter(its -> code.equals(its.code()) || code.equals(its.iata()))
                        .stream())
            .findFirst()
            .orElse(null);
    if (field == null) {
      return List.of();
    }
    GeoPoint first = airport.runways().get(0).first().position();
    if (!isAt(field, first.lat(), first.lon())) {
      return List.of(
          new Oddity.Suspicion(
              "table/" + field.code(),
              "the runways are "
                  + Decimals.readable(StrictMath.rint(first.distanceM(field.place()) / 1000))
                  + " km from "
                  + field.title()
                  + ", which is at "
                  + words(field.place())
                  + "; "
                  + likelySlip(field, first)));
    }
    List<Oddity.Suspicion> found = new ArrayList<>();
    for (Runway runway : airport.runways()) {
      for (Airfield.Runway known : field.runways()) {
        if (!known.closed()) {
          runway
              .ends()
              .forEach(
                  end -> {
                    compare(end, known.low(), known.high()).ifPresent(found::add);
                    compare(end, known.high(), known.low()).ifPresent(found::add);
                  });
        }
      }
    }
    return found;
  }

  private static Optional<Oddity.Suspicion> compare(
      Runway.End end, Airfield.End known, Airfield.End far) {
    GeoPoint start = known.place();
    GeoPoint stop = far.place();
    if (start == null
        || stop == null
        || start.equals(stop)
        || !RunwayNames.normal(end.name()).equals(RunwayNames.normal(known.name()))) {
      return Optional.empty();
    }
    GeoPoint.Offset off = start.offsetOf(end.position(), stop);
    return Math.abs(off.alongM()) <= MOST_ALONG_M && Math.abs(off.acrossM()) <= MOST_ACROSS_M
        ? Optional.empty()
        : Optional.of(
            new Oddity.Suspicion(
                "table/" + end.name(),
                "end "
                    + end.name()
                    + " is "
                    + Decimals.readable(StrictMath.rint(start.distanceM(end.position())))
                    + " m from where the built-in table of airfields has it, at "
                    + words(start)
                    + "; check it against the AIP"));
  }

  private static String likelySlip(Airfield field, GeoPoint given) {
    double lat = given.lat();
    double lon = given.lon();
    if (isAt(field, lon, lat)) {
      return "are lat and lon swapped?";
    }
    return isAt(field, -lat, lon) || isAt(field, lat, -lon) || isAt(field, -lat, -lon)
        ? "is a sign wrong?"
        : "check the airport's code, and each lat and lon";
  }

  private static boolean isAt(Airfield field, double lat, double lon) {
    return Math.abs(lat) <= 90
        && field.place().distanceM(new GeoPoint(lat, lon)) <= FURTHEST_FROM_FIELD_M;
  }

  private static String words(GeoPoint place) {
    return String.format(Locale.ROOT, "lat %.4f, lon %.4f", place.lat(), place.lon());
  }
}
