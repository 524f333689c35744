package dev.skymargin.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A what-if hides no crossing, and takes no value that it would pass over. */
class WhatIfSettingsTest {
  private static final String SITE =
      """
      id: test
      kind: airport
      clock: events
      airport: XMPL
      windows: [365d]
      runways: [{ends: [{name: 09, lat: 45, lon: 12}, {name: 27, lat: 45, lon: 12.028}]}]
      points: [{name: school, lat: 45.0012, lon: 12.045}]
      zones: [1e-5]
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "name=Another | no figure depends on it",
        "runwayShares.27=0.9 | no figure depends on it",
        "aircraft.B744.mtowKg=400000 | no figure depends on it",
        "crashRates.jet-1=9 | no figure depends on it",
        "points.school.lat=45.0012 | already has that value",
        "limits.individual-risk=0.00001 | already has that value, or one that gives",
        "fixed.crash-rate=1e-6; crashRates.jet-2-4=9 | pins under `fixed`. The pinned terms are"
            + " crash-rate",
        "points.school.lat=45.002; points.school.lat=45.003 | the later value is used",
        "zones=[1e-6] | no figure with a limit depends on it"
      })
  void aValueWithNoEffectIsAnErrorThatSaysWhy(String edits, String why) throws IOException {
    Call call = project(edits);

    assertThat(call.err()).contains(" has no effect: ", why);
    assertThat(List.of(call.exitCode(), call.out())).containsExactly(2, "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "crashRates.jet-2-4=9 | --years=1",
        "aircraft.A320.mtowKg=90000 | --years=1",
        "warnAt=0.9 | --years=1",
        "limits.individual-risk=2e-5; fixed.crash-rate=1e-6 | --years=1",
        "zones=[1e-6] | --format=json",
        "zones=[1e-6] | --figure=contour-area/1e-6",
        "crashRates.jet-1=9 | --change=27/landing:jet-1:500"
      })
  void aValueThatShowsInTheAnswerIsTaken(String edits, String option) throws IOException {
    Call call = project(edits, option);

    assertThat(call.exitCode()).as(call.err()).isZero();
  }

  @Test
  void everyFigureThatCrossesHasItsColumnEvenIfItIsBackWithinItsLimitByTheEnd() throws IOException {
    List<String> names = IntStream.range(0, 8).mapToObj(i -> "house" + i).toList();
    String points =
        names.stream()
            .map("{name: %s, lat: 45.0012, lon: 12.045}"::formatted)
            .collect(Collectors.joining(", "));

    String table =
        project("points=[" + points + "]", "--years=2", "--step=1:9900%", "--step=2:-99%").out();

    for (String name : names) {
      assertThat(table)
          .containsPattern("YEAR.* individual-risk/" + name)
          .contains("individual-risk/" + name + ": the limit of 1e-5 is crossed in year 1");
    }
  }

  private Call project(String edits, String... options) throws IOException {
    return Call.of(
        "project",
        Files.writeString(folder.resolve("site.yaml"), SITE),
        Project.ROOT.resolve("examples/airport/simulated-movements.csv"),
        Stream.of(edits.split("; ")).map(edit -> "--set=" + edit).toList(),
        List.of(options));
  }
}
