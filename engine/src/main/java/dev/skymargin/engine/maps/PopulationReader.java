package dev.skymargin.engine.maps;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.site.Area;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.people.Settlement;
import dev.skymargin.models.people.Settlements;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.Oddity.Harmless;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Reads the people that a site names: one file or several tiles, less an area that it excludes.
 * What is odd in them becomes a note or a doubt.
 */
public final class PopulationReader {
  /** A longer table is a piece of a map, whose edge may cut through a town. */
  private static final int LONGEST_LIST = 500;

  private static final int MOST_TILES = 64;

  /** A cell that is wider thins a town out over the fields around it. */
  private static final double COARSEST_CELL_M = 2000;

  private final SiteSource source;
  private final Oddities oddities;
  private final String[] figures;
  private final boolean gis;
  private final List<Tile> tiles = new ArrayList<>();
  private Settlements settlements = Settlements.of(List.of());

  private PopulationReader(SiteSource source, Oddities oddities, String[] figures) {
    this.source = source;
    this.oddities = oddities;
    this.figures = figures;
    gis = !source.rules().old().readMapsPlainly();
  }

  /**
   * Reads and checks them.
   *
   * @param around what a large GeoTIFF is cut to
   * @param figures those that rest on the people, for the doubts
   */
  public static PeopleMap read(
      Setting population,
      SiteSource source,
      @Nullable Box around,
      Oddities oddities,
      String... figures) {
    return MapFiles.openingIfStored(
        population,
        source,
        oddities,
        files -> new PopulationReader(files, oddities, figures).read(population, around));
  }

  private PeopleMap read(Setting population, @Nullable Box around) {
    boolean keyed = population.isMap();
    if (keyed) {
      population.only(
          gis ? List.of("file", "exclude", "unit", "cellM") : List.of("file", "exclude"));
    }
    Setting files = keyed ? population.get("file") : population;
    PeopleUnit unit = keyed ? PeopleUnit.statedBy(population.get("unit")) : null;
    Double cellM = keyed ? population.get("cellM").optionalNumber(1, 20_000) : null;
    List<String> names = new ArrayList<>();
    for (Setting file : files.items(1, MOST_TILES)) {
      names.add(file.text());
      addTile(file, MapFiles.read(file, source, around), unit, cellM);
    }
    String named = String.join(", ", names);
    if (settlements.isEmpty() && tiles.stream().allMatch(Tile::isGrid)) {
      throw files.error(named + " does not cover the site; is it another place's file?");
    }
    Area excluded =
        keyed && population.get("exclude").isPresent()
            ? AreaReader.read(population.get("exclude"), source, oddities)
            : null;
    Settlements left = excluded == null ? settlements : without(excluded);
    if (left.stream().allMatch(each -> each.people() == 0)) {
      throw files.error(named + " holds no people");
    }
    Function<GeoPoint, Cover> cover =
        place ->
            excluded != null && excluded.holds(place)
                ? Cover.KNOWN
                : tiles.stream()
                    .map(tile -> tile.cover(place))
                    .min(Comparator.naturalOrder())
                    .orElseThrow();
    return new PeopleMap(
        left,
        cover,
        settlements.size() <= LONGEST_LIST
            && tiles.stream().noneMatch(tile -> tile.isGrid() || tile.listsEveryCell()));
  }

  private void addTile(
      Setting file, MapFiles.MapText map, @Nullable PeopleUnit stated, @Nullable Double cellM) {
    Tile tile = new Tile(file, title -> stated != null ? stated : unitOf(map.names(), title));
    PlaceList.Size size = PlaceList.Size.SPACING;
    if (AsciiGrid.is(map.text().stripLeading())) {
      AsciiGrid.read(map.text(), tile);
    } else {
      size = PlaceList.read(file, map.text(), source, cellM, tile);
    }
    if (gis && !tile.settlements().isEmpty()) {
      String name = file.text();
      if (stated == null) {
        checkUnit(name, map.names(), tile);
      }
      checkSize(name, size, tile);
      if (map.isLossy()) {
        doubt(
            "reapply/" + name,
            name
                + " was converted by an earlier release, which kept no scale, no cell without data"
                + " and no true shape of a cell: apply the site again, from the GeoTIFF");
      }
    }
    join(file.text(), tile);
  }

