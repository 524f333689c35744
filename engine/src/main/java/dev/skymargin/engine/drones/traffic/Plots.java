package dev.skymargin.engine.drones.traffic;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.drones.site.MissionAir;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Squares;
import dev.skymargin.schemas.LowTrafficGrid;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * The totals of a region's map and of its missions, over the longest window. Each is stored under a
 * digest of all that it rests on, so an edit counts the flights again only for what is new.
 */
final class Plots {
  private static final double FINEST_M = 250;
  private static final int REGIONS_SQUARES = 40_000;

  /** Where the region's squares are coarse, each mission has finer ones around it. */
  private static final int MISSIONS_SQUARES = 2_500;

  private static final double AROUND_MISSIONS_M = 3000;

  /** An assessment has so many of the region's squares, and as many for all of its missions. */
  private static final int MOST_SHOWN = 1000;

  private static final Packer STATE = new Packer();

  private final Table table;
  private final LowFlightLog log;
  private final Categories categories;
  private final int survey;
  private final Saver saver;
  private final Map<String, Plot> byDigest = new LinkedHashMap<>();
  private final List<MissionPlot> missions = new ArrayList<>();

  /** The coarsest first. */
  private final List<MapPlot> maps = new ArrayList<>();

  private long edgeMs;

  /** The log must still have the flights at the edge that was stored last. */
  Plots(
      Table table,
      DroneRegion region,
      LowLegs legs,
      LowFlightLog log,
      Categories categories,
      long newEdgeMs) {
    this.table = table;
    this.log = log;
    this.categories = categories;
    survey = legs.survey();
    saver = table.part("state").saver(this::write);
    SortedSet<String> stored = new TreeSet<>();
    Unpacker state = table.part("state").get(STATE);
    edgeMs = state == null ? newEdgeMs : state.whole();
    while (state != null && state.hasMore()) {
      stored.add(state.text());
    }
    if (newEdgeMs < edgeMs) {
      stored.forEach(digest -> table.part(digest).clear());
      stored.clear();
    }
    lay(region, legs.origin());
    List<Plot> kept = new ArrayList<>();
    List<Plot> fresh = new ArrayList<>();
    byDigest.forEach((digest, plot) -> (stored.remove(digest) ? kept : fresh).add(plot));
    stored.forEach(digest -> table.part(digest).clear());
    log.forEach(edgeMs, newEdgeMs, flight -> count(flight, -1, kept));
    edgeMs = newEdgeMs;
    if (!fresh.isEmpty()) {
      log.forEach(edgeMs, Long.MAX_VALUE, flight -> count(flight, 1, fresh));
    }
    saver.changed();
  }

  /** With a sign of −1 it is taken out. */
  void add(LowFlight flight, int sign) {
    if (flight.endMs() >= edgeMs) {
      count(flight, sign, byDigest.values());
    }
  }

  void slideTo(long newEdgeMs) {
    if (newEdgeMs > edgeMs) {
      log.forEach(edgeMs, newEdgeMs, flight -> add(flight, -1));
      edgeMs = newEdgeMs;
      saver.changed();
    }
  }

  /** In the site's order. */
  MissionPlot mission(int index) {
    return missions.get(index);
  }

  List<LowTrafficGrid> picture(long coveredMs) {
    int each = MOST_SHOWN / Math.max(1, maps.size() - 1);
    List<LowTrafficGrid> grids = new ArrayList<>();
    maps.forEach(map -> grids.add(map.picture(coveredMs, grids.isEmpty() ? MOST_SHOWN : each)));
    return grids;
  }

  private void lay(DroneRegion region, GeoPoint origin) {
    Squares whole =
        squares(
            Box.around(requireNonNull(region.observation()).boundary().corners(), 0),
            REGIONS_SQUARES);
    maps.add(plot("region", MapPlot.class, counters -> new MapPlot(counters, whole, origin)));
    for (MissionAir air : region.missions()) {
      double ceilingM = region.model().ceilingM();
      missions.add(
          plot(
              "air " + air.digest(),
              MissionPlot.class,
              counters -> new MissionPlot(counters, air, ceilingM, origin)));
      Squares around = squares(Box.around(air.path(), AROUND_MISSIONS_M), MISSIONS_SQUARES);
      if (1.5 * around.sideM() < whole.sideM()) {
        MapPlot map =
            plot(
                "around " + air.digest(),
                MapPlot.class,
                counters -> new MapPlot(counters, around, origin));
        if (!maps.contains(map)) {
          maps.add(map);
        }
      }
    }
  }

  /** Missions of one path share theirs. */
  private <P extends Plot> P plot(String name, Class<P> type, Function<Counters, P> make) {
    return type.cast(
        byDigest.computeIfAbsent(
            Digests.shortHex(Packer.of(name).whole(survey).text(categories.digest())),
            digest -> make.apply(new Counters(table.part(digest)))));
  }

  private static Squares squares(Box box, int most) {
    return Squares.over(box.south(), box.north(), box.west(), box.east(), FINEST_M, most);
  }

  private void count(LowFlight flight, int sign, Iterable<Plot> plots) {
    if (flight.kind.survey() != survey) {
      return;
    }
    String category = null;
    String sized = null;
    for (Plot plot : plots) {
      if (plot.isNear(flight)) {
        if (category == null) {
          String type = categories.typeOf(flight);
          category = categories.of(flight.kind.category(), type);
          sized = AircraftTypes.BUILT_IN.get(type).size() == null ? null : type;
        }
        plot.add(flight, category, sized, sign);
        plot.counters.changed();
      }
    }
  }

  private void write() {
    Packer state = Packer.of(edgeMs);
    byDigest.keySet().forEach(state::text);
    table.part("state").put(STATE, state);
  }
}
