package dev.skymargin.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.Project;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Simulated traffic, in the shapes that airports and statistics offices publish. */
class PublishedFilesTest {
  static final String SITE =
      """
      id: test
      kind: airport
      clock: events
      windows: [800d]
      airport: XMPL
      zones: []
      elevationFt: 0
      runways: [{ends: [{name: "09", lat: 45, lon: 12}, {name: "27", lat: 45, lon: 12.028}]}]
      """;

  @TempDir Path folder;

  /**
   * In shapes.txt, each has its name, its take-offs, its landings, and words that the load must
   * say.
   */
  static Stream<Arguments> shapes() throws IOException {
    return entriesOf("shapes.txt");
  }

  static Stream<Arguments> tables() throws IOException {
    return entriesOf("tables.txt");
  }

  private static Stream<Arguments> entriesOf(String file) throws IOException {
    try (InputStream in = PublishedFilesTest.class.getResourceAsStream(file)) {
      return Stream.of(new String(in.readAllBytes(), UTF_8).split("(?m)^== ", -1))
          .skip(1)
          .map(shape -> shape.split("\n", 2))
          .map(
              parts ->
                  Arguments.of(
                      parts[0].split(" \\| ", -1)[0],
                      List.of(parts[0].split(" \\| ", -1)),
                      parts[1]));
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("shapes")
  void eachShapeCountsRightHoweverItIsSaved(String name, List<String> about, String text)
      throws IOException {
    String rules = text.startsWith("files:") ? text.substring(0, text.indexOf('\n') + 1) : "";
    String table = text.substring(rules.length());
    Call call = assess(rules, table);

    assertThat(movements(call))
        .containsExactly(Double.valueOf(about.get(1)), Double.valueOf(about.get(2)));
    assertThat(call.json().path("rejected").asInt()).as(call.err()).isZero();
    about.subList(3, about.size()).forEach(words -> assertThat(call.err()).contains(words));
    String european =
        table
            .replace(',', ';')
            .replaceAll("(\\d)\\.(00?)\\b", "$1,$2")
            .replaceAll("(\\d{4})-(\\d\\d)-(\\d\\d)", "$3.$2.$1");
    String tabbed =
        table
            .replace(',', '\t')
            .replace("\n", "\r\n")
            .replaceAll("(\\d{4})-03-(\\d\\d)", "$2-Mar-$1");
    for (byte[] saved :
        List.of(european.getBytes("windows-1252"), tabbed.getBytes(StandardCharsets.UTF_16))) {
      Call again =
          Call.ok(
              "assess", site(rules), Files.write(folder.resolve("0.csv"), saved), "--format=json");
      assertThat(again.json().path("figures")).isEqualTo(call.json().path("figures"));
      assertThat(again.json().path("rejected").asInt()).as(again.err()).isZero();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource({"shapes", "tables"})
  void eachTableCountsRightAndSoDoesThePlanThatInspectPrints(
      String name, List<String> about, String text) throws IOException {
    String rules = text.startsWith("files:") ? text.substring(0, text.indexOf('\n') + 1) : "";
    String table = text.substring(rules.length());
    Call call = assess(rules, table);
    String said = Call.ok("inspect", folder.resolve("0.csv"), site(rules)).out();

    assertThat(movements(call))
        .as(said)
        .containsExactly(Double.valueOf(about.get(1)), Double.valueOf(about.get(2)));
    assertThat(call.err()).contains("0 rejected").doesNotContain("may count movements");
    about.subList(3, about.size()).forEach(words -> assertThat(call.err()).contains(words));
    assertThat(assess(said.substring(said.indexOf("\nfiles:")), table).json().path("figures"))
        .isEqualTo(call.json().path("figures"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Month,Movements,Military/2026-01,90,7/2026-02,80,9|unread-column/Military|{ignore:"
            + " Military}",
        "Month,International flights/2026-01,90/2026-02,80|part/International flights|{columns:"
            + " {count: International flights}}",
        "Month,Type,Use,Landings/2026-01,B763,Freighter,9/2026-01,A320,Passenger,80|unread-column/Use|{ignore:"
            + " Use}",
        "Month,Indicator,Value/2026-01,Flights,90/2026-01,Heads,800|rows-left-out/Indicator|{where:"
            + " {Indicator: Flights}}",
        "Month,Kind,Movements/2026-01,Jet,5/2026-02,Total,80|total/Kind|{except: {Kind: Total}}",
        "Time,A-D,Flight,Platz/2026-03-01 06:07,A,SIM1,XMPL/2026-03-01"
            + " 07:07,A,SIM2,XAAA|other-airports/Platz|{columns: {airport: Platz}}"
      })
  void whatThePlanDoesNotExplainIsADoubtUntilTheSiteSays(String lines, String key, String entry)
      throws IOException {
    String table = lines.replace('/', '\n');

    assertThat(assess("", table).out()).contains(key);
    assertThat(assess("files: [" + entry + "]", table).out()).doesNotContain(key);
  }

  @Test
  void noHintCountsMoreThanTheRunwaysCanTake() throws IOException {
    String table = "Month,Traffic\n2026-01,%d\n";

    assertThat(Call.of("inspect", write("0.csv", table.formatted(500)), site("")).err())
        .contains("would count take-offs: 250");
    assertThat(Call.of("inspect", write("0.csv", table.formatted(5_000_000)), site("")).err())
        .contains("may be passengers")
        .doesNotContain("would count");
  }

  @Test
  void countsAddUpOverTheFilesOfALoadUnlessTheyAgree() throws IOException {
    String alpha = "Month,Airline,Landings\nJan 2026,Alpha,100\n";

    assertThat(
            movements(
                assess(
                    "",
                    alpha,
                    alpha.replace("Alpha,100", "Bravo,50"),
                    alpha.replace("100", "110"))))
        .containsExactly(0.0, 160.0);
  }

  @Test
  void anIdThatStartsAgainIsAnotherMovementWhenTheCallsignOrTheDayDiffers() throws IOException {
    String first = "ID,Time,Flight,A/D\n1,2026-03-01 06:00,SIM1,A\n";

    assertThat(
            movements(
                assess("", first, first.replace("SIM1", "SIM2"), first.replace("03-01", "03-02"))))
        .containsExactly(0.0, 3.0);
    assertThat(movements(assess("", first, first.replace("06:00", "19:00"))))
        .containsExactly(0.0, 1.0);
  }

  @Test
  void aCountWithNoAirportOrNoHourDoesNotCountWhereOthersHaveOne() throws IOException {
    Call call =
        assess(
            "",
            "ICAO,Date,Hour,ARRS\n"
                + "XMPL,2026-03-01,6,10\n"
                + "XAAA,2026-03-01,6,20\n"
                + ",2026-03-01,6,30\n"
                + "XMPL,2026-03-01,,40\n"
                + "XMPL,2026-03-01,7,1.0E+00\n");

    assertThat(movements(call)).containsExactly(0.0, 11.0);
    assertThat(call.err()).contains("rows with no 'ICAO' are left out", "5: time is empty");
  }

  @Test
  void amongThousandsOfNamesSumIsAName() throws IOException {
    String towns =
        IntStream.range(0, 1000).mapToObj(i -> "2025,T" + i + ",1\n").collect(Collectors.joining());

    assertThat(
            movements(assess("", "Year,Town,Landings\n" + towns + "2025,Sum,1\n2025,Total,1001\n")))
        .containsExactly(0.0, 1001.0);
  }

  @Test
  void aLaterStatusTakesBackTheFlight() throws IOException {
    String board =
        "Time,Flight,A/D,Status\n"
            + "2026-03-01 06:00,SIM1,A,Landed\n"
            + "2026-03-01 07:00,SIM2,D,Expected\n";

    assertThat(movements(assess("", board, board.replace("Expected", "Cancelled"))))
        .containsExactly(0.0, 1.0);
  }

  @Test
  void massesInTonnesGiveTheFiguresOfKilograms() throws IOException {
    String log =
        "time,operation,type,MTOW\n2026-03-01 06:00,A,B77W,351000\n2026-03-02 06:00,D,%s\n";
    for (String other : List.of("A320,78000", "A388,575000")) {
      Call tonnes = assess("", log.formatted(other).replace("000\n", "\n"));

      assertThat(tonnes.json().path("figures"))
          .isEqualTo(assess("", log.formatted(other)).json().path("figures"));
      assertThat(tonnes.json().path("warnings").toString()).contains("tonnes");
    }
    assertThat(assess("", log.formatted("A320,172000")).err()).contains("read as pounds", "(lb)");
  }

  @Test
  void rowsNewestFirstGiveTheSameFigures() throws IOException {
    List<String> rows =
        new ArrayList<>(
            IntStream.range(10, 30)
                .mapToObj(day -> "2026-03-" + day + " 06:00,A,SIM1,A320\n")
                .toList());
    rows.add("2026-03-29 06:00,A,SIM1,B744\n");
    JsonNode figures =
        assess("", "time,operation,callsign,type\n" + String.join("", rows)).json().path("figures");
    Collections.reverse(rows);

    assertThat(
            assess("", "time,operation,callsign,type\n" + String.join("", rows))
                .json()
                .path("figures"))
        .isEqualTo(figures);
  }

  @Test
  void aRegisterLeavesOutWhatIsDeregisteredAndKeepsAMarksPresentBearer() throws IOException {
    String register =
        "Date,Registration,Category,Status\n"
            + "2026-03-01,X-A,Glider,Registered\n"
            + "2026-03-01,X-A,Glider,Deregistered\n"
            + "2026-03-01,X-B,Glider,Registered\n";
    Path site = Project.example("drones").get(0);

    assertThat(
            Call.ok(
                    "assess",
                    site,
                    write("r.csv", register + "2026-03-01,X-C,Glider,Deregistered\n"),
                    "--format=json")
                .json()
                .path("figures"))
        .isEqualTo(
            Call.ok(
                    "assess",
                    site,
                    write("r.csv", register.replaceAll(".*Deregistered\n", "")),
                    "--format=json")
                .json()
                .path("figures"));
  }

  @Test
  void altitudesInMetresAndAReceiversOwnClockAreNamedAsCauses() throws IOException {
    StringBuilder metres = new StringBuilder("time,icao24,lat,lon,altitude\n");
    StringBuilder feet = new StringBuilder(metres);
    for (int second = 0; second <= 180; second += 5) {
      double leftM = 70 * (185 - second);
      String place = (1773556200 + second) + ",4b18b8,45," + (12 - leftM / 78_850) + ",";
      metres.append(place).append(Math.round(0.0524 * leftM)).append('\n');
      feet.append(place).append(Math.round(0.0524 * leftM / 0.3048)).append('\n');
    }
    String sbs =
        "MSG,3,1,1,4B18B8,1,2026/03/15,06:30:00.000,2026/03/15,06:30:00.000,,2000,,,45.0,11.9,,,0,0,0,0\n";

    assertThat(assess("", metres.toString()).err()).contains("look like metres", "altitude (m)");
    assertThat(assess("", feet.toString()).err()).doesNotContain("metres");
    assertThat(movements(assess("files: [{columns: {altitude: altitude (m)}}]", metres.toString())))
        .containsExactly(0.0, 1.0);
    assertThat(assess("timeZone: Europe/Rome", sbs).err())
        .contains("readsb writes UTC", "2026-03-15 05:30");
    assertThat(assess("timeZone: Europe/Rome\nfiles: [{timeZone: UTC}]", sbs).err())
        .contains("2026-03-15 06:30")
        .doesNotContain("readsb");
  }

  private static List<Double> movements(Call call) {
    Map<String, Double> counts = new HashMap<>();
    for (JsonNode figure : call.json().path("figures")) {
      if (figure.path("name").asText().equals("movements")) {
        counts.put(figure.path("subject").asText(), figure.path("value").asDouble());
      }
    }
    return Arrays.asList(counts.get("takeoff"), counts.get("landing"));
  }

  private Call assess(String rules, String... tables) throws IOException {
    List<Path> files = new ArrayList<>();
    for (String table : tables) {
      files.add(write(files.size() + ".csv", table));
    }
    return Call.ok("assess", site(rules), files, "--format=json");
  }

  private Path site(String rules) throws IOException {
    return write("site.yaml", SITE + rules);
  }

  private Path write(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }
}
