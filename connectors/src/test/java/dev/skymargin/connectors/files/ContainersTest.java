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
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
        "{'n': 2, 'fields': [{'id': 'x'}], 'result': {'rows': [%s, %s]}}"
      })
  void jsonInAnyWrapping(String form) throws IOException {
    Heard heard = read(form.formatted(ONE, OTHER).replace('\'', '"'));
    assertThat(heard.records).containsExactly(LANDING, TAKEOFF);
    assertThat(heard.lost).isEmpty();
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
      row(march, 3, "", "AB1", "A320");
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