  private PeopleUnit unitOf(String names, String title) {
    if (!gis) {
      return PeopleUnit.PER_CELL;
    }
    String telling = telling(names, title);
    return requireNonNullElse(
        PeopleUnit.namedIn(telling),
        PeopleUnit.suggestsDensity(telling) ? PeopleUnit.PER_KM2 : PeopleUnit.PER_CELL);
  }

  /** A column that is titled as people outweighs the file's name. */
  private static String telling(String names, String title) {
    return title.isEmpty() || title.equals("z") || PeopleUnit.suggestsDensity(title)
        ? names + " " + title
        : title;
  }

  private void checkUnit(String name, String names, Tile tile) {
    String read = name + " is read with unit: " + tile.unit().label();
    if (PeopleUnit.namedIn(telling(names, tile.title())) != null) {
      if (tile.unit() != PeopleUnit.PER_CELL) {
        oddities.note(Harmless.READ_SO, read + ", as its name or its own title says");
      }
    } else if (PeopleUnit.suggestsDensity(names + " " + tile.title())) {
      String text = read + ", but may hold people per-km2 or per-cell: give the population's unit";
      if ((tile.unit() == PeopleUnit.PER_KM2) == (tile.meanCellM2() >= 1e6)) {
        oddities.note(Harmless.ERRS_HIGH, text);
      } else {
        doubt("unit/" + name, text);
      }
    }
  }

  private void checkSize(String name, PlaceList.Size size, Tile tile) {
    long sideM = StrictMath.round(StrictMath.sqrt(tile.meanCellM2()));
    if (size == PlaceList.Size.ASSUMED) {
      doubt(
          "cell-size/" + name,
          name
              + " has places with no cell_m, which lie on no grid and are taken to be 100 m wide:"
              + " give that column, or the population's cellM");
    } else if (size == PlaceList.Size.SPACING && sideM > COARSEST_CELL_M) {
      doubt(
          "coarse/" + name,
          name
              + " has cells of "
              + sideM
              + " m, which hide where the crowds are: use a map of 1 km or finer");
    } else if (size == PlaceList.Size.SPACING && !tile.isGrid()) {
      oddities.note(
          Harmless.READ_SO,
          name + " has cells of about " + sideM + " m, by the spacing of its places");
    }
  }

  /**
   * Tiles that agree wherever they overlap are one map, and count once. Those that differ are
   * layers, as of residents and of workers, and add up.
   */
  private void join(String name, Tile tile) {
    Settlements own = tile.settlements();
    for (Tile earlier : tiles) {
      Predicate<Settlement> covered = each -> earlier.cover(each.centre()) == Cover.KNOWN;
      Predicate<Settlement> shared = each -> each.people() > 0 && covered.test(each);
      if (!own.stream().filter(shared).allMatch(earlier::repeats)) {
        oddities.note(
            Harmless.ERRS_HIGH,
            name + " overlaps another file with other people, and the two are added up");
      } else if (own.stream().anyMatch(shared)) {
        own = own.replaced(each -> List.of(covered.test(each) ? each.emptied() : each));
      }
    }
    tiles.add(tile);
    settlements = settlements.followedBy(own);
    tile.requireRoom(tiles.stream().mapToInt(Tile::cells).sum() - 1, "with the files before it");
  }

  private Settlements without(Area excluded) {
    Settlements left =
        gis ? Exclusion.byEdge(settlements, excluded) : Exclusion.byCentres(settlements, excluded);
    if (left.equals(settlements)) {
      String text =
          "the area that population excludes holds nobody; are its corners [longitude, latitude]?";
      oddities.note(Harmless.ERRS_HIGH, text);
    }
    return left;
  }

  private void doubt(String key, String text) {
    oddities.doubt(new Oddity.Suspicion(key, text), figures);
  }
}
