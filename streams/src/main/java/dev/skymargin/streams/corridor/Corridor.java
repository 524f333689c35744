package dev.skymargin.streams.corridor;

import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.models.corridor.VerticalOverlap;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.streams.monitor.Claims;
import dev.skymargin.streams.monitor.Findings;
import dev.skymargin.streams.monitor.Growth;
import dev.skymargin.streams.monitor.Layer;
import dev.skymargin.streams.monitor.MapFeature;
import dev.skymargin.streams.monitor.Scope;
import dev.skymargin.streams.monitor.SiteKind;
import dev.skymargin.streams.monitor.Snapshot;
import dev.skymargin.streams.monitor.Traffic;
import dev.skymargin.streams.site.AddressTable;
import dev.skymargin.streams.site.Decimals;
import dev.skymargin.streams.site.FigureCatalog;
import dev.skymargin.streams.site.Spelling;
import dev.skymargin.streams.site.Timing;
import dev.skymargin.streams.state.Table;
import dev.skymargin.streams.tracker.Lookout;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * What a corridor site watches.
 *
 * @param routes in order across the corridor
 */
public record Corridor(
    List<Route> routes,
    double rnpNm,
    double spacingNm,
    Levels levels,
    Proximity proximity,
    Monitoring monitoring,
    AircraftTypes types,
    VerticalOverlap verticalOverlap,
    FigureCatalog figures,
    List<String> doubts,
    String derivation,
    Lookout lookout,
    AddressTable addresses)
    implements Scope {
  public static final SiteKind KIND =
      new SiteKind(
          "corridor",
          List.of(
              "rnp",
              "spacingNm",
              "levels",
              "priorFlights",
              "priorDeviations",
              "routes",
              "aircraft",
              "proximityMinutes",
              "proximityNm",
              "grossDeviationNm",
              "positionGap",
              AddressTable.KEY),
          true,
          CorridorReader::read,
          GateLookout::unpack);

  /** The flight levels that count, both ends included. */
  public record Levels(long from, long to) {
    boolean hold(int level) {
      return level >= from && level <= to;
    }
  }

  /** Two passings this near in time are a proximate pair, which stands for Sx. */
  public record Proximity(long withinMs, double distanceNm) {}

  /** What counts as a gross error, and the record of them before this one. */
  public record Monitoring(double grossDeviationNm, long priorFlights, long priorDeviations) {}

  @Override
  public List<String> claims() {
    return routes.stream()
        .flatMap(
            route ->
                Stream.concat(
                    Stream.of(Claims.of("route", route.name())),
                    route.fixes().stream().map(fix -> Claims.of("fix", fix))))
        .distinct()
        .toList();
  }

  @Override
  public String summary() {
    return Spelling.counted(routes.size(), "route")
        + ", "
        + Decimals.shortest(StrictMath.rint(spacingNm * 10) / 10)
        + " NM apart, RNP "
        + Decimals.shortest(rnpNm);
  }

  /** Pairs grow with the square of the flights, and so occupancy in step with them. */
  @Override
  public Growth growth() {
    return new Growth(
        "flights",
        "flights in the window",
        Set.of("flights", "occupancy", "lateral-risk", "vertical-occupancy", "vertical-risk"),
        Set.of(
            "flights",
            "proximate-pairs",
            "occupancy",
            "lateral-risk",
            "vertical-pairs",
            "vertical-occupancy",
            "vertical-risk"),
        List.of());
  }

  @Override
  public void restate(Assessment present, ToDoubleFunction<String> factor, Findings findings) {
    Timing timing = findings.site().timing();
    for (Timing.Window window : timing.windows()) {
      Snapshot snapshot = Snapshot.of(present, window.label());
      new CorridorFigures(
              this,
              Sample.grown(this, snapshot, Snapshot.of(present, timing.longest().label()), factor),
              findings.sheet(window, snapshot.coveredMs(window)))
          .write();
    }
  }

  @Override
  public String counting() {
    return derivation + monitoring.priorDeviations();
  }

  @Override
  public List<Layer.About> layers() {
    return List.of(new Layer.About("routes", "Routes", ""));
  }

  @Override
  public Layer layer(Layer.About about, Snapshot snapshot) {
    List<MapFeature> features = new ArrayList<>();
    for (Route route : routes) {
      features.add(MapFeature.of("route", route.name(), MapFeature.Shape.LINE, route.positions()));
      for (int fix = 0; fix < route.fixes().size(); fix++) {
        features.add(
            MapFeature.of(
                    fix == route.gate() ? "gate" : "fix",
                    route.fixes().get(fix),
                    MapFeature.Shape.POINT,
                    List.of(route.positions().get(fix)))
                .with("route", route.name())
                .with("fromGateNm", route.alongNm().get(fix) - route.alongNm().get(route.gate())));
      }
    }
    return () -> features;
  }

  @Override
  public Traffic open(Table table, Timing timing, long asOfMs) {
    return new CorridorTraffic(this, table, timing, asOfMs);
  }

  /** L: the leg along which a flight is taken to lose a whole spacing. */
  double shortestLegNm() {
    return routes.stream().mapToDouble(Route::shortestLegAtGateNm).min().orElseThrow();
  }
}
