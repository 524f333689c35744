package dev.skymargin.engine.airspace.figures;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.airspace.site.Airspace;
import dev.skymargin.engine.deviations.LevelBusts;
import dev.skymargin.engine.kind.Draft;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.models.aircraft.AircraftSize;
import dev.skymargin.models.airspace.Geometry;
import dev.skymargin.schemas.Assessment;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What one window's traffic comes to, before any model.
 *
 * @param losses by severity, the worst first
 * @param leftAside the counts of what the figures pass over, by their keys
 */
public record Sample(
    SortedMap<String, Double> hoursByType,
    Map<Geometry, Passings> passings,
    List<Double> losses,
    LevelBusts busts,
    Map<String, Double> leftAside) {
  public static final String UNKNOWN_TYPE = "unknown";

  /** The passings of one geometry, and the overlaps that were seen among them. */
  public record Passings(double count, double seconds, double overlaps, double overlapSeconds) {
    Passings times(double factor) {
      return new Passings(
          factor * count, factor * seconds, factor * overlaps, factor * overlapSeconds);
    }
  }

  /**
   * An assessment's, with each type's hours times a factor. Encounters grow as the square of the
   * hours, and height deviations in step with them.
   */
  public static Sample grown(Assessment present, String window, ToDoubleFunction<String> factor) {
    Snapshot figures = Snapshot.of(present, window);
    SortedMap<String, Double> hours = new TreeMap<>();
    figures
        .mix()
        .forEach(
            group ->
                hours.merge(
                    group.getAircraft(),
                    group.getCount() * factor.applyAsDouble(group.getAircraft()),
                    Double::sum));
    double growth =
        requireNonNullElse(
            Sheet.ratio(Sheet.total(hours.values()), Draft.count(figures.mix())), 1.0);
    Map<Geometry, Passings> passings = new EnumMap<>(Geometry.class);
    for (Geometry geometry : Geometry.values()) {
      ToDoubleFunction<String> amount =
          name -> growth * growth * figures.amount(name, geometry.label());
      passings.put(
          geometry,
          new Passings(
              amount.applyAsDouble(AirspaceFigures.PASSINGS),
              amount.applyAsDouble(AirspaceFigures.PASSING_TIME),
              amount.applyAsDouble(AirspaceFigures.OVERLAPS),
              amount.applyAsDouble(AirspaceFigures.OVERLAP_TIME)));
    }
    Map<String, Double> leftAside = new TreeMap<>();
    AirspaceFigures.LEFT_ASIDE.forEach(
        (name, subjects) ->
            subjects.forEach(
                subject ->
                    leftAside.put(FigureValues.key(name, subject), figures.amount(name, subject))));
    return new Sample(
        hours,
        passings,
        Airspace.SEVERITIES.stream()
            .map(severity -> growth * growth * figures.amount(AirspaceFigures.LOSSES, severity))
            .toList(),
        LevelBusts.in(present, window).times(growth),
        leftAside);
  }

  public double hours() {
    return Sheet.total(hoursByType.values());
  }

  Passings of(Geometry geometry) {
    return requireNonNull(passings.get(geometry));
  }

  /** The mean of a size, weighted by the time flown. Null with no flight. */
  @Nullable Double meanFt(Airspace airspace, ToDoubleFunction<AircraftSize> dimension) {
    return Sheet.ratio(
        Sheet.total(
            hoursByType.entrySet().stream()
                .map(
                    type ->
                        type.getValue()
                            * dimension.applyAsDouble(
                                Airspace.sizeOf(type.getKey(), airspace.types())))
                .toList()),
        hours());
  }

  /**
   * With missing hours put back. A pair needs both its aircraft, so encounters grow as the square.
   * That none was seen does not show that the missing aircraft made none, so they then grow from
   * one.
   */
  Sample withHours(double missing) {
    double factor = 1 + missing / hours();
    double square = factor * factor;
    SortedMap<String, Double> more = new TreeMap<>(hoursByType);
    more.replaceAll((type, hours) -> factor * hours);
    Map<Geometry, Passings> pairs = new EnumMap<>(passings);
    pairs.replaceAll((geometry, seen) -> seen.times(square));
    if (passings.values().stream().allMatch(seen -> seen.count == 0)) {
      pairs.put(Geometry.OPPOSITE, new Passings(square - 1, 0, 0, 0));
    }
    List<Double> lost = new ArrayList<>(losses);
    lost.replaceAll(seen -> square * seen);
    if (Sheet.total(losses) == 0) {
      lost.set(0, square - 1);
    }
    return new Sample(more, pairs, lost, busts, leftAside);
  }

  Sample with(LevelBusts other) {
    return new Sample(hoursByType, passings, losses, other, leftAside);
  }
}
