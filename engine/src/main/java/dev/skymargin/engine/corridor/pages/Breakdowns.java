package dev.skymargin.engine.corridor.pages;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.deviations.LevelBustFigures;
import dev.skymargin.engine.kind.Drawing;
import dev.skymargin.engine.kind.Pages;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Breakdown;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.HeightDeviationGroup;
import dev.skymargin.schemas.LateralDeviationGroup;
import java.time.LocalTime;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A corridor's vertical risk by its parts, its flights by hour, and its deviations by month, cause
 * and place.
 */
final class Breakdowns {
  private static final String OPERATIONAL = "operational-vertical-risk";
  private static final String UNNAMED = "none given";

  /** All bars are shares of one whole, so that they can be compared across the tables. */
  record Risk(@Nullable Double value, String barPercent, Pages.ShareOfLimit ofLimit) {}

  record Part(String name, Risk risk) {}

  record Grouping(String heading, String by, List<Group> groups) {}

  record Group(
      String name,
      HeightDeviationGroup sums,
      boolean reported,
      boolean nil,
      boolean worst,
      Risk risk) {}

  record Cause(String name, LateralDeviationGroup sums, String barPercent, long percent) {}

  // All that is not private here is read by report.mustache.
  final Breakdown breakdown;
  final @Nullable Figure total;
  private final Assessment site;
  private final Snapshot figures;

  private Breakdowns(Breakdown breakdown, Assessment site) {
    this.breakdown = breakdown;
    this.site = site;
    figures = Snapshot.of(site, breakdown.getWindow());
    total = figures.figure(LevelBustFigures.TOTAL, null);
  }

  /** Those of each alerting window. */
  static List<Breakdowns> of(Assessment site) {
    return requireNonNullElse(site.getBreakdowns(), List.<Breakdown>of()).stream()
        .filter(breakdown -> site.getAlertOn().contains(breakdown.getWindow()))
        .map(breakdown -> new Breakdowns(breakdown, site))
        .toList();
  }

  List<Part> parts() {
    return List.of(
        new Part("Technical", risk(figures.value("vertical-risk", null))),
        new Part("Operational: at a wrong level", risk(figures.value(OPERATIONAL, "wrong-level"))),
        new Part(
            "Operational: levels crossed", risk(figures.value(OPERATIONAL, "levels-crossed"))));
  }

  Risk totalRisk() {
    return risk(requireNonNull(total).getValue());
  }

  @Nullable Double secondsLeft() {
    return CorridorPages.timeLeftSeconds(site, requireNonNull(total));
  }

  @Nullable Double flightHours() {
    return figures.value("flight-hours", null);
  }

  List<Grouping> groupings() {
    return Stream.of(
            grouping("Month", breakdown.getHeightDeviationsByMonth()),
            grouping("Category", breakdown.getHeightDeviationsByCategory()),
            grouping("Fix", breakdown.getHeightDeviationsByFix()))
        .filter(grouping -> !grouping.groups.isEmpty())
        .toList();
  }

  private Grouping grouping(String heading, List<HeightDeviationGroup> groups) {
    double worst =
        groups.stream()
            .mapToDouble(group -> requireNonNullElse(group.getRisk(), 0.0))
            .max()
            .orElse(0);
    return new Grouping(
        heading,
        heading.toLowerCase(Locale.ROOT),
        groups.stream().map(group -> group(group, worst)).toList());
  }

  private Group group(HeightDeviationGroup sums, double worst) {
    return new Group(
        requireNonNullElse(sums.getName(), UNNAMED),
        sums,
        sums.getReports() > 0,
        sums.getNilReturns() > 0,
        worst > 0 && Objects.equals(sums.getRisk(), worst),
        risk(sums.getRisk()));
  }

  private Risk risk(@Nullable Double value) {
    Double limit = requireNonNull(total).getLimit();
    double whole =
        Math.max(requireNonNullElse(total.getValue(), 0.0), requireNonNullElse(limit, 0.0));
    return new Risk(
        value,
        Drawing.length(value == null || whole == 0 ? 0 : 100 * value / whole),
        new Pages.ShareOfLimit(value, limit));
  }

  /** Null if there was no flight. */
  @Nullable Drawing hours() {
    List<Long> flights = breakdown.getFlightsByHour();
    long most = Collections.max(flights);
    if (most == 0) {
      return null;
    }
    Drawing svg = new Drawing(Drawing.PAGE, 160, "Flights by hour of the day");
    svg.line("grid", 50, 15, 674, 15);
    svg.text(46, 19, "end", Decimals.readable((double) most));
    svg.text(46, 144, "end", "0");
    for (int hour = 0; hour < flights.size(); hour++) {
      double height = 125.0 * flights.get(hour) / most;
      double middle = 50 + 26 * hour + 13;
      svg.rectangle("column", middle - 11, 140 - height, 22, height);
      if (hour % 3 == 0) {
        svg.text(middle, 156, "middle", LocalTime.of(hour, 0).toString());
      }
    }
    return svg;
  }

  List<Cause> causes() {
    List<LateralDeviationGroup> groups = breakdown.getLateralDeviationsByCategory();
    long all = groups.stream().mapToLong(LateralDeviationGroup::getReports).sum();
    return groups.stream()
        .map(
            sums -> {
              double percent = 100.0 * sums.getReports() / all;
              return new Cause(
                  requireNonNullElse(sums.getName(), UNNAMED),
                  sums,
                  Drawing.length(percent),
                  Math.round(percent));
            })
        .toList();
  }
}
