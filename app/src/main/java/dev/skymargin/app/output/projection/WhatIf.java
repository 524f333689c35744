package dev.skymargin.app.output.projection;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.advice.Change;
import dev.skymargin.engine.advice.Outcome;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.Projection;
import dev.skymargin.engine.monitor.Scenario;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.MixEntry;
import dev.skymargin.schemas.Status;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A site's figures year by year, at one rate of growth or several. A wrong value is an
 * IllegalArgumentException, worded for the user.
 */
public final class WhatIf {
  public static final int MOST_YEARS = 100;

  private static final int MOST_RATES = 10;
  private static final Pattern CHANGE =
      Pattern.compile("([-+]?(?:\\d{1,6}(?:\\.\\d{1,9})?|\\.\\d{1,9})) ?(%?)");
  private static final Pattern STEP = Pattern.compile("(\\d{1,4})[:=](.+)");

  /** {@code year} is the first over the limit, counted from 0, or null if none is. */
  public record Crossing(
      String name,
      @Nullable String subject,
      String window,
      double limit,
      @Nullable Integer year,
      boolean known) {}

  /** One rate's years, from 0, and every figure with a limit: the earliest to cross it first. */
  public record Course(double growth, List<Assessment> years, List<Crossing> crossings) {}

  private final List<Double> rates;
  private final int years;
  private final List<String> steps;
  private final Set<String> only;

  /** {@code rates} are like 4%, and {@code steps} like 3:-15% or 2029:-15%. */
  public WhatIf(List<String> rates, int years, List<String> steps, List<String> only) {
    if (years < 0 || years > MOST_YEARS || rates.size() > MOST_RATES) {
      throw new IllegalArgumentException(
          "give 0 to " + MOST_YEARS + " years, and at most " + MOST_RATES + " rates");
    }
    this.rates = rates.stream().map(WhatIf::change).toList();
    this.years = years;
    this.steps = steps;
    this.only = Set.copyOf(only);
    steps(0);
  }

  /** {@code everyFigure} is false to leave out the costly figures that have no limit. */
  public List<Course> of(Site site, Assessment present, List<Change> changes, boolean everyFigure) {
    List<Supplier<Assessment>> all = years(site, present, changes, everyFigure);
    List<Course> courses = new ArrayList<>();
    for (double rate : rates) {
      int first = courses.size() * (years + 1);
      List<Assessment> course =
          all.subList(first, first + years + 1).stream().map(Supplier::get).toList();
      courses.add(new Course(rate, course, crossings(course)));
    }
    return courses;
  }

  /** The years of one rate after another, each computed only when it is asked for. */
  List<Supplier<Assessment>> years(
      Site site, Assessment present, List<Change> changes, boolean everyFigure) {
    Instant asOf = present.getAsOf();
    if (asOf == null || present.getFigures().isEmpty()) {
      throw new IllegalArgumentException(
          "there are no figures to start from: " + present.getReason());
    }
    List<String> known =
        Stream.concat(
                site.scope().growth().aircraft().stream(),
                present.getMix().stream().map(MixEntry::getAircraft))
            .distinct()
            .toList();
    for (String aircraft : only) {
      if (known.stream().noneMatch(aircraft::equalsIgnoreCase)) {
        throw new IllegalArgumentException(
            "this site's traffic has no '" + aircraft + "'; " + Spelling.hint(aircraft, known));
      }
    }
    SortedMap<Integer, Double> byYear = steps(asOf.atZone(ZoneOffset.UTC).getYear());
    Outcome changed =
        changes.isEmpty() ? new Outcome(site, present, 1) : Outcome.of(site, present, changes);
    Projection projection = changed.projection(everyFigure);
    List<Supplier<Assessment>> all = new ArrayList<>();
    for (double rate : rates) {
      Scenario scenario = new Scenario(rate, byYear, only);
      if (IntStream.rangeClosed(0, years).anyMatch(year -> scenario.factor(year) > 1e4)) {
        throw new IllegalArgumentException(
            "that is over 10,000 times the traffic; give fewer years or less growth");
      }
      IntStream.rangeClosed(0, years)
          .forEach(year -> all.add(() -> projection.inYear(scenario, year)));
    }
    return all;
  }

  /** Those that are not crossed stay in the order of the last year, the tightest first. */
  private static List<Crossing> crossings(List<Assessment> years) {
    Map<List<String>, Crossing> found = new LinkedHashMap<>();
    for (int year = years.size() - 1; year >= 0; year--) {
      for (Figure figure : Verdicts.judged(years.get(year)).toList()) {
        List<String> key =
            List.of(figure.getWindow(), FigureValues.key(figure.getName(), figure.getSubject()));
        Crossing later = figure.getStatus() == Status.BREACH ? null : found.get(key);
        Integer laterYear = later == null ? null : later.year;
        found.put(
            key,
            new Crossing(
                figure.getName(),
                figure.getSubject(),
                figure.getWindow(),
                requireNonNull(figure.getLimit()),
                figure.getStatus() == Status.BREACH ? Integer.valueOf(year) : laterYear,
                figure.getStatus() != Status.UNKNOWN && (later == null || later.known)));
      }
    }
    return found.values().stream()
        .sorted(
            Comparator.comparing(Crossing::year, Comparator.nullsLast(Comparator.naturalOrder()))
                .thenComparing(Crossing::known))
        .toList();
  }

  /** {@code firstYear} is the calendar's for year 0, or 0 only to check their form. */
  private SortedMap<Integer, Double> steps(int firstYear) {
    SortedMap<Integer, Double> byYear = new TreeMap<>();
    for (String step : steps) {
      Matcher parts = STEP.matcher(step);
      if (!parts.matches()) {
        throw new IllegalArgumentException(
            "write a step as YEAR:CHANGE. For 15% less traffic from 2029 on, write 2029:-15%");
      }
      int year = Integer.parseInt(parts.group(1));
      int counted = year > MOST_YEARS ? year - firstYear : year;
      if (firstYear > 0 && (counted < 0 || counted > years)) {
        throw new IllegalArgumentException(
            "the step "
                + step
                + " is outside the years "
                + firstYear
                + " to "
                + (firstYear + years)
                + ", or 0 to "
                + years);
      }
      byYear.merge(counted, change(parts.group(2)), (one, other) -> (1 + one) * (1 + other) - 1);
    }
    return byYear;
  }

  /** A bare 4 could be 4% or 400%. */
  private static double change(String text) {
    Matcher parts = CHANGE.matcher(text.strip());
    double change =
        parts.matches()
            ? Double.parseDouble(parts.group(1)) / (parts.group(2).isEmpty() ? 1 : 100)
            : Double.NaN;
    if (!(change >= -1) || (parts.group(2).isEmpty() && Math.abs(change) >= 1)) {
      throw new IllegalArgumentException("write a change like 4% or -15%, and no lower than -100%");
    }
    return change;
  }
}
