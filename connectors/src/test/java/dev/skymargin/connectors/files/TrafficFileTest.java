package dev.skymargin.connectors.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.schemas.Deviation;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.PositionReport;
import dev.skymargin.schemas.RegisterAction;
import dev.skymargin.schemas.RegisterCount;
import dev.skymargin.schemas.Registration;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrafficFileTest {
  private static final String LOG =
      "time,operation,runway,callsign\n2026-03-15T06:30:00Z,landing,09,ÄB1\n";
  private static final Movement LANDING =
      Movement.newBuilder()
          .setTime(Instant.parse("2026-03-15T06:30:00Z"))
          .setOperation(Operation.landing)
          .setAirport("XTST")
          .setRunway("09")
          .setCallsign("ÄB1")
          .build();

  @TempDir Path folder;

  private final List<SpecificRecord> records = new ArrayList<>();
  private final List<String> rejects = new ArrayList<>();
  private SiteRules rules = rules(Map.of(), Map.of(), Map.of(), null);

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252"})
  void anyUsualEncoding(String charset) throws IOException {
    assertThat(read(LOG.getBytes(charset))).containsExactly(LANDING);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\ufefftime,operation,runway,callsign\r\n2026-03-15T06:30:00Z,landing,09,ÄB1\r\n",
        "Movements, March\r\r"
            + ";Call Sign;RWY;A/D;Date;Time (UTC);\r"
            + ";ÄB1;09;A;15.03.2026;630;\r"
            + ";;;;;;\r",
        "Callsign\tATA\tArrival Runway\tRegistration\tCategory\n"
            + "ÄB1\t2026-03-15 07:30\t09\tD-A\tM\n",
        "callsign|ATA|ATD|Arrival Runway|Departure Runway|type\nÄB1|1773556200|-|09|27|N/A\n",
        "time, operation, runway, callsign\n"
            + " \"2026-03-15T06:30Z\", \"Arrival\", 09 , ÄB1\n"
            + "time, operation, runway, callsign\n"
      })
  void anyUsualLayout(String text) throws IOException {
    assertThat(read(text)).containsExactly(LANDING);
    assertThat(rejects).isEmpty();
  }

  @Test
  void gzipIsToldByItsBytesAndOneCutShortIsAnError() throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(LOG.getBytes(UTF_8));
    }

    assertThat(read(zipped.toByteArray())).containsExactly(LANDING);
    assertThatThrownBy(() -> read(Arrays.copyOf(zipped.toByteArray(), zipped.size() - 12)))
        .hasMessageContaining("cut short");
  }

  /** The site's zone is an hour ahead of UTC. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2026-03-15T08:30:00+02:00",
        "2026-03-15 07:30",
        "2026/3/15 7:30:00.000",
        "15/03/2026 07:30",
        "03/15/26 7:30 AM",
        "15-Mar-26 0730",
        "March 15 2026 06:30 UTC",
        "Sun 15 Mar 2026 06:30:00 GMT",
        "Sun 2026-03-15 07:30",
        "20260315T063000Z",
        "202603150730",
        "2026-03-15 08:30 CEST",
        "2026-03-15 01:30\u202fa.m. EST",
        "15 März 2026 07:30",
        "1773556200",
        "1773556200000",
        "46096.3125"
      })
  void anyUsualSpellingOfATime(String time) throws IOException {
    assertThat(read(LOG.replace("2026-03-15T06:30:00Z", time))).containsExactly(LANDING);
  }

  @Test
  void anAmbiguousDateIsSettledByALaterRowElseByTheSiteElseRejected() throws IOException {
    String ambiguous = "time,operation\n05/01/2026 01:00,A\n";

    assertThat(((Movement) read(ambiguous + "05/13/2026 01:00,A\n").get(0)).getTime())
        .isEqualTo("2026-05-01T00:00:00Z");
    assertThat(read(ambiguous)).isEmpty();
    assertThat(rejects).singleElement().asString().contains("dateOrder");
    rules = rules(Map.of(), Map.of(), Map.of(), Plan.DateOrder.dmy);
    assertThat(((Movement) read(ambiguous).get(0)).getTime()).isEqualTo("2026-01-05T00:00:00Z");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "MTOW (t)|78,5|78500",
        "mtow_kg|78.500|78500",
        "MTOW|78,500.5|78500.5",
        "MTOW kg|78 500|78500",
        "mtow_lb|10000|4535.9237",
        "mtow|78,5 t|78500"
      })
  void massesInAnyUnitAndLocale(String header, String value, double kg) throws IOException {
    assertThat(
            ((Movement) read("time;operation;" + header + "\n2026-03-01;A;" + value).get(0))
                .getMtowKg())
        .isCloseTo(kg, withinPercentage(1e-9));
  }

  @Test
  void aNumberThatFitsBothWaysIsSettledByItsColumnOrRejected() throws IOException {
    String ambiguous = "time;operation;mtow\n2026-03-01;A;351.500\n";

    assertThat(((Movement) read(ambiguous + "2026-03-01;A;79.000").get(0)).getMtowKg())
        .isEqualTo(351_500);
    assertThat(read(ambiguous)).isEmpty();
    assertThat(rejects)
        .containsExactly(
            "2: mtow '351.500' may have decimals or thousands; say which in the site, as in files:"
                + " [{decimal: comma}]");
  }

  @Test
  void eachKindIsToldFromItsHeader() throws IOException {
    Instant day = Instant.parse("2026-03-01T00:00:00Z");

    assertThat(read("from,to,operation,count\n2026-03-01Z,2026-03-02Z,DEP,\"1,200\""))
        .containsExactly(
            new MovementCount(
                day,
                day.plusSeconds(86_400),
                Operation.takeoff,
                1200L,
                "XTST",
                null,
                null,
                null,
                null));
    assertThat(
            read(
                "time,Call Sign,WAYPOINT,FLIGHT LEVEL,speed\n"
                    + "2026-03-01Z,A,X,FL350,N0470\n"
                    + "2026-03-01Z,A,X,35000,470"))
        .hasSize(2)
        .containsOnly(new PositionReport(day, "A", "X", 350, null, null, 470.0, null));
    assertThat(read("time,callsign,route,deviation_nm\n2026-03-01Z,A,R,-7.5"))
        .containsExactly(new Deviation(day, "A", "R", -7.5, null));
    assertThat(read("time,registration,category\n2026-03-01Z,HB-1,Homebuilt Helicopter"))
        .containsExactly(
            new Registration(day, "HB-1", "rotorcraft", "IT", RegisterAction.register, null));
    assertThat(read("time,category,count\n2026-03-01Z,Delivery-Drone,4"))
        .containsExactly(new RegisterCount(day, "delivery-drone", 4L, "IT"));
  }

  @Test
  void aBadRowIsRejectedWithItsLineColumnAndValueAndTheRestGoOn() throws IOException {
    read(
        "time,operation,mtow\n"
            + "soon,A,\n"
            + "2026-02-30,A,\n\n"
            + "2026-03-01,hover,\n"
            + "2026-03-01,A,NaN\n"
            + ",A,\n"
            + "2026-03-01,A,79,000\n"
            + "2026-03-01,A,\n");

    assertThat(records).hasSize(1);
    assertThat(rejects)
        .zipSatisfy(
            List.of(
                "2: time 'soon'",
                "3: time '2026-02-30'",
                "5: operation 'hover'",
                "6: mtow 'NaN'",
                "7: time is empty",
                "8: the row has more cells"),
            (reject, start) -> assertThat(reject).startsWith(start));
  }

  @Test
  void equalAnonymousRowsGetIdsThatDifferAndThatASecondReadingRepeats() throws IOException {
    String twins = "time,operation\n2026-03-01,A\n2026-03-01,A\n";

    assertThat(List.copyOf(read(twins))).doesNotHaveDuplicates().hasSize(2).isEqualTo(read(twins));
  }

  @ParameterizedTest
  @CsvSource({"32N,A20N", "73H,B738", "B738/M,B738", "H/B77W/L,B77W", "2/F16/M,F16", "F50,F50"})
  void aTypeInTheTradesSpellings(String written, String designator) throws IOException {
    assertThat(((Movement) read("time,operation,type\n2026-03-01,A," + written).get(0)).getType())
        .isEqualTo(designator);
  }

  @Test
  void rowsWithNoKnownCallsignStayApartAndAHelipadIsNoRunway() throws IOException {
    assertThat(read("time,operation,callsign,runway\n" + "2026-03-01 06:01,A,N/K,H\n".repeat(2)))
        .hasSize(2)
        .doesNotHaveDuplicates()
        .allSatisfy(
            record ->
                assertThat((Movement) record)
                    .extracting(Movement::getCallsign, Movement::getRunway, Movement::getClass$)
                    .containsExactly(null, null, "helicopter"));
  }

  @Test
  void aNoteUnderARegisterIsNoMarkAndAFullStopNoPartOfAFix() throws IOException {
    rules = rules(Map.of(), Map.of("category", "uas", "time", "2026-03-01"), Map.of(), null);
    assertThat(read("registration,owner\nHB-1,A\nHB-2\n---\nSource: the register\n")).hasSize(2);

    rules = rules(Map.of(), Map.of(), Map.of(), null);
    assertThat(
            ((PositionReport) read("time,callsign,fix,level\n2026-03-01,A,SORTA.,350").get(0))
                .getFix())
        .isEqualTo("SORTA");
  }

  @Test
  void aRegistersMarksMayHaveTheirPrefixInTheTitle() throws IOException {
    rules = rules(Map.of(), Map.of("category", "glider", "time", "2026-03-01"), Map.of(), null);

    assertThat(read("Kennzeichen XX-;Hersteller\nAAA;Example\nAAC;Example\n"))
        .extracting(record -> ((Registration) record).getRegistration())
        .containsExactly("AAA", "AAC");
    assertThat(read("National registration mark,Owner\nXX - AAA,Example\n")).hasSize(1);
  }

  @Test
  void theSiteCanNameColumnsAndValues() throws IOException {
    rules =
        rules(
            Map.of("time", "Hora", "runway", "Pista"),
            Map.of("operation", "landing"),
            Map.of("runway", Map.of("este", "09")),
            null);

    assertThat(read("Hora,Pista,callsign,time\n2026-03-15T06:30Z,Este,ÄB1,12\n"))
        .containsExactly(LANDING);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "``|the file is empty",
        "Month,Inbound,Inbound/2026-01,9000,80|have one title",
        "Month,Passenger arrivals,Passenger departures/2026-01,900,800|has no column for count",
        "AXXX001/HFDTE020326/B1000004500000N01200000EA0010000110|IGC",
        "a,b/1,2|no header names a column",
        "Year,Movements/2009-10,100/2010-11,200|yearStarts",
        ",,Passengers,,Movements/Month,Inbound,Outbound,Inbound,Outbound/2026-01,9000,8000,90,80/2026-02,7000,6000,70,60|one"
            + " title",
        "time,runway/2026-03-01,09|has no column for operation",
        "operation,count/A,500|has no column for date",
        "time,operation,number/2026-03-01 06:00,A,500|may count movements, or number flights",
        "2026-03-01,landing/2026-03-02,takeoff|it has no header",
        "time,operation,runway,runway/2026-03-01,A,09,27|two columns",
        "time,operation,mtow (stone)/2026-03-01,A,1|the unit in the header",
        "time,operation,note/2026-03-01,A,\"oops/2026-03-01,A,x|quote",
        "time,operation,note/2026-03-01,A,\"oops/2026-03-01,A,x/2026-03-01,A,y\"|swallows the rows",
        "time,icao24,latitude/1,a,2|has no column for longitude"
      })
  void aFileThatCannotBeReadSaysWhy(String lines, String message) {
    assertThatThrownBy(() -> read(lines.replace('/', '\n')))
        .isInstanceOf(FileException.class)
        .hasMessageStartingWith("log.csv: ")
        .hasMessageContaining(message);
  }

  private static SiteRules rules(
      Map<String, String> columns,
      Map<String, String> values,
      Map<String, Map<String, String>> rename,
      Plan.@Nullable DateOrder order) {
    Plan plan = new Plan();
    columns.forEach((ours, theirs) -> plan.columns.put(ours, List.of(theirs)));
    plan.values = values;
    plan.rename = rename;
    plan.dateOrder = order;
    return new SiteRules(
        "+01:00",
        Map.of("airport", "XTST", "region", "IT"),
        Map.of("category", List.of("delivery-drone")),
        List.of(plan),
        "",
        List.of(),
        "log.csv");
  }

  private List<SpecificRecord> read(String text) throws IOException {
    return read(text.getBytes(UTF_8));
  }

  private List<SpecificRecord> read(byte[] content) throws IOException {
    records.clear();
    rejects.clear();
    TrafficFile.open(Files.write(folder.resolve("log.csv"), content), "log.csv", rules)
        .read(
            new TrafficFile.Sink() {
              @Override
              public void record(SpecificRecord record, Row row, boolean standsForRow) {
                records.add(record);
              }

              @Override
              public void reject(String reason, Row row, Map<String, Object> readable) {
                rejects.add(row.line() + ": " + reason);
              }
            },
            new CountSums());
    return records;
  }
}
