package dev.skymargin.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NewSiteTest {
  private static final String RUNWAYS =
      """
      airport_ident,length_ft,closed,le_ident,le_latitude_deg,le_longitude_deg,le_elevation_ft,le_displaced_threshold_ft,he_ident,he_latitude_deg,he_longitude_deg,he_elevation_ft
      XONE,7760,0,09,45,12,100,1000,27,45,12.03,120
      XONE,5000,1,18,45.01,12,,,36,45,12,
      XGAP,7760,0,09,45,12,,,27,,,
      XCEL,"7,760",0.0,9.0,4.5E+01,12,100.0,"1,000",27.0,45,12.03,high
      XLEN,4000,0,09,45,12,,,27,45,12.03,
      """;

  @TempDir Path folder;

  @Test
  void anAirportHasItsOpenRunwaysThresholdsAndElevation() throws IOException {
    Call call = airport("xone");
    assertThat(call.out())
        .contains("elevationFt: 110", "{name: \"09\", lat: 45.0, lon: 12.0, displacedM: 305}");
    assertThat(call.err()).contains("18/36 is closed");
    assertThat(check(call).out()).contains("xone is valid: airport, 1 runway");
  }

  @Test
  void numbersAsASpreadsheetSavesThemKeepTheirValues() throws IOException {
    Call call = airport("XCEL");
    assertThat(call.out()).contains("lat: 45.0, lon: 12.0, displacedM: 305}", "name: \"27\"");
    assertThat(call.err()).contains("he_elevation_ft of runway 9").doesNotContain("apart");
  }

  @Test
  void whatTheTableLacksIsNamedAndCannotBeOverlooked() throws IOException {
    Call gap = airport("XGAP");
    assertThat(gap.exitCode()).isOne();
    assertThat(gap.err()).contains("lat and lon of end 27", "fill in elevationFt");
    check(gap).assertError(1, "'FILL-IN' is not a number");
    assertThat(airport("XLEN").err()).contains("2365 m apart, but its stated length is 1219 m");
    airport("NONE").assertError(1, "has no runway of NONE");
  }

  @Test
  void aCodeAloneGivesASiteThatAgreesWithTheTable() throws IOException {
    Call call = Call.ok("site", "new", "lgw", "--point", "St Mary's: infants=51.153,-0.13");
    assertThat(call.out()).contains("London Gatwick", "[\"EGKK\", \"LGW\"]", "\"08R\"", "\"26L\"");
    assertThat(check(call).out()).contains("egkk is valid: airport, 2 runways, 1 point");
    Call.of("site", "new", "gatwick").assertError(1, "Did you mean London Gatwick Airport (EGKK)");
    Call.of("site", "new", "EGKK", "--point", "school").assertError(2, "NAME=LAT,LON");
  }

  @Test
  void runwaysThatAgreeOnlyWithThemselvesAreCaughtByTheTable() throws IOException {
    // A runway that heads north-east still does so with its lat and lon swapped.
    String swapped =
        """
        id: nice
        kind: airport
        airport: LFMN
        runways: [{ends: [{name: 04L, lat: 7.2040, lon: 43.6518}, {name: 22R, lat: 7.2265, lon: 43.6681}]}]
        """;
    check(new Call(0, swapped, "")).assertError(1, "are lat and lon swapped?");
    assertThat(check(new Call(0, swapped + "confirmed: {table/LFMN: a trial}", "")).out())
        .contains("is valid");
    String gatwick = Call.ok("site", "new", "EGKK").out();
    for (String site : List.of(gatwick, Call.ok("site", "new", "KSFO").out())) {
      check(
              new Call(
                  0, site.replaceAll("lat: ([-.\\d]+), lon: ([-.\\d]+)", "lat: $2, lon: $1"), ""))
          .assertError(1, "are lat and lon swapped?");
    }
    check(
            new Call(
                0, gatwick.replace("lat: ", "lat: -").replaceAll("\"(08|26)([LR])\"", "$2$1"), ""))
        .assertError(1, "is a sign wrong?");
    check(new Call(0, gatwick.replace("lat: 51.1", "lat: 51.2"), ""))
        .assertError(1, "m from where the built-in table");
  }

  @ParameterizedTest
  @ValueSource(strings = {"corridor", "drone-region"})
  void aTemplateIsValidAsItStands(String kind) throws IOException {
    assertThat(check(Call.ok("site", "new", "--kind", kind)).out()).contains("is valid: " + kind);
  }

  @Test
  void aWrongFeedsFileStopsRunBeforeAnythingStarts() throws IOException {
    Path feeds =
        Files.writeString(
            folder.resolve("feeds.yaml"), "feeds:\n  - {name: roof, type: sbs, hots: 127.0.0.1}\n");
    Call.of("run", "--feeds", feeds, "--data-dir", folder)
        .assertError(1, "feeds.yaml:2: feeds[0].hots: unknown key");
    Files.writeString(feeds, "feeds:\n  - {name: roof, type: sbs}\n");
    Call.of("run", "--feeds", feeds, "--data-dir", folder).assertError(1, "host is missing");
  }

  private Call airport(String code) throws IOException {
    return Call.of(
        "site",
        "new",
        code,
        "--runways",
        Files.writeString(folder.resolve("runways.csv"), RUNWAYS));
  }

  private Call check(Call made) throws IOException {
    return Call.of(
        "site",
        "check",
        Files.writeString(folder.resolve("site.yaml"), made.out().replace("\n", "\r\n")));
  }
}
