package dev.skymargin.app.report;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.engine.corridor.pages.CorridorPages;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Breakdown;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.HeightDeviationGroup;
import dev.skymargin.schemas.LateralDeviationGroup;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A corridor's vertical risk by its parts, its flights by hour, and its deviations by month, cause
 * and place.
 */
final class Breakdowns {
  private static final String OPERATIONAL = "operational-vertical-risk";
  private static final String UNNAMED = "none given";

  private final Html page;
  private final Breakdown breakdown;
  private final Assessment site;
  private final Snapshot figures;

  private Breakdowns(Html page, Breakdown breakdown, Assessment site) {
    this.page = page;
    this.breakdown = breakdown;
    this.site = site;
    figures = Snapshot.of(site, breakdown.getWindow());
  }

  /** Those of each alerting window. Other sites have none. */
  static void addTo(Html page, Assessment site) {
    for (Breakdown breakdown : requireNonNullElse(site.getBreakdowns(), List.<Breakdown>of())) {
      if (site.getAlertOn().contains(breakdown.getWindow())) {
        Breakdowns window = new Breakdowns(page, breakdown, site);
        window.verticalRisk();
        window.hours();
        window.lateralCauses();
      }
    }
  }

  private void verticalRisk() {
    page.add("<section class=\"breakdown\"><h2>Vertical risk, over %s</h2>", breakdown.getWindow());
    Figure total = figures.figure("total-vertical-risk", null);
    if (total == null) {
      page.add(
          "<p>Only the technical part is known, as no height deviation or nil return has come for"
              + " this corridor.</p></section>");
      return;
    }
    page.table(
        List.of("Part", ">Per flight hour", "Share", ">Of limit"),
        List.of(
            part("Technical", figures.value("vertical-risk", null), total),
            part("Operational: at a wrong level", figures.value(OPERATIONAL, "wrong-level"), total),
            part(
                "Operational: levels crossed", figures.value(OPERATIONAL, "levels-crossed"), total),
            part(
                Html.of("<b>Total</b> %s", Html.status(total.getStatus())),
                total.getValue(),
                total)));
    Double left = CorridorPages.timeLeftSeconds(site, total);
    if (total.getReason() != null) {
      page.add("<p>Why: %s.</p>", total.getReason());
    }
    if (left != null) {
      page.add(
          "<p>Its %s flight hours can bear %s s more at a wrong level within the limit.</p>",
          Numbers.value(figures.value("flight-hours", null)), Numbers.value(left));
    }
    reports("Month", breakdown.getHeightDeviationsByMonth(), total);
    reports("Category", breakdown.getHeightDeviationsByCategory(), total);
    reports("Fix", breakdown.getHeightDeviationsByFix(), total);
    page.add("</section>");
  }

  private static List<Object> part(Object name, @Nullable Double risk, Figure total) {
    return List.of(name, Numbers.value(risk), riskBar(risk, total), ofLimit(risk, total));
  }

  private void reports(String heading, List<HeightDeviationGroup> groups, Figure total) {
    if (groups.isEmpty()) {
      return;
    }
    double worst =
        groups.stream()
            .mapToDouble(group -> requireNonNullElse(group.getRisk(), 0.0))
            .max()
            .orElseThrow();
    page.add("<h3>Height deviations by %s</h3>", heading.toLowerCase(Locale.ROOT))
        .table(
            List.of(heading, ">Reports", ">Seconds", ">Levels crossed", "Share", ">Of limit"),
            groups.stream().map(group -> row(group, worst, total)).toList());
  }

  private static List<Object> row(HeightDeviationGroup group, double worst, Figure total) {
    String name = requireNonNullElse(group.getName(), UNNAMED);
    if (group.getReports() == 0) {
      return List.of(
          name, group.getNilReturns() > 0 ? "nil" : Html.of("<b>no return</b>"), "", "", "", "");
    }
    Double risk = group.getRisk();
    return List.of(
        risk != null && risk > 0 && risk == worst ? Html.of("<b>%s</b>", name) : name,
        Numbers.whole(group.getReports()),
        Numbers.value(group.getSeconds()),
        Numbers.whole(group.getLevelsCrossed()),
        riskBar(risk, total),
        ofLimit(risk, total));
  }

  private void hours() {
    List<Long> flights = breakdown.getFlightsByHour();
    long most = Collections.max(flights);
    if (most == 0) {
      return;
    }
    page.add("<section><h2>Flights by hour of the day, over %s</h2>", breakdown.getWindow())
        .add(
            "<figure><svg viewBox=\"0 0 960 160\" role=\"img\" aria-label=\"Flights by hour of the"
                + " day\">");
    for (int hour = 0; hour < flights.size(); hour++) {
      double height = 125.0 * flights.get(hour) / most;
      int middle = 40 * hour + 20;
      page.add(
              "<rect class=\"hour\" x=\"%s\" y=\"%.1f\" width=\"34\" height=\"%.1f\"/>",
              middle - 17, 140 - height, height)
          .add(
              "<text x=\"%s\" y=\"%.1f\" text-anchor=\"middle\">%s</text>",
              middle, 136 - height, Numbers.whole(flights.get(hour)))
          .add("<text x=\"%s\" y=\"155\" text-anchor=\"middle\">%02d:00</text>", middle, hour);
    }
    page.add("</svg></figure></section>");
  }

  private void lateralCauses() {
    List<LateralDeviationGroup> groups = breakdown.getLateralDeviationsByCategory();
    page.add(
        "<section class=\"breakdown\"><h2>Lateral deviations by cause, over %s</h2>",
        breakdown.getWindow());
    double all = (double) groups.stream().mapToLong(LateralDeviationGroup::getReports).sum();
    if (groups.isEmpty()) {
      page.add("<p>None was reported.</p>");
    } else {
      page.table(
          List.of("Cause", ">Gross", ">Reports", "Share", ">Of all"),
          groups.stream()
              .<List<Object>>map(
                  group ->
                      List.of(
                          requireNonNullElse(group.getName(), UNNAMED),
                          Numbers.whole(group.getGross()),
                          Numbers.whole(group.getReports()),
                          bar(group.getReports() / all),
                          Math.round(100 * group.getReports() / all) + "%"))
              .toList());
    }
    page.add("</section>");
  }

  /** All are shares of one whole, so that they can be compared across the tables. */
  private static Html.Safe riskBar(@Nullable Double risk, Figure total) {
    double whole =
        Math.max(
            requireNonNullElse(total.getValue(), 0.0), requireNonNullElse(total.getLimit(), 0.0));
    return bar(risk == null || whole == 0 ? 0 : risk / whole);
  }

  private static Html.Safe bar(double share) {
    return Html.of("<span class=\"bar\" style=\"width: %.1f%%\"></span>", 100 * share);
  }

  private static String ofLimit(@Nullable Double risk, Figure total) {
    return Numbers.shareOfLimit(
        Figure.newBuilder()
            .setName(total.getName())
            .setWindow(total.getWindow())
            .setValue(risk)
            .setLimit(total.getLimit())
            .build());
  }
}
