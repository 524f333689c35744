package dev.skymargin.engine.drones.traffic;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.drones.site.MissionAir;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.models.airfields.Vicinity;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.geo.Strip;
import dev.skymargin.schemas.LowGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The time that each kind of aircraft flew in one mission's air, by hour of the day and by stretch
 * of the path. It also counts, by day, the low flights that were heard at the airfields nearby.
 */
final class MissionPlot extends Plot {
  static final int HOURS = 24;

  /** The rows of the days. Those of the traffic are named category/type. */
  private static final String HEARD = "";

  private final MissionAir air;
  private final double ceilingM;
  private final List<Strip> stretches;
  private final List<Strip> nearby = new ArrayList<>();
  private final Spot originSpot;
  private final Spot metresADegree;

  /** Only a picture needs them. */
  private double @Nullable [] stretchAreasM2;

  MissionPlot(Counters counters, MissionAir air, double ceilingM, GeoPoint origin) {
    super(counters, boxOf(air), origin);
    this.air = air;
    this.ceilingM = ceilingM;
    stretches = air.stretches();
    for (Vicinity airfield : air.airfields()) {
      for (List<GeoPoint> line : airfield.lines()) {
        nearby.add(new Strip(line.stream().map(air.map()::spot).toList(), airfield.reachM()));
      }
    }
    if (!nearby.isEmpty()) {
      nearby.add(air.strip());
    }
    GeoPoint centre = air.map().place(new Spot(0, 0));
    metresADegree = air.map().spot(new GeoPoint(centre.lat() + 1, centre.lon() + 1));
    originSpot =
        new Spot(
            -eastOf(origin, centre.lon()) * metresADegree.eastM(),
            (origin.lat() - centre.lat()) * metresADegree.northM());
  }

  @Override
  void add(LowFlight flight, String category, @Nullable String type, int sign) {
    boolean heard = false;
    long startMs = flight.startMs();
    for (int i = 1; i < flight.corners(); startMs += flight.legMs(i++)) {
      if (flight.level(i) == LowFlight.GAP) {
        continue;
      }
      Spot from = spot(flight, i - 1);
      Spot to = spot(flight, i);
      for (int j = 0; j < nearby.size() && !heard && flight.level(i) == LowFlight.LOW; j++) {
        heard = !nearby.get(j).clip(from, to).isEmpty();
      }
      List<Strip.Part> inside = air.strip().clip(from, to);
      if (inside.isEmpty()) {
        continue;
      }
      double legMs = (double) flight.legMs(i);
      long[] totals =
          counters.row(
              category + "/" + requireNonNullElse(type, ""),
              flight.level(i),
              HOURS + stretches.size());
      for (Strip.Part part : inside) {
        addByHour(
            startMs + Math.round(part.from() * legMs),
            startMs + Math.round(part.to() * legMs),
            sign,
            totals);
      }
      for (int j = 0; j < stretches.size() && flight.level(i) == LowFlight.LOW; j++) {
        for (Strip.Part part : stretches.get(j).clip(from, to)) {
          totals[HOURS + j] += sign * Math.round((part.to() - part.from()) * legMs);
        }
      }
    }
    if (heard) {
      counters.row(HEARD, Math.floorDiv(flight.endMs(), Timing.DAY_MS), 1)[0] += sign;
    }
  }

  /** By the number of the day in UTC, for the days that had any. */
  SortedMap<Long, Long> heardByDay() {
    SortedMap<Long, Long> days = new TreeMap<>();
    counters
        .rows()
        .forEach(
            (key, totals) -> {
              if (key.name().equals(HEARD) && totals[0] > 0) {
                days.put(key.number(), totals[0]);
              }
            });
    return days;
  }

  List<LowGroup> traffic(long coveredMs) {
    return groups(0, HOURS, coveredMs, air.areaM2());
  }

  /** {@code coveredMs} is how much of that hour of the day was covered, over all days. */
  List<LowGroup> trafficIn(int hour, long coveredMs) {
    return groups(hour, hour + 1, coveredMs, air.areaM2());
  }

  List<List<LowGroup>> trafficAlong(long coveredMs) {
    if (stretchAreasM2 == null) {
      stretchAreasM2 = stretches.stream().mapToDouble(Strip::areaM2).toArray();
    }
    double[] areasM2 = stretchAreasM2;
    return IntStream.range(0, areasM2.length)
        .mapToObj(i -> groups(HOURS + i, HOURS + i + 1, coveredMs, areasM2[i]))
        .toList();
  }

  private List<LowGroup> groups(int firstSlot, int endSlot, long coveredMs, double areaM2) {
    List<LowGroup> groups = new ArrayList<>();
    String name = HEARD;
    for (Map.Entry<Counters.Key, long[]> row : counters.rows().entrySet()) {
      long timeMs = 0;
      for (int slot = firstSlot; slot < endSlot && !row.getKey().name().equals(HEARD); slot++) {
        timeMs += row.getValue()[slot];
      }
      if (timeMs == 0 || coveredMs == 0) {
        continue;
      }
      if (!row.getKey().name().equals(name)) {
        name = row.getKey().name();
        String[] parts = name.split("/", 2);
        groups.add(new LowGroup(parts[0], parts[1].isEmpty() ? null : parts[1], 0.0, 0.0, 0.0));
      }
      LowGroup group = groups.get(groups.size() - 1);
      double perKm3 = (double) timeMs / (double) coveredMs / (areaM2 * ceilingM / 1e9);
      switch ((int) row.getKey().number()) {
        case LowFlight.LOW -> group.setPerKm3(perKm3);
        case LowFlight.BY_PRESSURE -> group.setByPressurePerKm3(perKm3);
        default -> group.setByEllipsoidPerKm3(perKm3);
      }
    }
    return groups;
  }

  private static void addByHour(long fromMs, long toMs, int sign, long[] totals) {
    for (long atMs = fromMs; atMs < toMs; ) {
      long hour = Hourly.hourOf(atMs);
      long nextMs = Math.min(toMs, (hour + 1) * Timing.HOUR_MS);
      totals[Math.floorMod(hour, HOURS)] += sign * (nextMs - atMs);
      atMs = nextMs;
    }
  }

  private Spot spot(LowFlight flight, int corner) {
    return new Spot(
        originSpot.eastM() + flight.eastDeg(corner) * metresADegree.eastM(),
        originSpot.northM() + flight.northDeg(corner) * metresADegree.northM());
  }

  private static Box boxOf(MissionAir air) {
    List<GeoPoint> places = new ArrayList<>(air.path());
    double marginM = MissionAir.WIDTH_M;
    for (Vicinity airfield : air.airfields()) {
      airfield.lines().forEach(places::addAll);
      marginM = Math.max(marginM, airfield.reachM());
    }
    // The mission's map is true to scale only in its middle.
    return Box.around(places, 1.5 * marginM);
  }
}
