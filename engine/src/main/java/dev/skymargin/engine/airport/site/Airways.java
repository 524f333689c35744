package dev.skymargin.engine.airport.site;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.RunwayNames;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.models.airport.Centreline;
import dev.skymargin.models.airport.FlightPath;
import dev.skymargin.models.airport.Flow;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Plane;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The paths that an airport's flows take: each straight, and along the site's routes. */
public final class Airways {
  private static final double FURTHEST_M = 200_000;

  private final Plane plane;
  private final Map<String, FlightPath> byLabel = new LinkedHashMap<>();
  private final Map<String, Map<Phase, FlightPath>> straightByEnd = new HashMap<>();
  private final Map<String, FlightPath> byRoute = new LinkedHashMap<>();
  private final Map<String, Double> shares = new HashMap<>();
  private final List<MapFeature> lines = new ArrayList<>();

  Airways(List<Runway> runways, Setting routes) {
    plane = new Plane(runways.get(0).first().position());
    Map<String, Runway> byEnd = new HashMap<>();
    for (Runway runway : runways) {
      for (Runway.End end : runway.ends()) {
        byEnd.put(end.name(), runway);
        for (Phase phase : Phase.values()) {
          FlightPath path =
              FlightPath.of(runway, new Flow(end.name(), phase), null, List.of(), plane);
          byLabel.put(path.label(), path);
          straightByEnd
              .computeIfAbsent(end.name(), first -> new EnumMap<>(Phase.class))
              .put(phase, path);
        }
      }
    }
    routes.items(0, 200).forEach(route -> add(route, byEnd));
  }

  public Plane plane() {
    return plane;
  }

  /** The straight ones first. */
  public Collection<FlightPath> all() {
    return byLabel.values();
  }

  public FlightPath straight(String end, Phase phase) {
    return requireNonNull(requireNonNull(straightByEnd.get(end)).get(phase));
  }

  /** The route of a name in any case, or null. */
  public @Nullable FlightPath route(@Nullable String name) {
    return name == null ? null : byRoute.get(name.toUpperCase(Locale.ROOT));
  }

  /** Of a group that {@link #share} gave. */
  public FlightPath of(TrafficGroup group) {
    return requireNonNullElse(
        route(group.route()),
        straight(requireNonNull(group.end()), group.isLight() ? Phase.TAKEOFF : group.phase()));
  }

  /** Shares among the routes what names none. Light aircraft have their own law, and no route. */
  public List<TrafficGroup> share(List<TrafficGroup> groups) {
    if (byRoute.isEmpty()) {
      return groups;
    }
    List<TrafficGroup> shared = new ArrayList<>();
    for (TrafficGroup group : groups) {
      if (group.isLight() || route(group.route()) != null) {
        shared.add(group.isLight() ? group.along(null, 1) : group);
        continue;
      }
      double rest = 1;
      for (FlightPath path : byRoute.values()) {
        double share =
            path.flow().equals(new Flow(requireNonNull(group.end()), group.phase()))
                ? shares.getOrDefault(path.label(), 0.0)
                : 0;
        if (share > 0) {
          shared.add(group.along(path.route(), share));
          rest -= share;
        }
      }
      if (rest > 1e-9) {
        shared.add(group.along(null, rest));
      }
    }
    return shared;
  }

  /** All of the routes that bears on how movements are counted. */
  String derivation() {
    return byRoute.values().stream().map(FlightPath::label).collect(Collectors.joining(" "));
  }

  public List<MapFeature> features() {
    return lines;
  }

  private void add(Setting route, Map<String, Runway> byEnd) {
    route.only("name", "runway", "operation", "share", "path");
    String name = route.get("name").text();
    if (!name.matches("[^/|]+") || name.equalsIgnoreCase("light") || route(name) != null) {
      throw route.get("name").error("must be a name of its own, with no / or |");
    }
    String given = RunwayNames.normal(route.get("runway").code());
    String end =
        byEnd.keySet().stream()
            .filter(each -> RunwayNames.normal(each).equals(given))
            .findFirst()
            .orElseThrow(
                () ->
                    route
                        .get("runway")
                        .error("is none of " + Spelling.list(new TreeSet<>(byEnd.keySet()))));
    Flow flow =
        new Flow(
            end,
            route.get("operation").oneOf(List.of("takeoff", "landing")).equals("takeoff")
                ? Phase.TAKEOFF
                : Phase.LANDING);
    Centreline runwayLine = straight(end, flow.phase()).line();
    List<GeoPoint> corners = new ArrayList<>(List.of(plane.place(runwayLine.at(0, 0))));
    for (Setting corner : route.get("path").items(1, 200)) {
      corners.add(corner.latLon());
      if (corners.get(0).distanceM(corner.latLon()) > FURTHEST_M) {
        throw corner.error("is over 200 km from the runway; write it [lat, lon]");
      }
    }
    FlightPath path =
        FlightPath.of(
            requireNonNull(byEnd.get(end)),
            flow,
            name,
            corners.stream().skip(1).map(plane::spot).toList(),
            plane);
    double outwardM = flow.phase() == Phase.TAKEOFF ? 0.5 : -0.5;
    if (path.line().wayAt(outwardM).along(runwayLine.wayAt(0)) < 0) {
      throw route
          .get("path")
          .error(
              "turns back at once; list it outward, from "
                  + (outwardM > 0 ? "beyond the far end of " : "before the threshold of ")
                  + end);
    }
    byLabel.put(path.label(), path);
    byRoute.put(name.toUpperCase(Locale.ROOT), path);
    shares.put(path.label(), route.get("share").numberOr(0, 0, 1));
    double total = 0;
    for (FlightPath other : byRoute.values()) {
      total += other.flow().equals(flow) ? shares.getOrDefault(other.label(), 0.0) : 0;
    }
    if (total > 1 + 1e-9) {
      throw route
          .get("share")
          .error(
              "the routes of "
                  + flow.label()
                  + " have shares of "
                  + Decimals.shortest(total)
                  + " together, which is above 1");
    }
    lines.add(
        MapFeature.of("route", name, MapFeature.Shape.LINE, corners)
            .with("flow", flow.label())
            .with("share", shares.get(path.label())));
  }
}
