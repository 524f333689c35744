package dev.skymargin.engine.airspace.site;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.deviations.DeviationDoubts;
import dev.skymargin.engine.deviations.LevelBustFigures;
import dev.skymargin.engine.kind.EventTopic;
import dev.skymargin.engine.maps.AreaReader;
import dev.skymargin.engine.site.Fleet;
import dev.skymargin.engine.site.FlightLevels;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.models.aircraft.AircraftSize;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.models.airspace.Minima;
import dev.skymargin.models.corridor.VerticalOverlap;
import dev.skymargin.schemas.Encounter;
import dev.skymargin.schemas.Topics;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What an airspace site watches.
 *
 * @param settings the survey's, as its lookout will have them
 * @param limitsLevelBusts whether its own {@code limits} name a figure of level busts
 */
public record Airspace(
    Survey survey,
    String settings,
    FlightLevels levels,
    AircraftTypes types,
    VerticalOverlap verticalOverlap,
    long returnsEveryMs,
    boolean limitsLevelBusts) {
  public static final List<String> KEYS =
      List.of(
          "airspace", "boundary", "levels", "minima", "aircraft", "positionGap", "returnsEvery");

  public static final EventTopic ENCOUNTERS =
      new EventTopic(Topics.ENCOUNTERS, Encounter.class, false);
  public static final EventTopic LOSSES =
      new EventTopic(Topics.SEPARATION_LOSSES, Encounter.class, true);

  /** The quarters of the minima that a loss may have kept, the worst first. */
  public static final List<String> SEVERITIES = List.of("0-25", "25-50", "50-75", "75-100");

  private static final AircraftSize STAND_IN =
      requireNonNull(AircraftTypes.BUILT_IN.get("A320").size());

  /** Metres for feet give 300. */
  private static final double LEAST_USUAL_FT = 500;

  /** The least radar minimum of ICAO Doc 4444. */
  private static final double LEAST_USUAL_NM = 2.5;

  public static Airspace read(Setting site, SiteSource source, Oddities oddities) {
    String code = site.get("airspace").code();
    if (!site.get("boundary").isPresent()) {
      throw site.get("boundary")
          .error("is missing; give a GeoJSON polygon, or name a GeoJSON or KML file");
    }
    FlightLevels levels = FlightLevels.read(site.get("levels"));
    Fleet fleet = Fleet.read(site.get("aircraft"), oddities);
    SortedMap<String, Double> diametersFt = new TreeMap<>();
    for (String key : site.get("aircraft").entries().keySet()) {
      String type = key.toUpperCase(Locale.ROOT);
      diametersFt.put(type, diameterFt(sizeOf(type, fleet.types())));
    }
    Survey survey =
        new Survey(
            code,
            Volume.of(AreaReader.read(site.get("boundary"), source, oddities), levels),
            minima(site.get("minima"), oddities),
            Timing.positionGapMs(site),
            diametersFt);
    return new Airspace(
        survey,
        Survey.unpack(Unpacker.of(survey.pack().toBytes())).settings(),
        levels,
        fleet.types(),
        new VerticalOverlap(fleet.altimetry()),
        DeviationDoubts.returnsEveryMs(site),
        LevelBustFigures.areLimitedIn(site.get("limits")));
  }

  public String code() {
    return survey.code();
  }

  /** The types to which only the site gives a size. */
  public List<String> knownTypes() {
    return survey.diametersFt().keySet().stream()
        .filter(
            type ->
                AircraftTypes.BUILT_IN.get(type).size() == null && types.get(type).size() != null)
        .toList();
  }

  /** An aircraft of no known type is an A320. */
  public static AircraftSize sizeOf(@Nullable String type, AircraftTypes types) {
    return requireNonNullElse(types.get(type).size(), STAND_IN);
  }

  public static double diameterFt(AircraftSize size) {
    return Math.max(size.lengthFt(), size.spanFt());
  }

  public static String severity(double kept) {
    return SEVERITIES.get(Math.min(SEVERITIES.size() - 1, (int) (kept * SEVERITIES.size())));
  }

  /** Minima that are too small hide losses, so they must be confirmed. */
  private static Minima minima(Setting given, Oddities oddities) {
    given.only("horizontalNm", "verticalFt", "toleranceFt");
    Minima minima =
        new Minima(
            given.get("horizontalNm").numberOr(5, 0.05, 100),
            given.get("verticalFt").numberOr(1000, 50, 5000),
            given.get("toleranceFt").numberOr(200, 0, 1000));
    if (minima.toleranceFt() >= minima.verticalFt()) {
      throw given
          .get("toleranceFt")
          .error("must be less than verticalFt, or no loss could ever be found");
    }
    if (minima.horizontalNm() < LEAST_USUAL_NM
        || minima.verticalFt() < LEAST_USUAL_FT
        || minima.toleranceFt() > 0.4 * minima.verticalFt()) {
      oddities.refuseUnlessConfirmed(
          given,
          "minima",
          "these are less than air traffic control applies, and would hide losses; check that they"
              + " are in nautical miles and feet");
    }
    return minima;
  }
}
