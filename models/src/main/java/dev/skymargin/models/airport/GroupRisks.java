package dev.skymargin.models.airport;

import dev.skymargin.models.people.Population;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The expected deaths and the F–N curve of a whole field. A sum over a map is costly for each path,
 * so where there are many routes, those with the fewest crashes share one coarser lattice for both.
 * Safe to share between threads.
 */
public final class GroupRisks {
  private static final int FINE_ROUTES = 8;

  /** A route with more of the crashes is summed finely, however many such there are. */
  private static final double FINE_SHARE = 0.03;

  private static final int COARSE_STEPS = 4;

  private final ExpectedFatalities fatalities;
  private final SocietalRisk societal;
  private final @Nullable SocietalRisk coarse;

  /** {@code everyCell} sums each path over each cell, whatever that costs. */
  public GroupRisks(Population population, boolean everyCell) {
    fatalities = new ExpectedFatalities(population, everyCell);
    societal = new SocietalRisk(population, 1);
    coarse = everyCell ? null : new SocietalRisk(population, COARSE_STEPS);
  }

  public SocietalRisk societal() {
    return societal;
  }

  /** A year, for each source. */
  public List<Double> fatalities(RiskField field) {
    Set<String> minor = minorRoutes(field);
    return field.sources().stream()
        .map(
            source ->
                coarse != null && minor.contains(source.label())
                    ? coarse.fatalities(source)
                    : fatalities.of(source, field.destroyedAreaM2()))
        .toList();
  }

  /** For each of {@link SocietalRisk#DEATHS}. */
  public double[] curve(RiskField field) {
    Set<String> minor = minorRoutes(field);
    double[] frequencies = new double[SocietalRisk.DEATHS.size()];
    for (RiskField.Source source : field.sources()) {
      (coarse != null && minor.contains(source.label()) ? coarse : societal)
          .addTo(frequencies, source, field.destroyedAreaM2());
    }
    return frequencies;
  }

  private static Set<String> minorRoutes(RiskField field) {
    double most =
        FINE_SHARE
            * field.sources().stream()
                .mapToDouble(RiskField.Source::crashesPerYear)
                .reduce(0, Double::sum);
    return field.sources().stream()
        .filter(source -> source.path().route() != null && source.areas() != null)
        .sorted(Comparator.comparingDouble(RiskField.Source::crashesPerYear).reversed())
        .skip(FINE_ROUTES)
        .filter(source -> source.crashesPerYear() < most)
        .map(RiskField.Source::label)
        .collect(Collectors.toSet());
  }
}
