package dev.skymargin.engine.drones.site;

import dev.skymargin.engine.maps.TerrainReader;
import dev.skymargin.engine.site.AddressTable;
import dev.skymargin.engine.site.Area;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Terrain;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Reads and checks the keys by which a drone region takes positions. */
final class ObservationReader {
  private static final double TERRAIN_MARGIN_M = 1000;

  /** So many places along each side of the boundary are looked up in the terrain. */
  private static final int SAMPLES_A_SIDE = 50;

  private ObservationReader() {}

  /** Null if the site says nothing of its ground. */
  static DroneRegion.@Nullable Observation read(
      Setting site, SiteSource source, @Nullable Area boundary, double ceilingM) {
    Setting level = site.get("groundElevationFt");
    Setting raster = site.get("terrain");
    Setting geoid = site.get("geoidHeightFt");
    Setting ground = level.isPresent() ? level : raster;
    Set<String> counted = new TreeSet<>();
    site.get("traffic")
        .entries()
        .forEach(
            (name, category) -> {
              if (category.get("observed").flag()) {
                require(ground, category.get("observed"));
                counted.add(name.toLowerCase(Locale.ROOT));
              }
            });
    if (geoid.isPresent()) {
      require(ground, geoid);
    }
    if (!ground.isPresent()) {
      return null;
    }
    if (boundary == null) {
      throw ground.error("is for surveillance, which needs a boundary in place of areaKm2");
    }
    TerrainReader.Read terrain =
        raster.isPresent() ? terrain(raster, level, source, boundary) : null;
    Ground read =
        new Ground(
            level.numberOr(0, -2000, 20_000),
            terrain == null ? null : terrain.terrain(),
            geoid.optionalNumber(-350, 280));
    Packer measure =
        Packer.of(terrain == null ? "" : terrain.digest())
            .real(read.levelFt())
            .optionalReal(read.geoidFt())
            .real(ceilingM);
    boundary.corners().forEach(corner -> measure.real(corner.lat()).real(corner.lon()));
    long stepMs = Timing.read(site, ZoneOffset.UTC.getRules(), false).stepMs();
    return new DroneRegion.Observation(
        boundary,
        read,
        StrictMath.max(10_000, StrictMath.min(15 * 60_000, stepMs)),
        AddressTable.read(site, source),
        counted,
        new OldDroneRules(source.rules()).giveAMissionItsDronesRate()
            ? null
            : Integer.valueOf(Digests.shortHex(measure).substring(0, 7), 16));
  }

  private static void require(Setting ground, Setting by) {
    if (!ground.isPresent()) {
      throw by.error("needs a boundary and groundElevationFt in the site");
    }
  }

  private static TerrainReader.Read terrain(
      Setting raster, Setting level, SiteSource source, Area boundary) {
    TerrainReader.Read read =
        TerrainReader.read(raster, source, Box.around(boundary.corners(), TERRAIN_MARGIN_M));
    Terrain terrain = read.terrain();
    List<GeoPoint> places = boundary.sample(SAMPLES_A_SIDE);
    long holes =
        places.stream().filter(at -> Double.isNaN(terrain.heightAtM(at.lat(), at.lon()))).count();
    if (holes > 0 && holes == places.size()) {
      throw raster.error("has no data inside the boundary; is it another place's file?");
    }
    if (holes > 0 && !level.isPresent()) {
      throw raster.error(
          "has no data for "
              + Math.max(1, 100 * holes / places.size())
              + "% of the boundary's area; widen it, or give groundElevationFt for the rest, which"
              + " is 0 for the sea");
    }
    return read;
  }
}
