package dev.skymargin.engine.kind;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Contributor;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.MixEntry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The figures of one window, in the order of the sum. It applies the site's pins and limits. */
public final class Sheet {
  private static final int MOST_CONTRIBUTORS = 5;

  /** A figure that differs by less has not moved. */
  private static final double ROUNDING = 1e-9;

  /**
   * A figure as it was written.
   *
   * @param shortfall what is missing, when the value is only a lower bound or there is none
   * @param doubts what its bound rests on, the weightiest first
   */
  public record Reading(Figure figure, @Nullable String shortfall, List<Doubt> doubts) {}

  private final Site site;
  private final String window;
  private final @Nullable String tooEarly;
  private final boolean read;
  private final List<Reading> readings = new ArrayList<>();
  private final List<MixEntry> mix = new ArrayList<>();

  /** Those with a limit and no pin, by name and subject. */
  private final Map<String, Reading> judged = new LinkedHashMap<>();

  /** The figure that was written last, unless it was let go. */
  private @Nullable Figure last;

  /** Unless it is {@code read}, it lets go of the figures that have no limit. */
  Sheet(Site site, String window, @Nullable String tooEarly, boolean read) {
    this.read = read;
    this.site = site;
    this.window = window;
    this.tooEarly = tooEarly;
  }

  /** False if every figure of this name would be let go. */
  public boolean takes(String name) {
    return read || site.limits().covers(name);
  }

  /** Writes a figure that nothing follows from. */
  public void put(String name, @Nullable String subject, @Nullable Double value) {
    result(name, subject, value, Map.of(), null);
  }

  /** Writes a term, and returns what all that follows must use: its pin, if it has one. */
  public @Nullable Double term(String name, @Nullable String subject, @Nullable Double value) {
    return write(name, subject, value, Map.of(), null);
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
    write(name, subject, value, parts, shortfall);
  }

  private @Nullable Double write(
      String name,
      @Nullable String subject,
      @Nullable Double value,
      Map<String, Double> parts,
      @Nullable String shortfall) {
    Double pin = pin(name, subject);
    Double limit = site.limits().of(name, subject);
    Double shown = pin != null ? pin : value;
    shown = shown != null && Double.isFinite(shown) ? shown : null;
    if (limit == null && !read) {
      last = null;
      return shown;
    }
    Figure figure = new Figure();
    last = figure;
    figure.setName(name);
    figure.setSubject(subject);
    figure.setWindow(window);
    figure.setValue(shown);
    figure.setUnit(site.scope().figures().unitOf(name));
    figure.setLimit(limit);
    figure.setPinned(pin != null);
    figure.setContributors(limit == null || pin != null ? List.of() : contributors(parts));
    if (limit != null && !site.rules().old().knowNoDoubt() && (pin != null || shortfall == null)) {
      figure.setBound(figure.getValue());
    }
    Reading reading =
        new Reading(
            figure, pin != null ? null : shortfall, limit == null ? List.of() : new ArrayList<>());
    readings.add(reading);
    if (limit != null && pin == null) {
      judged.put(FigureValues.key(name, subject), reading);
    }
    return shown;
  }

  /**
   * Raises each bound to what its figure is on another sheet, where some doubted traffic was put
   * back.
   */
  public void raiseBounds(List<Doubt> because, Sheet supposed) {
    supposed.judged.forEach(
        (key, other) -> {
          Reading reading = judged.get(key);
          Double value = reading == null ? null : reading.figure.getValue();
          Double bound = reading == null ? null : reading.figure.getBound();
          Double then = other.figure.getValue();
          if (reading != null
              && value != null
              && bound != null
              && (then == null || then > bound * (1 + ROUNDING))) {
            reading.figure.setBound(then);
            List<Doubt> more =
                because.stream().filter(doubt -> !reading.doubts.contains(doubt)).toList();
            reading.doubts.addAll(
                then == null || then - bound > bound - value ? 0 : reading.doubts.size(), more);
          }
        });
  }

  /**
   * Takes the bound from each figure that is higher on another sheet, which has some of a doubt
   * with no size. Pins may keep a figure clear of it.
   */
  public void unbound(List<Doubt> because, Sheet supposed) {
    unbound(
        because,
        figure -> {
          Reading other =
              supposed.judged.get(FigureValues.key(figure.getName(), figure.getSubject()));
          Double then = other == null ? null : other.figure.getValue();
          return other != null
              && (then == null
                  || then > requireNonNullElse(figure.getValue(), 0.0) * (1 + ROUNDING));
        });
  }

  public void unbound(List<Doubt> because, Predicate<Figure> affected) {
    for (Reading reading : judged.values()) {
      if (affected.test(reading.figure)) {
        reading.figure.setBound(null);
        reading.doubts.addAll(0, because);
      }
    }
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
    return write(
        name,
        subject,
        parts == null ? null : total(parts.values()),
        requireNonNullElse(parts, Map.of()),
        shortfall);
  }

  /** In their order. Not DoubleStream.sum, whose compensation differs between Java versions. */
  public static double total(Collection<Double> values) {
    double total = 0;
    for (double value : values) {
      total += value;
    }
    return total;
  }

  /**
   * Says why the figure that was written last may be high, for when it is near or over its limit.
   */
  public void explain(String why) {
    if (last != null) {
      last.setReason(why);
    }
  }

  boolean judgesAnyOf(List<String> figures) {
    return judged.values().stream().anyMatch(reading -> isAmong(reading.figure, figures));
  }

  static boolean isAmong(Figure figure, List<String> namesOrKeys) {
    return namesOrKeys.contains(figure.getName())
        || namesOrKeys.contains(FigureValues.key(figure.getName(), figure.getSubject()));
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
    if (read) {
      mix.add(new MixEntry(window, flow, aircraft, count, destroyedAreaM2, route));
    }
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
    contributors.sort((one, other) -> Double.compare(other.getShare(), one.getShare()));
    return List.copyOf(
        contributors.subList(0, StrictMath.min(MOST_CONTRIBUTORS, contributors.size())));
  }
}
