package dev.skymargin.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectTest {
  private static final String DAILY =
      "ICAO,DATE,ARRS,DEPS,PAX\n"
          + "XMPL,2026-03-01,100,110,5\n"
          + "XAAA,2026-03-01,7,8,0\n"
          + "Total,,107,118,5\n";

  @TempDir Path folder;

  @Test
  void itSaysTheKindTheColumnsThePeriodAndWhatIsLeftAsideAsALoadDoes() throws IOException {
    Path file = write("daily.csv", DAILY);
    List<String> account =
        List.of(
            file + ": movement counts; each row is a count of take-offs and one of landings",
            "  columns:    ICAO as airport, DATE as date, ARRS as count@landing, DEPS as"
                + " count@takeoff",
            "  period:     2026-03-01 00:00:00Z to 2026-03-02 00:00:00Z, with 110 take-offs and 100"
                + " landings",
            "  not read:   PAX",
            "  left aside: 1 of 3 rows of totals, 1 of 3 rows not of this site");

    assertThat(Call.ok("inspect", file, site("")).out().lines())
        .startsWith(account.toArray(String[]::new));
    assertThat(Call.ok("assess", site(""), file).err().lines())
        .startsWith(account.toArray(String[]::new));
    assertThat(Call.ok("inspect", file).out())
        .contains("118 take-offs and 107 landings", "2 airports");
  }

  @Test
  void itsEntryCanBePastedAndThenCountsRight() throws IOException {
    Path file =
        write(
            "arrivals.csv",
            "Kdy: \"x\",Smer,Let,Airport\n"
                + "2026-03-01 06:07,P,SIM1,XMPL\n"
                + "2026-03-01 07:07,O,SIM2,XAAA\n");
    Call refused = Call.of("inspect", file, site(""));

    assertThat(refused.exitCode()).isOne();
    assertThat(refused.err()).contains("would count take-offs: 0, landings: 1, dated 2026-03-01");
    assertThat(Call.ok("inspect", file, site(refused.out())).out())
        .contains("0 take-offs and 1 landing");
  }

  @Test
  void aHintNeverMakesOneMovementOfADaysCounts() throws IOException {
    Call call = Call.of("assess", site(""), write("dia.csv", "Date,Xa,Xb\n2026-03-01,100,110\n"));

    call.assertError(1, "would count take-offs: 105, landings: 105");
    assertThat(call.err()).doesNotContain("values:");
    assertThat(
            Call.ok(
                    "inspect",
                    folder.resolve("dia.csv"),
                    site("files: [{columns: {count@landing: Xa, count@takeoff: Xb}}]"))
                .out())
        .contains("110 take-offs and 100 landings");
  }

  @Test
  void anAirportIsNeverAskedForAFixAndDataIsNeverTheHeader() throws IOException {
    Call call =
        Call.of(
            "assess",
            site(""),
            write(
                "log.csv",
                "Wann,Level,Art,Ziel\nfrüh,120,Arrival,Total\n2026-03-01,130,Departure,To\n"));

    call.assertError(1, "the header on line 1 has no column for time");
  }

  @Test
  void aListWithTheSiteAtNoEndIsRefused() throws IOException {
    Call.of(
            "assess",
            site(""),
            write("us.csv", "FL_DATE,ORIGIN,DEST,DEP_TIME,ARR_TIME\n2026-03-01,AAA,BBB,600,700\n"))
        .assertError(1, "add that under airport:");
  }

  @Test
  void lackOfMemoryIsTwoLinesWithNoStackTrace() throws Exception {
    Path file =
        write(
            "wide.json",
            IntStream.range(0, 600_000)
                .mapToObj(i -> "\"" + i + "\": " + i)
                .collect(Collectors.joining(",", "{\"time\": {", "}}")));
    Process small =
        new ProcessBuilder(
                ProcessHandle.current().info().command().orElseThrow(),
                "-Xmx24m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "inspect",
                file.toString(),
                "--verbose")
            .redirectErrorStream(true)
            .start();

    assertThat(small.inputReader().lines())
        .hasSize(2)
        .first()
        .asString()
        .startsWith("skymargin: out of memory");
    assertThat(small.waitFor()).isOne();
  }

  private Path site(String rules) throws IOException {
    return write("site.yaml", PublishedFilesTest.SITE + rules);
  }

  private Path write(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }
}
