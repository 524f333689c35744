package dev.skymargin.engine.maps;

import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteException;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Graticule;
import dev.skymargin.models.geo.Patch;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.models.people.Population;
import dev.skymargin.models.people.Settlement;
import dev.skymargin.models.people.Settlements;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One file of people, as its reader fills it cell by cell. */
final class Tile {
  private static final int MOST_CELLS = 2_000_000;

  /** Groups of three, then decimals after another sign. Spaces need no decimals to be clear. */
  private static final Pattern GROUPED =
      Pattern.compile(
          "[1-9]\\d{0,2}([,.\\h\\u202f'])\\d{3}(\\1\\d{3})*((?!\\1)[,.]\\d+|(?<![,.]\\d{3}))");

  private static final Pattern NO_NUMBER = Pattern.compile("(?i)-?nan|n/?a|null|nodata|");

  /** Who is in a cell: the share of the time that they are there, and their shelter. */
  record Dwellers(double presence, @Nullable Double shelter) {
    static final Dwellers RESIDENTS = new Dwellers(1, null);
  }

  /** One cell of the file. {@code value} is in the file's unit, and NaN for no data. */
  record Cell(List<Patch> patches, double value, Dwellers dwellers) {
    double areaM2() {
      double areaM2 = 0;
      for (Patch patch : patches) {
        areaM2 += patch.areaM2();
      }
      return areaM2;
    }

    double people(PeopleUnit unit) {
      return Double.isNaN(value) ? 0 : unit.people(value, areaM2());
    }

    List<Settlement> settlements(PeopleUnit unit) {
      double people = people(unit);
      return patches.size() == 1
          ? List.of(on(patches.get(0), people))
          : patches.stream().map(patch -> on(patch, people * patch.areaM2() / areaM2())).toList();
    }

    private Settlement on(Patch patch, double people) {
      return new Settlement(
          patch.centre(),
          patch.widthM(),
          patch.heightM(),
          people,
          dwellers.presence,
          dwellers.shelter);
    }
  }

  /** Settlements by place. */
  private record Index(Graticule map, Population population) {
    static Index of(Settlements cells) {
      Graticule map = new Graticule(cells.middle().centre());
      return new Index(map, new Population(cells, map));
    }

    /** {@code slack} is a share of the usual cell, for the hairlines that rounding leaves. */
    List<Settlement> at(GeoPoint place, double slack) {
      Spot at = map.spot(place);
      double m = slack * population.usualSideM();
      List<Settlement> found = new ArrayList<>();
      population.forEachIn(
          at.eastM() - m,
          at.eastM() + m,
          at.northM() - m,
          at.northM() + m,
          cell -> found.add(cell.of()));
      return found;
    }

    boolean spans(GeoPoint place) {
      Spot from = map.spot(place).minus(population.southWest());
      Spot to = population.northEast().minus(map.spot(place));
      return from.eastM() >= -1 && from.northM() >= -1 && to.eastM() >= -1 && to.northM() >= -1;
    }
  }

  private final Setting file;
  private final Function<String, PeopleUnit> unitByTitle;
  private Settlements settlements = Settlements.of(List.of());
  private Settlements holes = settlements;
  private int patches;
  private int patchesOfHoles;
  private PeopleUnit unit;
  private @Nullable Function<GeoPoint, Cover> gridCover;
  private @Nullable Index index;
  private @Nullable Index holeIndex;
  private String title = "";

  private int cells;
  private double areaM2;

  /** A latitude with a comma has shown that it is the decimal sign. */
  private boolean decimalCommas;

  private boolean pointsPartThousands;

  /** {@code unitByTitle} gives the unit for the title of a column, or for none. */
  Tile(Setting file, Function<String, PeopleUnit> unitByTitle) {
    this.file = file;
    this.unitByTitle = unitByTitle;
    unit = unitByTitle.apply("");
  }

  /** Takes the title of its column of people. */
  void titled(String title) {
    this.title = title;
    unit = unitByTitle.apply(title);
  }

  /** As a raster does that is written as a table, so that a cell which it lacks has no data. */
  boolean listsEveryCell() {
    return title.equals("z") || unit != PeopleUnit.PER_CELL;
  }

  /** Older rules read 2.671 as under three people all the same. */
  void showsDecimalCommas(boolean gis) {
    decimalCommas = true;
    pointsPartThousands = gis;
  }

  /** For a grid, which knows that better than its cells do. */
  void coverBy(Function<GeoPoint, Cover> own) {
    gridCover = own;
  }

  boolean isGrid() {
    return gridCover != null;
  }

  String title() {
    return title;
  }

  int cells() {
    return cells;
  }

