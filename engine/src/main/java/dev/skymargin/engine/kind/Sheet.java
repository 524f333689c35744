package dev.skymargin.engine.kind;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.rules.Rules;
import dev.skymargin.schemas.Contributor;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.MixEntry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The figures of one window, in the order of the sum. It applies the site's pins and limits. */
public final class Sheet {
  private static final int MOST_CONTRIBUTORS = 5;

  /**
   * {@code shortfall} says what is missing, when the value is only a lower bound or there is none.
   */
  public record Reading(Figure figure, @Nullable String shortfall) {}

  private final Site site;
  private final String window;
  private final @Nullable String tooEarly;
  private final List<Reading> readings = new ArrayList<>();
  private final List<MixEntry> mix = new ArrayList<>();

  Sheet(Site site, String window, @Nullable String tooEarly) {
    this.site = site;
    this.window = window;
    this.tooEarly = tooEarly;
  }

  /** Writes a figure that nothing follows from. */
  public void put(String name, @Nullable String subject, @Nullable Double value) {
    result(name, subject, value, Map.of(), null);
  }

  /** Writes a term, and returns what all that follows must use: its pin, if it has one. */
  public @Nullable Double term(String name, @Nullable String subject, @Nullable Double value) {
    put(name, subject, value);
    return readings.get(readings.size() - 1).figure.getValue();
  }

  /** The same for a term that always has a value. */
  public double knownTerm(String name, @Nullable String subject, double value) {
    return requireNonNullElse(term(name, subject, value), value);
  }

  /**
   * Writes a figure that is a sum.
   *
   * @param parts its parts by name, in a fixed order
   * @param shortfall what is missing from it, if anything
   */
  public void result(
      String name,
      @Nullable String subject,
      @Nullable Double value,
      Map<String, Double> parts,
      @Nullable String shortfall) {
    Double pin = pin(name, subject);
    Double limit = site.limits().of(name, subject);
    Double shown = pin != null ? pin : value;
    readings.add(
        new Reading(
            new Figure(
                name,
                subject,
                window,
                shown != null && Double.isFinite(shown) ? shown : null,
                site.scope().figures().unitOf(name),
                limit,
                null,
                null,
                pin != null,
                limit == null || pin != null ? List.of() : contributors(parts)),
            pin != null ? null : shortfall));
  }

  /**
   * Writes the sum of some parts, or no value if they are null, and returns what all that follows
   * must use.
   */
  public @Nullable Double sum(
      String name,
      @Nullable String subject,
      @Nullable Map<String, Double> parts,
      @Nullable String shortfall) {
    result(
        name,
        subject,
        parts == null ? null : total(parts.values()),
        requireNonNullElse(parts, Map.of()),
        shortfall);
    return readings.get(readings.size() - 1).figure.getValue();
  }

  /** In their order. Not DoubleStream.sum, whose compensation differs between Java versions. */
  public static double total(Collection<Double> values) {
    double total = 0;
    for (double value : values) {
      total += value;
    }
    return total;
  }

  public @Nullable Double limit(String name, @Nullable String subject) {
    return site.limits().of(name, subject);
  }

  public @Nullable Double pin(String name, @Nullable String subject) {
    return site.fixed().of(name, subject);
  }

  public void mix(
      @Nullable String flow,
      String aircraft,
      double count,
      @Nullable Double destroyedAreaM2,
      @Nullable String route) {
    mix.add(new MixEntry(window, flow, aircraft, count, destroyedAreaM2, route));
  }

  /** A share, or null when there is no whole. */
  public static @Nullable Double ratio(double part, double whole) {
    return whole > 0 ? part / whole : null;
  }

  public String window() {
    return window;
  }

  /** Why nothing on this sheet can be judged yet. */
  public @Nullable String tooEarly() {
    return tooEarly;
  }

  /** Without the figures that the site's rules do not have yet. */
  public List<Reading> readings() {
    return site.rules() == Rules.NEWEST
        ? readings
        : readings.stream()
            .filter(
                reading -> site.scope().figures().isUnder(site.rules(), reading.figure.getName()))
            .toList();
  }

  public List<MixEntry> mixEntries() {
    return mix;
  }

  private static List<Contributor> contributors(Map<String, Double> parts) {
    double total = total(parts.values());
    List<Contributor> contributors = new ArrayList<>();
    for (Map.Entry<String, Double> part : parts.entrySet()) {
      if (part.getValue() > 0 && Double.isFinite(total)) {
        contributors.add(new Contributor(part.getKey(), part.getValue() / total));
      }
    }
    contributors.sort(Comparator.comparingDouble(Contributor::getShare).reversed());
    return List.copyOf(
        contributors.subList(0, StrictMath.min(MOST_CONTRIBUTORS, contributors.size())));
  }
}
