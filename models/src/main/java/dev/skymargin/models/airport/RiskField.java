package dev.skymargin.models.airport;

import dev.skymargin.models.geo.Contour;
import dev.skymargin.models.geo.ContourTracer;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.geo.Spot;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Individual risk at any place around an airport, from all its runways and routes. It is made fast
 * enough for maps, and is right to 0.1%.
 *
 * @param destroyedAreaM2 the mean, which the crashes of a source with no areas of its own destroy
 */
public record RiskField(List<Source> sources, double destroyedAreaM2) {
  /** Further out, the plane is no longer true, and the fitted laws mean nothing. */
  public static final double REACH_M = 200_000;

  /**
   * A source's mean area gives its risk to a few per cent, and so the whole to 0.1% below this
   * share.
   */
  private static final double LEAST_SHARE = 0.005;

  private static final double ROUGH_PITCHES = 5;
  private static final int MANY_LINES = 16;

  /**
   * Of the lattice and the probes. It moves an area by up to about 1%. One mean area keeps those of
   * released rules.
   */
  private static final int COARSENESS_ON_GRID = 2;

  /**
   * The crashes a year on one path. Light aircraft have their own law, about the straight take-off
   * path of their runway end.
   *
   * @param areas what those crashes destroy. Null for light aircraft, and where all destroy the
   *     mean
   */
  public record Source(
      FlightPath path, boolean light, double crashesPerYear, @Nullable DestroyedAreas areas) {
    public Source(FlightPath path, boolean light, double crashesPerYear) {
      this(path, light, crashesPerYear, null);
    }

    public String label() {
      return light ? path.flow().end() + "/light" : path.label();
    }
  }

  /** By the label of each source. */
  public Map<String, Double> partsAt(Spot place) {
    Map<String, Double> parts = new LinkedHashMap<>();
    sources.forEach(
        source -> parts.put(source.label(), refined(source, place, byMean(source, place))));
    return parts;
  }

  /** A source that gives less than a share of the risk counts at its mean area. */
  public double at(Spot place) {
    double[] parts = new double[sources.size()];
    double byMeans = 0;
    for (int i = 0; i < parts.length; i++) {
      parts[i] = byMean(sources.get(i), place);
      byMeans += parts[i];
    }
    double risk = 0;
    for (int i = 0; i < parts.length; i++) {
      risk +=
          parts[i] > LEAST_SHARE * byMeans ? refined(sources.get(i), place, parts[i]) : parts[i];
    }
    return risk;
  }

  private double byMean(Source source, Spot place) {
    if (source.crashesPerYear == 0) {
      return 0;
    }
    GeoPoint.Offset offset = source.path.line().locate(place);
    return source.crashesPerYear
        * (source.light
            ? CrashLocation.riskPerLightCrash(offset.acrossM(), offset.alongM())
            : CrashLocation.quickRiskPerCrash(
                source.path.flow().phase(),
                offset.acrossM(),
                offset.alongM(),
                source.areas == null ? destroyedAreaM2 : source.areas.meanM2()));
  }

  private static double refined(Source source, Spot place, double byMean) {
    if (source.areas == null) {
      return byMean;
    }
    GeoPoint.Offset offset = source.path.line().locate(place);
    return source.areas.quickRisk(
        source.path.flow().phase(), offset.acrossM(), offset.alongM(), byMean);
  }

  /** One for each level, in their order. */
  public List<Contour> contours(List<Double> levels) {
    return levels.parallelStream().map(level -> contour(onGrid(), level, 1)).toList();
  }

  /** Some metres off, and several times as fast. */
  public Contour roughContour(double level) {
    return contour(onGrid(), level, ROUGH_PITCHES);
  }

  /**
   * The risk at many places, for one thread. With own areas it is interpolated, and is as if each
   * place had moved by up to a metre or two.
   */
  public ToDoubleFunction<Spot> onGrid() {
    if (!hasOwnAreas()) {
      return this::at;
    }
    RiskGrid[] grids =
        sources.stream()
            .filter(source -> source.crashesPerYear > 0)
            .map(RiskGrid::new)
            .toArray(RiskGrid[]::new);
    return place -> {
      double risk = 0;
      for (RiskGrid grid : grids) {
        risk += grid.at(place);
      }
      return risk;
    };
  }

  private boolean hasOwnAreas() {
    return sources.stream().anyMatch(source -> source.areas != null);
  }

  private Contour contour(ToDoubleFunction<Spot> risk, double level, double pitches) {
    List<List<Spot>> lines =
        sources.stream()
            .filter(source -> source.crashesPerYear > 0)
            .map(source -> source.path.line())
            .distinct()
            .map(line -> line.stations(REACH_M))
            .toList();
    lines = hasOwnAreas() && lines.size() > MANY_LINES ? within(lines, level) : lines;
    int coarseness = hasOwnAreas() ? COARSENESS_ON_GRID : 1;
    ContourTracer tracer =
        new ContourTracer(
            place -> place.lengthM() > REACH_M ? 0 : risk.applyAsDouble(place),
            pitchM(risk, lines, level, pitches) * coarseness);
    return tracer.trace(
        level,
        lines.stream()
            .flatMap(line -> tracer.probesAlong(line, level, coarseness * coarseness).stream())
            .toList());
  }

  /**
   * Each station costs a sum over all sources. So the lines end where the risks under all paths
   * together are well below the level.
   */
  private List<List<Spot>> within(List<List<Spot>> lines, double level) {
    int middle = lines.get(0).size() / 2;
    double[] ridges = new double[middle + 1];
    for (Source source : sources) {
      List<Spot> line = source.path.line().stations(REACH_M);
      for (int out = 0; out <= middle; out++) {
        ridges[out] +=
            StrictMath.max(
                byMean(source, line.get(middle - out)), byMean(source, line.get(middle + out)));
      }
    }
    int reach = middle;
    while (reach > 1 && ridges[reach - 1] < level / 2) {
      reach--;
    }
    int last = reach;
    return lines.stream().map(line -> line.subList(middle - last, middle + last + 1)).toList();
  }

  /**
   * The ridge under a path is as wide as a crash's box, and the lattice must not step over it. A
   * small contour needs a finer one.
   */
  private double pitchM(
      ToDoubleFunction<Spot> risk, List<List<Spot>> lines, double level, double pitches) {
    double lengthM = 0;
    for (List<Spot> line : lines) {
      Spot origin = line.get(line.size() / 2);
      for (Spot place : line) {
        double outM = place.minus(origin).lengthM();
        lengthM = outM > lengthM && risk.applyAsDouble(place) >= level ? outM : lengthM;
      }
    }
    double ridgeM = destroyedAreaM2 > 0 ? StrictMath.sqrt(destroyedAreaM2 / 2) : 100;
    return StrictMath.max(
        StrictMath.max(1, lengthM / 3000), StrictMath.min(ridgeM / 5, pitches * lengthM / 1000));
  }
}
