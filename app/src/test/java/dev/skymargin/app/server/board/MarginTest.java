package dev.skymargin.app.server.board;

import static dev.skymargin.app.Assessments.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.offline.OfflineRun;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MarginTest {
  private static final String AIRPORT =
      """
      id: a
      kind: airport
      airport: A
      windows: [10d]
      runways: [{ends: [{name: 09, lat: 45, lon: 12}, {name: 27, lat: 45, lon: 12.03}]}]
      points: [{name: school, lat: 45, lon: 12.05}]
      zones: []
      """;

  @Test
  void theTrafficThatTheMarginAllowsGivesExactlyTheLimit() {
    Margin margin = margin(AIRPORT, 1000);

    Assessment grown = assess(AIRPORT, Math.round(1000 * (1 + margin.growth())));

    assertThat(margin.traffic()).isCloseTo(36_500, withinPercentage(1e-6));
    // These landings have no take-offs, so the bound is above the value.
    assertThat(Verdicts.judged(grown).findFirst().orElseThrow().getBound())
        .isCloseTo(1e-5, withinPercentage(0.1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "fixed: {crash-frequency: 0.01}|pins a term",
        "limits: {crash-rate: 1e-12}|does not grow",
        "since: 2026-03-10|cannot be trusted"
      })
  void thereIsNoMarginWhereItWouldMislead(String keys, String reason) {
    Margin margin = margin(AIRPORT + keys, 1000);

    assertThat(margin.growth()).isNull();
    assertThat(margin.reason()).contains(reason);
  }

  @Test
  void theMarginIsThatOfTheBoundAndThereIsNoneWithoutOne() {
    Assessment site = assess(AIRPORT, 1000);
    Figure figure = Verdicts.judged(site).findFirst().orElseThrow();

    figure.setBound(0.8 * figure.getLimit());
    figure.setValue(0.1 * figure.getLimit());
    assertThat(margin(AIRPORT, site).growth()).isCloseTo(0.25, withinPercentage(1e-6));

    figure.setBound(null);
    assertThat(margin(AIRPORT, site).trusted()).isFalse();
  }

  @Test
  void theMarginDoesNotWaitForAHistoryThatIsBeingComputedAndSaysSo() {
    Assessment site = assess(AIRPORT, 100);

    Margin margin =
        Margin.of(
            site,
            Verdicts.judged(site).findFirst().orElseThrow(),
            Sites.parse(SiteSource.of("a", AIRPORT)).scope().growth(),
            (length, steps) -> null);

    assertThat(margin.growth()).isPositive();
    assertThat(margin.forecastPending()).isTrue();
  }

  private static Margin margin(String yaml, long landings) {
    return margin(yaml, assess(yaml, landings));
  }

  private static Margin margin(String yaml, Assessment site) {
    return Margin.of(
        site,
        Verdicts.judged(site).findFirst().orElseThrow(),
        Sites.parse(SiteSource.of("a", yaml)).scope().growth(),
        null);
  }

  private static Assessment assess(String yaml, long landings) {
    OfflineRun run = new OfflineRun(Sites.parse(SiteSource.of("a", yaml)), null, alert -> {});
    run.add(
        new MovementCount(
            START,
            START.plus(Duration.ofDays(10)),
            Operation.landing,
            landings,
            "A",
            "27",
            null,
            "A320",
            null));
    return run.finish(0).getAssessment();
  }
}