  /** Checks and counts a cell, which its reader keeps. */
  void add(Cell cell, String where) {
    double cellM2 = cell.areaM2();
    double people = cell.people(unit);
    double heightM = cell.patches.get(0).heightM();
    Double shelter = cell.dwellers.shelter;
    if (people < 0
        || people > 20 * cellM2
        || !(heightM >= 1 && heightM <= 20_000)
        || (shelter != null && (shelter < 0 || shelter > 10))) {
      throw error(
          where,
          "a cell must be 1 m to 20 km wide, hold 0 to 20 people a square metre, and have a shelter"
              + " of 0 to 10");
    }
    requireRoom(cells++, where);
    areaM2 += cellM2;
    patches += cell.patches.size();
    patchesOfHoles += Double.isNaN(cell.value) ? cell.patches.size() : 0;
  }

  /**
   * Ends the file. {@code again} gives the cells that were added, in order and with nulls between,
   * from arrays of so many bytes.
   */
  void hold(int entries, IntFunction<@Nullable Cell> again, long heapBytes) {
    PeopleUnit itsUnit = unit;
    settlements =
        new Settlements(
            entries,
            entry -> {
              Cell cell = again.apply(entry);
              return cell == null ? List.of() : cell.settlements(itsUnit);
            },
            patches,
            heapBytes);
    holes =
        new Settlements(
            entries,
            entry -> {
              Cell cell = again.apply(entry);
              return cell == null || !Double.isNaN(cell.value)
                  ? List.of()
                  : cell.settlements(itsUnit);
            },
            patchesOfHoles,
            0);
  }

  void requireRoom(int cellsSoFar, String where) {
    if (cellsSoFar >= MOST_CELLS) {
      throw error(where, "there are over 2 million cells; cut the map to the site");
    }
  }

  Settlements settlements() {
    return settlements;
  }

  PeopleUnit unit() {
    return unit;
  }

  double meanCellM2() {
    return areaM2 / cells;
  }

  Cover cover(GeoPoint place) {
    return gridCover != null ? gridCover.apply(place) : coverByCells(place);
  }

  /** Whether it has just these people in this place, as a tile does where it overlaps the next. */
  boolean repeats(Settlement other) {
    List<Settlement> own = index().at(other.centre(), 0);
    return own.size() == 1
        && own.get(0).presence() == other.presence()
        && StrictMath.abs(own.get(0).perM2() - other.perM2()) <= 1e-4 * other.perM2();
  }

  /** A list of places reaches as far as they do, and between them is nobody. */
  private Cover coverByCells(GeoPoint place) {
    if (settlements.isEmpty() || !index().spans(place)) {
      return Cover.OFF_THE_MAP;
    }
    if (holeIndex == null && !holes.isEmpty()) {
      holeIndex = Index.of(holes);
    }
    return (holeIndex != null && !holeIndex.at(place, 0).isEmpty())
            || (listsEveryCell() && index().at(place, 0.1).isEmpty())
        ? Cover.NO_DATA
        : Cover.KNOWN;
  }

  private Index index() {
    if (index == null) {
      index = Index.of(settlements);
    }
    return index;
  }

  GeoPoint place(double lat, double lon, String where) {
    if (!(StrictMath.abs(lat) <= 89 && StrictMath.abs(lon) <= 360)) {
      throw error(
          where,
          StrictMath.abs(lat) <= 180 && StrictMath.abs(lon) <= 90
              ? "latitude and longitude look swapped"
              : "places must be in degrees on WGS 84; if the file is in projected metres, convert"
                  + " it to EPSG:4326");
    }
    return new GeoPoint(lat, lon);
  }

  /** NaN where a cell has one of the usual marks for no data. */
  double value(String text, String where) {
    double value =
        !isPlain(text) && NO_NUMBER.matcher(text).matches() ? Double.NaN : number(text, where);
    return value <= -99 || value > 1e15 ? Double.NaN : value;
  }

  double number(String text, String where) {
    if (!decimalCommas && text.contains(",") && text.matches("[1-9]\\d{0,2},\\d{3}")) {
      throw error(
          where,
          "'"
              + text
              + "' may have decimals or thousands; write it with a point, or with no separator");
    }
    if (pointsPartThousands && text.matches("[1-9]\\d{0,2}\\.\\d{3}")) {
      return Double.parseDouble(text.replace(".", ""));
    }
    try {
      return new BigDecimal(isPlain(text) ? text : ungrouped(text).replace(',', '.')).doubleValue();
    } catch (NumberFormatException e) {
      throw error(
          where, "'" + text.substring(0, StrictMath.min(40, text.length())) + "' is not a number");
    }
  }

  /** Digits with at most one point. Nearly all numbers are, and so need no pattern. */
  private static boolean isPlain(String text) {
    int point = text.indexOf('.');
    for (int i = 0; i < text.length(); i++) {
      if (i != point && (text.charAt(i) < '0' || text.charAt(i) > '9')) {
        return false;
      }
    }
    return !text.isEmpty();
  }

  /** Without the separators that can only stand for thousands. */
  private static String ungrouped(String text) {
    Matcher grouped = GROUPED.matcher(text);
    return grouped.matches() ? text.replace(grouped.group(1), "") : text;
  }

  SiteException error(String where, String problem) {
    return file.error(file.text() + ", " + where + ": " + problem);
  }
}
