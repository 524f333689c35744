package dev.skymargin.engine.airport.figures;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.airport.site.Airways;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.models.airport.Centreline;
import dev.skymargin.models.airport.CrashFrequencies;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.DestroyedAreas;
import dev.skymargin.models.airport.FlightPath;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.PointRisks;
import dev.skymargin.models.airport.RiskField;
import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.schemas.Figure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What one window's traffic comes to: the crashes a year of each group, from which every kind of
 * risk follows. Risk is linear in them, so a multiple shares the sums of the crashes that it is
 * made from.
 */
public final class Crashes {
  /** That of one place, with its sources by their labels. */
  record Risk(double perYear, Map<String, Double> proportions) {}

  private final Airways airways;
  private final double destroyedAreaM2;
  private final boolean ownAreas;

  /** This is {@code scale} times {@code base}, which may be itself. */
  private final Crashes base;

  private final double scale;

  /** Made when first needed. Threads that race make the same. */
  private volatile @Nullable CrashFrequencies frequencies;

  private volatile @Nullable RiskField field;
  private volatile @Nullable RiskField straightField;
  private volatile @Nullable List<Risk> atPoints;

  Crashes(Airways airways, CrashFrequencies frequencies, double destroyedAreaM2, boolean ownAreas) {
    this.airways = airways;
    this.frequencies = frequencies;
    this.destroyedAreaM2 = destroyedAreaM2;
    this.ownAreas = ownAreas;
    base = this;
    scale = 1;
  }

  private Crashes(Crashes base, double scale) {
    airways = base.airways;
    destroyedAreaM2 = base.destroyedAreaM2;
    ownAreas = base.ownAreas;
    this.base = base;
    this.scale = scale;
  }

  /**
   * From an assessment, whose figures have the site's pins in them. Null when the risk is not
   * known.
   */
  public static @Nullable Crashes of(Airport airport, Snapshot snapshot) {
    Double total = snapshot.value("crash-frequency", null);
    double movements = snapshot.amount("movements", null);
    if (total == null || snapshot.value("annual-movements", null) == null) {
      return null;
    }
    List<TrafficGroup> groups = airport.airways().share(groups(snapshot, aircraft -> 1));
    Figure rate = snapshot.figure("crash-rate", null);
    CrashRates rates =
        rate != null && rate.getPinned()
            ? airport.crashRates().withNonLightAt(snapshot.amount("crash-rate", null))
            : airport.crashRates();
    Figure area = snapshot.figure("destroyed-area", null);
    double unscaled = new CrashFrequencies(groups, rates, 1).total();
    return movements == 0 && total > 0
        ? null
        : new Crashes(
            airport.airways(),
            new CrashFrequencies(groups, rates, unscaled == 0 ? 0 : total / unscaled),
            snapshot.amount("destroyed-area", null),
            airport.ownAreas() && (area == null || !area.getPinned()));
  }

  /**
   * The groups of a mix, each times a factor. They are on their runway ends, and on a route only
   * where they named it.
   */
  static List<TrafficGroup> groups(Snapshot snapshot, ToDoubleFunction<String> factor) {
    return snapshot.mix().stream()
        .map(entry -> DoubtedMix.group(entry, factor.applyAsDouble(entry.getAircraft())))
        .toList();
  }

  Airways airways() {
    return airways;
  }

  Crashes times(double factor) {
    return new Crashes(base, scale * factor);
  }

  CrashFrequencies frequencies() {
    CrashFrequencies made = frequencies;
    if (made == null) {
      made = unscaled().times(scale);
      frequencies = made;
    }
    return made;
  }

  /** For their means, which no multiple changes. */
  CrashFrequencies unscaled() {
    return requireNonNull(base.frequencies);
  }

  double perYear() {
    return scale * unscaled().total();
  }

  /** With own areas, at one of the site's points. */
  Risk riskAt(PointRisks points, int point) {
    List<Risk> known = base.atPoints;
    if (known == null) {
      known = base.sumAt(points);
      base.atPoints = known;
    }
    return new Risk(
        scale * known.get(point).perYear, scale == 0 ? Map.of() : known.get(point).proportions);
  }

  private List<Risk> sumAt(PointRisks points) {
    List<Map<String, Double>> parts = new ArrayList<>();
    while (parts.size() < points.size()) {
      parts.add(new LinkedHashMap<>());
    }
    for (RiskField.Source source : field().sources()) {
      if (source.crashesPerYear() > 0) {
        double[] risks = points.from(source);
        for (int point = 0; point < risks.length; point++) {
          parts.get(point).put(source.label(), risks[point]);
        }
      }
    }
    List<Risk> risks = new ArrayList<>();
    parts.forEach(ofPoint -> risks.add(new Risk(Sheet.total(ofPoint.values()), ofPoint)));
    return risks;
  }

  /** The airport's mean A, or 0 with light traffic alone. */
  double destroyedAreaM2() {
    return destroyedAreaM2;
  }

  /** Whether each crash destroys its own area, or else that mean. */
  boolean ownAreas() {
    return ownAreas;
  }

  /** It has a source for every path, and for the light traffic of every end, in a fixed order. */
  public RiskField field() {
    RiskField made = field;
    if (made == null) {
      made = field(airways::of);
      field = made;
    }
    return made;
  }

  /** One runway's traffic alone, flown straight, at a place from {@link Runway#locate}. */
  ToDoubleFunction<GeoPoint.Offset> straightOn(Runway runway, boolean exact) {
    RiskField field = new RiskField(sourcesOn(runway), destroyedAreaM2);
    ToDoubleFunction<Spot> risk = exact ? field::at : field.onGrid();
    Centreline line = airways.straight(runway.first().name(), Phase.LANDING).line();
    return place ->
        risk.applyAsDouble(line.at(place.alongM() - runway.first().displacedM(), place.acrossM()));
  }

  private List<RiskField.Source> sourcesOn(Runway runway) {
    RiskField straight = airways.features().isEmpty() ? field() : straightField;
    if (straight == null) {
      straight = field(group -> airways.of(group.along(null, 1)));
      straightField = straight;
    }
    List<RiskField.Source> sources = new ArrayList<>();
    for (RiskField.Source source : straight.sources()) {
      String end = source.path().flow().end();
      if (source.path().route() == null
          && (end.equals(runway.first().name()) || end.equals(runway.second().name()))) {
        sources.add(source);
      }
    }
    return sources;
  }

  private RiskField field(Function<TrafficGroup, FlightPath> pathOf) {
    return new RiskField(frequencies().sources(airways.all(), pathOf, ownAreas), destroyedAreaM2);
  }

  /** All that a figure of the whole field rests on. */
  List<Double> inputs() {
    return inputs(base.field().sources());
  }

  /** The same for one runway's traffic, flown straight. */
  List<Double> inputsOn(Runway runway) {
    return inputs(base.sourcesOn(runway));
  }

  private List<Double> inputs(List<RiskField.Source> sources) {
    List<Double> inputs = new ArrayList<>(2 * sources.size());
    sources.forEach(source -> inputs.add(scale * source.crashesPerYear()));
    if (ownAreas) {
      sources.forEach(source -> inputs.add(meanM2(source)));
    } else {
      inputs.add(destroyedAreaM2);
    }
    return inputs;
  }

  private static double meanM2(RiskField.Source source) {
    DestroyedAreas areas = source.areas();
    return areas == null ? 0 : areas.meanM2();
  }
}
