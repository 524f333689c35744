package dev.skymargin.engine.airport.figures;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.airport.site.Airways;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.models.airport.Centreline;
import dev.skymargin.models.airport.CrashFrequencies;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.DestroyedAreas;
import dev.skymargin.models.airport.FlightPath;
import dev.skymargin.models.airport.Phase;
import dev.skymargin.models.airport.RiskField;
import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Spot;
import dev.skymargin.schemas.Figure;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What one window's traffic comes to: the crashes a year of each group, from which every kind of
 * risk follows.
 */
public final class Crashes {
  private final Airways airways;
  private final CrashFrequencies frequencies;
  private final double destroyedAreaM2;
  private final boolean ownAreas;

  /** Made when first needed. Threads that race make the same. */
  private volatile @Nullable RiskField field;

  private volatile @Nullable RiskField straightField;

  Crashes(Airways airways, CrashFrequencies frequencies, double destroyedAreaM2, boolean ownAreas) {
    this.airways = airways;
    this.frequencies = frequencies;
    this.destroyedAreaM2 = destroyedAreaM2;
    this.ownAreas = ownAreas;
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

  CrashFrequencies frequencies() {
    return frequencies;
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

  List<RiskField.Source> sourcesOn(Runway runway) {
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
    return new RiskField(frequencies.sources(airways.all(), pathOf, ownAreas), destroyedAreaM2);
  }

  /** All that a figure of the whole field rests on. */
  List<Double> inputs() {
    return inputs(field().sources());
  }

  List<Double> inputs(List<RiskField.Source> sources) {
    List<Double> inputs = new ArrayList<>(2 * sources.size());
    sources.forEach(source -> inputs.add(source.crashesPerYear()));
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
