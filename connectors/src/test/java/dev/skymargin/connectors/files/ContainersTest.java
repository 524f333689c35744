package dev.skymargin.connectors.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.connectors.Heard;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.serde.AvroBytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ContainersTest {
  private static final String ONE =
      "{'time': '2026-03-15T06:30:00Z', 'A/D': 'A', 'callsign': 'AB1', 'aircraft': {'type':"
          + " 'A320'}}";
  private static final String OTHER =
      "{'callsign': 'AB2', 'time': 1773556260000, 'A/D': 'D', 'MTOW (t)': 73.525, 'tags': ['x'],"
          + " 'runway': null}";
  private static final Movement LANDING =
      movement("06:30", Operation.landing, "AB1").setType("A320").build();
  private static final Movement TAKEOFF =
      movement("06:31", Operation.takeoff, "AB2").setMtowKg(73_525.0).build();

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[%s,%s]",
        "\ufeff[\r\n  %s,\r\n  %s\r\n]",
        "%s\n\n%s\n",
        "%s%s",
        "[{'fields': %s}, {'fields': %s}]",
        "{'n': 2, 'fields': [{'id': 'x'}], 'result': {'rows': [%s, %s]}}"
      })
  void jsonInAnyWrapping(String form) throws IOException {
    Heard heard = read(form.formatted(ONE, OTHER).replace('\'', '"'));
    assertThat(heard.records).containsExactly(LANDING, TAKEOFF);
    assertThat(heard.lost).isEmpty();
  }

  /** DuckDB wrote the files. */
  @ParameterizedTest
  @ValueSource(strings = {"snappy", "gzip", "zstd", "lz4_raw", "date-and-time"})
  void parquetInAnyCompression(String name) throws Exception {
    Path file = Path.of(getClass().getResource(name + ".parquet").toURI());

    assertThat(Heard.of(file, "[]").records).containsExactly(LANDING, TAKEOFF);
    Path cut = Files.write(folder.resolve("cut"), Arrays.copyOf(Files.readAllBytes(file), 300));
    assertThatThrownBy(() -> Heard.of(cut, "[]")).hasMessageContaining("Parquet file is cut short");
  }

  /** PyArrow and pandas wrote the files. */
  @ParameterizedTest
  @CsvSource({
    "duration, time: 2026-03-15T05:30:00Z",
    "int96, time: 2026-03-15T06:30:00Z",
    "int96-zoned, time: 2026-03-15T07:30:00Z",
    "period, 'from: 2026-02-28T23:00:00Z, to: 2026-03-31T22:00:00Z'"
  })
  void parquetFromADataFrameInAPartitionsFolder(String name, String fields) throws IOException {
    Path file = folder.resolve("data.zip");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file));
        InputStream table = getClass().getResourceAsStream(name + ".parquet")) {
      zip.putNextEntry(new ZipEntry("airport=XAAA/operation=landing/part-0.parquet"));
      table.transferTo(zip);
    }

    assertThat(Heard.of(file, "[{'timeZone': 'Europe/Zurich'}]").records)
        .singleElement()
        .extracting(record -> record.toString().replace("\"", ""))
        .asString()
        .contains(fields, "airport: XAAA", "operation: landing");
  }

  @Test
  void aZipGivesItsTablesAndNotItsReadme() throws IOException {
    Path file = folder.resolve("download");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (String[] member :
          new String[][] {
            {"README.txt", "time,operation\nwhen,what"},
            {"../a.csv", "ALDT;callsign;type\n2026-03-15 06:30;AB1;A320"},
            {"data/b.json", "[" + OTHER.replace('\'', '"') + "]"}
          }) {
        zip.putNextEntry(new ZipEntry(member[0]));
        zip.write(member[1].getBytes(StandardCharsets.UTF_8));
      }
    }
    Heard heard = Heard.of(file, "[]");

    assertThat(heard.records).containsExactly(LANDING, TAKEOFF);
    assertThat(heard.lost).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'time': {'0': 1773556200000, '1': 1773556260000}, 'A/D': {'0': 'A', '1': 'D'},"
            + " 'callsign': {'1': 'AB2', '0': 'AB1'}, 'type': {'0': 'A320', '1': null}, 'mtow':"
            + " {'0': null, '1': 73525.0}}",
        "{'A/D': {'1773556200000': 'A', '1773556260000': 'D'}, 'callsign': {'1773556200000': 'AB1',"
            + " '1773556260000': 'AB2'}, 'type': {'1773556200000': 'A320'}, 'mtow':"
            + " {'1773556260000': 73525}}",
        "{'0': {'time': 1773556200000, 'A/D': 'A', 'callsign': 'AB1', 'type': 'A320'}, '1':"
            + " {'time': 1773556260000, 'A/D': 'D', 'callsign': 'AB2', 'mtow': 73525}}",
        "{'time': [1773556200, 1773556260], 'A/D': ['A', 'D'], 'callsign': ['AB1', 'AB2'], 'type':"
            + " ['A320', null], 'mtow': [null, 73525]}",
        "{'columns': ['time', 'A/D', 'callsign', 'type', 'mtow'], 'index': [0, 1], 'data':"
            + " [[1773556200000, 'A', 'AB1', 'A320', null], [1773556260000, 'D', 'AB2', null,"
            + " 73525]]}"
      })
  void aDataFrameInAnyOfPandasOrientations(String json) throws IOException {
    assertThat(read(json.replace('\'', '"')).records).containsExactly(LANDING, TAKEOFF);
  }

  @Test
  void aTraceOfReadsb() throws IOException {
    String trace =
        "{'icao': '4b18b8', 't': 'A320', 'timestamp': 1773556200.5, 'trace': [[0, 47.5, 8.5,"
            + " 'ground', 12, 90, 0, null, null], [1.25, 47.6, 8.5, 2000, 150, 90, 0, 900,"
            + " {'flight': 'AB1  '}, 'adsb_icao', 2100], [3, 47.7, 8.5, 2300, 150, 90, 8, 900,"
            + " null]]}";

    assertThat(read(trace.replace('\'', '"')).positions)
        .extracting(
            each -> each.getTime().toEpochMilli() % 10_000,
            SurveillancePosition::getAltitude,
            SurveillancePosition::getGeoaltitude,
            SurveillancePosition::getOnground,
            SurveillancePosition::getCallsign)
        .containsExactly(
            tuple(500L, null, null, true, "AB1"),
            tuple(1750L, 2000.0, 2100.0, false, "AB1"),
            tuple(3500L, null, 2300.0, false, "AB1"));
  }

  @Test
  void anArchiveOfRecordingsSaysIfItHoldsAnythingElse() throws IOException {
    Path file = folder.resolve("day.zip");
    String trace =
        "{'icao': '%s', 'timestamp': 1773556200, 'trace': [[0, 47.5, 8.5, 900, 90, 90, 0, 0]]}";
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (String text : List.of(trace.formatted("4b18b8"), trace.formatted("4b18b9"), ONE)) {
        zip.putNextEntry(new ZipEntry("part" + text.hashCode()));
        zip.write(text.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
      }
    }
    Heard heard = Heard.of(file, "[]");

    assertThat(heard.positions)
        .extracting(SurveillancePosition::getIcao24)
        .containsExactlyInAnyOrder("4b18b8", "4b18b9");
    assertThat(heard.warnings).singleElement().asString().contains("is left out");
  }

  @Test
  void positionsNewestFirstInAUnitAndAZoneThatTheSiteGives() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("file"),
            "time,icao24,lat,lon,h_b\n"
                + "2026-03-15 07:31,4b18b8,47,8,304.8\n"
                + "2026-03-15 07:30,4b18b8,47,8,609.6\n");
    List<SurveillancePosition> positions =
        Heard.of(file, "[{'columns': {'altitude': 'h_b (m)'}, 'timeZone': 'Europe/Zurich'}]")
            .positions;

    assertThat(positions)
        .extracting(each -> each.getTime().toString(), each -> Math.round(each.getAltitude()))
        .containsExactly(
            tuple("2026-03-15T06:30:00Z", 2000L), tuple("2026-03-15T06:31:00Z", 1000L));
    assertThat(Heard.of(file, "[]").warnings)
        .singleElement()
        .asString()
        .contains("no column for the altitude");
  }

  @Test
  void aBrokenJsonLineCostsThatLine() throws IOException {
    Heard heard =
        read(String.join("\n", ONE.substring(0, 30), ONE, "{'time': }", OTHER).replace('\'', '"'));
    assertThat(heard.records).containsExactly(LANDING, TAKEOFF);
    assertThat(heard.lost)
        .containsExactly(
            "1: the line is not a whole JSON object", "3: the line is not a whole JSON object");
  }

  @Test
  void jsonThatIsCutShortOrEndlessIsRefusedBeforeAnyRow() {
    assertThatThrownBy(() -> read(("[" + ONE + ",{'time").replace('\'', '"')))
        .hasMessageContaining("cut short");
    assertThatThrownBy(() -> read("[".repeat(100) + "]".repeat(100)))
        .hasMessageContaining("over 64 deep");
    assertThatThrownBy(() -> read("[{\"time\": \"" + "x".repeat(1 << 21) + "\"}]"))
        .hasMessageContaining("over 1 MB");
  }

  @Test
  void aWorkbookGivesEverySheetOfTrafficWithItsDates() throws IOException {
    Path file = folder.resolve("book");
    try (OutputStream out = Files.newOutputStream(file);
        Workbook book = new Workbook(out, "test", "1.0")) {
      row(book.newWorksheet("Notes"), 0, "Simulated traffic");
      org.dhatim.fastexcel.Worksheet march = book.newWorksheet("Arrivals");
      row(march, 0, "Movements");
      row(march, 2, "ALDT", "Call Sign", "AC Type");
      row(march, 3, "", "AB1", "A320", "a note under no title");
      march.value(3, 0, LocalDateTime.parse("2026-03-15T06:30"));
      march.style(3, 0).format("dd/mm/yyyy hh:mm").set();
      row(march, 4, "soon", "AB3");
      org.dhatim.fastexcel.Worksheet more = book.newWorksheet("Departures");
      row(more, 0, "Date", "ATOT", "Call Sign", "MTOW (t)");
      row(more, 1, "", "", "AB2");
      more.value(1, 0, 46_096);
      more.value(1, 1, (6 * 60 + 31) / 1440.0);
      more.style(1, 1).format("h:mm").set();
      more.value(1, 3, 73.525);
      row(book.newWorksheet("Draft"), 0, "Runway", "Call Sign");
    }
    Heard heard = Heard.of(file, "[]");
    assertThat(heard.records).containsExactly(LANDING, TAKEOFF);
    assertThat(heard.lost).singleElement().asString().startsWith("5: sheet Arrivals: ALDT 'soon'");
    assertThat(heard.warnings).singleElement().asString().startsWith("sheet Draft is left out");
  }

  @Test
  void aFormulaWithNoStoredValueIsRefused() throws IOException {
    Path file = folder.resolve("book");
    try (OutputStream out = Files.newOutputStream(file);
        Workbook book = new Workbook(out, "test", "1.0")) {
      org.dhatim.fastexcel.Worksheet sheet = book.newWorksheet("Traffic");
      row(sheet, 0, "Month", "Landings");
      sheet.value(1, 0, "2026-01");
      sheet.formula(1, 1, "40+2");
    }

    assertThatThrownBy(() -> Heard.of(file, "[]"))
        .hasMessageContaining("B2 of sheet Traffic is a formula");
  }

  @ParameterizedTest
  @CsvSource({
    "Class,Heavy",
    "Cargo,1250",
    "Type,Scheduled",
    "MTOW,Medium",
    "Runway,Wet",
    "ID,D-ABCD"
  })
  void aColumnThatHoldsSomethingElseIsSetAside(String title, String value) throws IOException {
    Heard heard =
        read(
            "time,operation,callsign,"
                + title
                + "\n"
                + IntStream.range(0, 8)
                    .mapToObj(i -> "2026-03-15T06:30Z,A,AB" + i + "," + value + "\n")
                    .collect(Collectors.joining()));
    assertThat(heard.records)
        .hasSize(8)
        .contains(movement("06:30", Operation.landing, "AB1").build());
    assertThat(heard.warnings)
        .singleElement()
        .asString()
        .contains("'" + title + "' is set aside", value);
  }

  @Test
  void anotherColumnMayTakeItsPlace() throws IOException {
    assertThat(
            read("time,Operation,A/D,callsign\n" + "2026-03-15T06:30Z,IFR,A,AB1\n".repeat(3))
                .records)
        .containsOnly(movement("06:30", Operation.landing, "AB1").build());
    assertThat(
            read("time,Type,Equipment,callsign\n"
                    + "2026-03-15T06:30Z,Arrival,A320,AB1\n".repeat(3))
                .records)
        .containsOnly(LANDING);
    assertThat(read("time,Operation,callsign\n" + "2026-03-15T06:30Z,IFR,AB1\n".repeat(3)).lost)
        .hasSize(3);
  }

  @Test
  void positionsInOtherUnitsAndWithHoles() throws IOException {
    Heard heard =
        read(
            "timestamp;hex;LAT;LON;FL;GS (km/h)\n"
                + "1773556200;4b18b8;41,373;2,484;360,5;926\n"
                + "1773556201;4b18b8;41,4;2,5;ground;NA\n"
                + "1773556202;4b18b8;41,4;2,5;-Inf;\n"
                + "1773556203;4b18b8;NA;NA;10;\n");
    assertThat(heard.positions)
        .extracting(
            SurveillancePosition::getLatitude,
            SurveillancePosition::getAltitude,
            SurveillancePosition::getOnground)
        .containsExactly(
            tuple(41.373, 36_050.0, null), tuple(41.4, null, true), tuple(41.4, null, null));
    assertThat(heard.positions.get(0).getGroundspeed()).isCloseTo(500, withinPercentage(1e-9));
    assertThat(heard.skipped).isOne();
  }

  @Test
  void openSkysTablesAreMetricAndSayWhenAPositionWasTaken() throws IOException {
    SurveillancePosition position =
        read("time,icao24,lat,lon,velocity,vertrate,baroaltitude,lastposupdate\n"
                + "1773556260,4b18b8,47.5,8.5,92.6,5.08,3048,1773556200.5\n")
            .positions
            .get(0);
    assertThat(position.getTime()).isEqualTo("2026-03-15T06:30:00.500Z");
    assertThat(position.getAltitude()).isCloseTo(10_000, withinPercentage(1e-9));
    assertThat(position.getGroundspeed()).isCloseTo(180, withinPercentage(1e-9));
    assertThat(position.getVerticalRate()).isCloseTo(1000, withinPercentage(1e-9));
  }

  private static void row(org.dhatim.fastexcel.Worksheet sheet, int row, String... cells) {
    IntStream.range(0, cells.length).forEach(i -> sheet.value(row, i, cells[i]));
  }

  private static Movement.Builder movement(String clock, Operation operation, String callsign) {
    AvroBytes.trustRecords();
    return Movement.newBuilder()
        .setTime(Instant.parse("2026-03-15T" + clock + ":00Z"))
        .setOperation(operation)
        .setAirport("XTST")
        .setCallsign(callsign);
  }

  private Heard read(String text) throws IOException {
    return Heard.of(Files.writeString(folder.resolve("file"), text), "[]");
  }
}
