package dev.skymargin.models.airport;

import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Spot;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * The line that a flow follows, with no end either way. y is the distance along it in the direction
 * of travel, and x the distance to the right of it.
 */
public final class Centreline {
  /**
   * A straight part, which holds the places from {@code fromM} to {@code toM} along it from {@code
   * origin}, where y is {@code originY}.
   */
  private record Leg(Spot origin, Spot way, double originY, double fromM, double toM) {}

  private final List<Leg> legs = new ArrayList<>();

  /**
   * Leaves the runway at y = 0, follows a path, and goes straight on past its last place.
   *
   * @param way the direction of travel on the runway
   * @param path listed outward, for a landing too; empty to fly straight
   */
  public Centreline(Spot origin, Spot way, Phase phase, List<Spot> path) {
    double sign = phase == Phase.TAKEOFF ? 1 : -1;
    double far = Double.POSITIVE_INFINITY;
    List<Spot> corners = new ArrayList<>(List.of(origin));
    path.stream()
        .filter(corner -> corner.minus(corners.get(corners.size() - 1)).lengthM() >= 1)
        .forEachOrdered(corners::add);
    legs.add(
        corners.size() == 1
            ? new Leg(origin, way, 0, -far, far)
            : leg(origin, way, 0, -sign * far));
    double outwardM = 0;
    for (int i = 1; i < corners.size(); i++) {
      Spot step = corners.get(i).minus(corners.get(i - 1));
      Spot travel = (sign > 0 ? step : corners.get(i - 1).minus(corners.get(i))).unit();
      legs.add(
          leg(
              corners.get(i - 1),
              travel,
              sign * outwardM,
              sign * (i == corners.size() - 1 ? far : step.lengthM())));
      outwardM += step.lengthM();
    }
  }

  /** By the nearest point of the line: {@code alongM} is y and {@code acrossM} is x. */
  public GeoPoint.Offset locate(Spot place) {
    double nearestM2 = Double.POSITIVE_INFINITY;
    double y = 0;
    double x = 0;
    for (int i = 0; i < legs.size(); i++) {
      Leg leg = legs.get(i);
      Spot from = place.minus(leg.origin);
      double alongM = from.along(leg.way);
      double acrossM = from.across(leg.way);
      double footM = alongM < leg.fromM ? leg.fromM : alongM > leg.toM ? leg.toM : alongM;
      double distanceM2 = acrossM * acrossM + (alongM - footM) * (alongM - footM);
      if (distanceM2 < nearestM2) {
        nearestM2 = distanceM2;
        y = leg.originY + footM;
        x = footM == alongM ? acrossM : StrictMath.copySign(StrictMath.sqrt(distanceM2), acrossM);
      }
    }
    return new GeoPoint.Offset(y, x);
  }

  public Spot at(double yM, double xM) {
    Leg leg = legAt(yM);
    return leg.origin.moved(leg.way, yM - leg.originY, xM);
  }

  /** The direction of travel. */
  public Spot wayAt(double yM) {
    return legAt(yM).way;
  }

  /** Places along it to both sides of y = 0, ever further apart. */
  public List<Spot> stations(double reachM) {
    Deque<Spot> stations = new ArrayDeque<>(List.of(at(0, 0)));
    for (double yM = 25; yM < reachM; yM = 1.25 * yM + 25) {
      stations.addFirst(at(-yM, 0));
      stations.addLast(at(yM, 0));
    }
    return List.copyOf(stations);
  }

  private Leg legAt(double yM) {
    for (Leg leg : legs) {
      if (yM - leg.originY >= leg.fromM - 1e-6 && yM - leg.originY <= leg.toM + 1e-6) {
        return leg;
      }
    }
    throw new IllegalArgumentException("no leg holds " + yM);
  }

  private static Leg leg(Spot origin, Spot way, double originY, double reachM) {
    return new Leg(origin, way, originY, StrictMath.min(0, reachM), StrictMath.max(0, reachM));
  }
}
