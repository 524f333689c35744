package dev.skymargin.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Simulated files whose records cannot all be true, and sound ones that look alike. */
class CheckedFilesTest {
  private static final String SITE =
      PublishedFilesTest.SITE + "warmUp: 0\nlimits: {movements: 100}\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"Operated as", "Reg"})
  void codeSharesAreOneMovementInAnyOrder(String title) throws IOException {
    List<String> rows = new ArrayList<>();
    for (int flight = 0; flight < 6; flight++) {
      // Two flights in each minute, each also sold under two more numbers.
      for (String airline : List.of("XA", "XB", "XC")) {
        rows.add(
            "2026-03-01 06:%d0,A,%s10%d,%s%d,A320"
                .formatted(
                    flight / 2, airline, flight, title.equals("Reg") ? "X-AB" : "XA10", flight));
      }
    }
    String header = "Time,A/D,Flight," + title + ",Type";
    for (int seed = 0; seed < 5; seed++) {
      Collections.shuffle(rows, new Random(seed));
      // The sort keeps the shuffled order within a minute.
      rows.sort((one, other) -> one.substring(0, 16).compareTo(other.substring(0, 16)));
      Call call = assess("", header, rows.toArray(String[]::new));
      assertThat(call.value("movements")).isEqualTo(6);
      assertThat(keys(call)).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Date,A/D,Flight,Reg        | 2026-03-01,A,XA1,X-ABC              | 2026-03-01,A,XA3,X-ABC
          Time,A/D,Flight,Reg        | 2026-03-01 06:00,A,XA1,UNKNOWN      | 2026-03-01 06:00,A,XA3,UNKNOWN
          Time,A/D,Flight,Reg        | 2026-03-01 06:00,A,XA1,X-ABC        | 2026-03-01 06:00,D,XA2,X-ABC
          Time,A/D,Flight,Gate       | 2026-03-01 06:00,A,11,12            | 2026-03-01 06:00,A,12,11
          Time,A/D,Flight,Tug        | 2026-03-01 06:00,D,N12A,            | 2026-03-01 06:00,D,N77G,N12A
          Time,A/D,Flight,Next       | 2026-03-01 06:00,A,XA1,XA12         | 2026-03-01 06:00,A,XA2,XA13
          """)
  void rowsThatOnlyLookLikeCodeSharesBothCount(String header, String one, String other)
      throws IOException {
    assertThat(assess("", header, one, other).value("movements")).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Time,A/D,Flight,Type | 2026-03-01 06:00,A,CLUB,C172    | 2026-03-01 06:00,A,CLUB,PC12    | 2
          Time,A/D,Flight,Reg  | 2026-03-01 06:00,A,CLUB,X-ABC   | 2026-03-01 06:00,A,CLUB,X-ABD   | 2
          Time,A/D,Flight      | 2026-03-01 06:00,A,CLUB         | 2026-03-01 06:02,A,CLUB         | 2
          Time,A/D,Flight,ID   | 2026-03-01 06:00,A,XA1,a7-f3-k9 | 2026-03-01 07:00,D,XA2,a7-f3-k9 | 2
          Time,A/D,Flight,ID   | 2026-03-01 06:00,A,XA1,a7-f3-k9 | 2026-03-01 06:20,A,XA1,a7-f3-k9 | 1
          Time,A/D,Flight,Type | 2026-03-01 06:00,A,XA1,         | 2026-03-01 06:00,A,XA1,A320     | 1
          """)
  void rowsThatMergeAlthoughTheyDifferAreInTheBound(
      String header, String one, String other, double bound) throws IOException {
    Call call = assess("", header, one, other, "2026-03-01 09:00,D,LATER");
    assertThat(call.value("movements")).isEqualTo(2);
    assertThat(bound(call).asDouble()).isEqualTo(1 + bound);
  }

  @Test
  void aFlightWithNoActualTimeIsInTheBound() throws IOException {
    Call call =
        assess(
            "",
            "Date,Flight,Origin,Dest,Dep Time",
            "2026-03-01,XA1,XMPL,XAAA,06:00",
            "2026-03-01,XA2,XMPL,XAAA,",
            "2026-03-01,XA3,XMPL,XAAA,09:00");
    assertThat(List.of(call.value("movements"), bound(call).asDouble())).containsExactly(2.0, 3.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Date,Arrivals       | 2026-03-01,10      | 2026-03-02,1O     | unreadable-count/2026-03-02
          Date,Arrivals       | 2026-03-01,10      | 2026-03-02,NA     | no-count/log.csv
          Date,Arrivals       | 2026-03-01,10      | 2026-03-01,5      | replaced-counts/log.csv
          Date,Arrivals       | 2026-03-01,10      | 2026-03-01,10     |
          ICAO,Date,Arrivals  | XMPL,2026-03-01,10 | QQZ,2026-03-02,10 | other-airport/QQZ
          ICAO,Date,Arrivals  | XMPL,2026-03-01,10 | QQZZ,2026-03-02,5000 |
          """)
  void aLossOfNoKnownSizeLeavesNoBoundUntilItIsConfirmed(
      String header, String one, String other, String key) throws IOException {
    Call call = assess("", header, one, other);
    assertThat(keys(call)).isEqualTo(key == null ? List.of() : List.of(key));
    assertThat(call.json().path("status").asText()).isEqualTo(key == null ? "OK" : "UNKNOWN");
    assertThat(
            assess("confirmed: {\"" + key + "\": the tower says so}", header, one, other)
                .json()
                .path("status")
                .asText())
        .isEqualTo("OK");
  }

  @ParameterizedTest
  @CsvSource({"16000, false", "40000, true"})
  void moreThanARunwayTakesIsDoubted(int eachWay, boolean doubted) throws IOException {
    Call call = assess("", "Month,Arrivals,Departures", "2026-03," + eachWay + "," + eachWay);
    assertThat(keys(call).contains("capacity/log.csv")).isEqualTo(doubted);
  }

  @Test
  void anAircraftThatOftenMovesTwiceInAMinuteIsDoubted() throws IOException {
    String row = "2026-03-01 06:00,A,X-ABC";
    assertThat(keys(assess("", "Time,A/D,Reg,Runway", row + ",09", row + ",09", row + ",09")))
        .containsExactly("moves-twice/log.csv");
  }

  /** Ten approaches, and so many garbled lines beside their 370 positions. */
  @ParameterizedTest
  @CsvSource({"0, 10", "3, 10", "370, 20"})
  void garbledPositionsPutBackTheirShareOfTheFlights(int garbled, double bound) throws IOException {
    List<String> rows = approaches(1 / 0.3048);
    IntStream.range(0, garbled).forEach(i -> rows.add(2 * i + 1, "1773556300,4b18ff,4x,11.9,900"));
    Call call = assess("", "time,icao24,lat,lon,altitude", rows.toArray(String[]::new));
    assertThat(List.of(call.value("movements"), bound(call).asDouble()))
        .containsExactly(10.0, bound);
  }

  @Test
  void theTableSaysOnceThatAltitudesMayBeMetres() throws IOException {
    assertThat(
            keys(assess("", "time,icao24,lat,lon,altitude", approaches(1).toArray(String[]::new))))
        .containsExactly("feet/altitude");
    String table = Call.ok("assess", folder.resolve("site.yaml"), folder.resolve("log.csv")).out();
    assertThat(table)
        .contains("look like metres")
        .doesNotContainPattern("Note: .*look like metres");
  }

  private static List<String> approaches(double perMetre) {
    List<String> rows = new ArrayList<>();
    for (int flight = 0; flight < 10; flight++) {
      for (int second = 0; second <= 180; second += 5) {
        double leftM = 70 * (185 - second);
        rows.add(
            (1773556200 + 600 * flight + second)
                + ",4b18b"
                + flight
                + ",45,"
                + (12 - leftM / 78_850)
                + ","
                + Math.round(0.0524 * leftM * perMetre));
      }
    }
    return rows;
  }

  private static List<String> keys(Call call) {
    return call.json()
        .path("doubts")
        .valueStream()
        .map(doubt -> doubt.path("key").asText(""))
        .filter(key -> !key.isEmpty())
        .toList();
  }

  private static JsonNode bound(Call call) {
    return call.json()
        .path("figures")
        .valueStream()
        .filter(
            figure ->
                figure.path("name").asText().equals("movements") && figure.path("subject").isNull())
        .findFirst()
        .orElseThrow()
        .path("bound");
  }

  private Call assess(String more, String header, String... rows) throws IOException {
    return Call.ok(
        "assess",
        Files.writeString(folder.resolve("site.yaml"), SITE + more),
        Files.writeString(
            folder.resolve("log.csv"), header + "\n" + String.join("\n", rows) + "\n"),
        "--format=json");
  }
}
