package dev.skymargin.engine.airspace.pages;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.airspace.figures.AirspaceFigures;
import dev.skymargin.engine.airspace.site.Airspace;
import dev.skymargin.engine.deviations.DeviationDoubts;
import dev.skymargin.engine.deviations.LevelBustFigures;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.kind.Pages;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.models.airspace.Geometry;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Breakdown;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.HeightDeviationGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a monitoring agency files for one window. All that is not private here is read by
 * report.mustache.
 */
final class AgencyReturn {
  record Risk(String name, Figure figure, Pages.ShareOfLimit ofLimit) {}

  record Passings(String geometry, long count, long overlaps, @Nullable Double perHundredHours) {}

  record Losses(String kept, long count, @Nullable Figure judged) {}

  record Count(String what, long count) {}

  record Deviations(String by, List<HeightDeviationGroup> groups) {}

  final String window;
  private final Assessment site;
  private final Snapshot figures;

  AgencyReturn(Assessment site, String window) {
    this.site = site;
    this.window = window;
    figures = Snapshot.of(site, window);
  }

  double hours() {
    return figures.amount(LevelBustFigures.HOURS, null);
  }

  List<Risk> risks() {
    List<Risk> risks = new ArrayList<>();
    BiConsumer<String, String> add =
        (name, key) -> {
          Figure figure = figures.figure(key, null);
          if (figure != null) {
            risks.add(
                new Risk(
                    name, figure, new Pages.ShareOfLimit(figure.getValue(), figure.getLimit())));
          }
        };
    add.accept("Technical", AirspaceFigures.RISK);
    add.accept("Operational", LevelBustFigures.OPERATIONAL);
    add.accept("Total", LevelBustFigures.TOTAL);
    return risks;
  }

  /** An agency's return has a line for it, known or not. */
  boolean lacksTotal() {
    return figures.figure(LevelBustFigures.TOTAL, null) == null;
  }

  boolean reported() {
    return figures.value(LevelBustFigures.TIME, null) != null;
  }

  List<Passings> passings() {
    List<Passings> rows = new ArrayList<>();
    for (Geometry geometry : Geometry.values()) {
      rows.add(
          passings(
              geometry.label(),
              count(AirspaceFigures.PASSINGS, geometry.label()),
              count(AirspaceFigures.OVERLAPS, geometry.label())));
    }
    rows.add(
        passings(
            "all",
            count(AirspaceFigures.PASSINGS, null),
            rows.stream().mapToLong(Passings::overlaps).sum()));
    return rows;
  }

  List<Losses> losses() {
    return Stream.concat(
            Airspace.SEVERITIES.stream()
                .map(severity -> losses(severity.replace("-", " to ") + "%", severity)),
            Stream.of(losses("all", null)))
        .toList();
  }

  @Nullable Figure lossRate() {
    return figures.figure(AirspaceFigures.LOSS_RATE, null);
  }

  List<Deviations> deviations() {
    return requireNonNullElse(site.getBreakdowns(), List.<Breakdown>of()).stream()
        .filter(breakdown -> breakdown.getWindow().equals(window))
        .flatMap(
            breakdown ->
                Stream.of(
                    new Deviations("Month", breakdown.getHeightDeviationsByMonth()),
                    new Deviations("Category", breakdown.getHeightDeviationsByCategory())))
        .filter(table -> !table.groups.isEmpty())
        .toList();
  }

  double coveredPercent() {
    return 100 * figures.amount("coverage", null);
  }

  double unknownTypePercent() {
    return 100 * figures.amount("unknown-type-share", null);
  }

  /** All that the bounds put back. */
  double missingHours() {
    return DoubtKind.amountOf(doubtsOfTraffic(), doubt -> true);
  }

  boolean hasDoubtOfNoSize() {
    return doubtsOfTraffic().stream().anyMatch(doubt -> doubt.getAmount() == null);
  }

  List<Count> leftAside() {
    return List.of(
        new Count(
            "Losses that a reviewer set aside",
            count(AirspaceFigures.ENCOUNTERS_ASIDE, "set-aside")),
        new Count(
            "Losses that were one aircraft under two names",
            count(AirspaceFigures.ENCOUNTERS_ASIDE, "echo")),
        new Count(
            "Losses that only a wild altitude made",
            count(AirspaceFigures.ENCOUNTERS_ASIDE, "wild-altitude")),
        new Count(
            "Positions with a wild altitude",
            count(AirspaceFigures.POSITIONS_ASIDE, "wild-altitude")),
        new Count(
            "Positions with no pressure altitude",
            count(AirspaceFigures.POSITIONS_ASIDE, "no-altitude")),
        new Count("Positions on the ground", count(AirspaceFigures.POSITIONS_ASIDE, "on-ground")));
  }

  private List<Doubt> doubtsOfTraffic() {
    return requireNonNullElse(site.getDoubts(), List.<Doubt>of()).stream()
        .filter(
            doubt ->
                doubt.getWindow().equals(window)
                    && !DeviationDoubts.HEIGHT.equals(doubt.getSubject()))
        .toList();
  }

  private Passings passings(String geometry, long count, long overlaps) {
    return new Passings(geometry, count, overlaps, Sheet.ratio(100.0 * (double) count, hours()));
  }

  private Losses losses(String kept, @Nullable String severity) {
    Figure figure = figures.figure(AirspaceFigures.LOSSES, severity);
    return new Losses(
        kept,
        count(AirspaceFigures.LOSSES, severity),
        figure == null || figure.getLimit() == null ? null : figure);
  }

  private long count(String name, @Nullable String subject) {
    return Math.round(figures.amount(name, subject));
  }
}
