package dev.skymargin.connectors.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skymargin.schemas.Deviation;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Oddity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeviationFormsTest {
  private static final Instant TIME = Instant.parse("2026-05-18T12:49:00Z");

  @TempDir Path folder;

  private final List<SpecificRecord> records = new ArrayList<>();
  private final List<String> rejects = new ArrayList<>();

  @Test
  void aTableOfFormsIsReadByItsOwnTitles() throws IOException {
    TrafficFile file =
        read(
            """
            Large height deviations, May (simulated)
            Date of occurrence;Time UTC;Flight identification;Aircraft type;ATS route;Location;CFL;Deviation (ft);Duration (min);Levels crossed;Cause
            18/05/2026;1249;XYZ11;B763;H2;HBGX;350;2000;1,5;1;"Glider
            in the way"
            18/05/2026;1249;NIL;;H1;;;;;;
            """);

    assertThat(records)
        .containsExactly(
            new HeightDeviation(TIME, "XYZ11", "H2", 90.0, 1, "Glider in the way", "HBGX"),
            new HeightDeviation(TIME, "NIL", "H1", null, null, null, null));
    assertThat(file.understanding().oddities().stream().map(Oddity::text).toList()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "seconds,90,90",
    "duration_s,90,90",
    "duration_min,2,120",
    "Duration [minutes],2,120",
    "Time at incorrect level (sec),1.5 min,90",
    "Duration (min),45 seconds,45",
    "Duration (mm:ss),1:30,90",
    "Duration (hh:mm),1:30,5400",
    "seconds,00:01:30,90",
    "seconds,N/K,"
  })
  void aDurationIsInItsOwnUnitOrItsColumns(String title, String cell, Double seconds)
      throws IOException {
    TrafficFile file = read("time,callsign,route," + title + "\n" + TIME + ",A,R," + cell);

    assertThat(records)
        .containsExactly(new HeightDeviation(TIME, "A", "R", seconds, null, null, null));
    assertThat(file.understanding().oddities().stream().map(Oddity::text).toList()).isEmpty();
  }

  @Test
  void aDurationThatCouldMeanTwoThingsIsNeverReadInSilence() throws IOException {
    TrafficFile file =
        read(
            "time,callsign,route,Duration\n"
                + TIME
                + ",A,R,2\n"
                + TIME
                + ",B,R,1:30\n"
                + TIME
                + ",C,R,2 h");

    assertThat(file.understanding().oddities().stream().map(Oddity::text).toList())
        .singleElement()
        .asString()
        .contains("read as seconds");
    assertThat(records).hasSize(1);
    assertThat(String.join("\n", rejects)).contains("(mm:ss)", "not in seconds or minutes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "fix,level,seconds|HEIGHT_DEVIATIONS|0",
        "fix,level,duration (s),category|HEIGHT_DEVIATIONS|0",
        "levels_crossed|HEIGHT_DEVIATIONS|0",
        "fix,level,duration|POSITION_REPORTS|1",
        "deviation_nm,duration,category|DEVIATIONS|1",
        "operation,duration,category|MOVEMENTS|0"
      })
  void aDurationAloneDoesNotMakeAnotherFileOneOfHeights(String titles, String kind, int warnings)
      throws IOException {
    TrafficFile file = read("time,callsign,route," + titles + "\n");

    assertThat(file.kind()).isEqualTo(InputTopic.named(kind));
    assertThat(file.understanding().oddities().stream().map(Oddity::text).toList())
        .hasSize(warnings);
  }

  @Test
  void aFileWithNeitherSecondsNorLevelsIsRefused() {
    assertThatThrownBy(() -> read("time,callsign,route,category\n" + TIME + ",A,R,E"))
        .hasMessageContaining("no column for seconds");
  }

  @Test
  void aLongStoryDoesNotCostTheReport() throws IOException {
    read("time,callsign,route,deviation,cause\n" + TIME + ",A,R,20," + "weather ".repeat(40));

    assertThat(((Deviation) records.get(0)).getCategory())
        .startsWith("WEATHER WEATHER")
        .hasSizeLessThanOrEqualTo(200);
  }

  private TrafficFile read(String text) throws IOException {
    TrafficFile file =
        TrafficFile.open(
            Files.writeString(folder.resolve("forms.csv"), text),
            "forms.csv",
            SiteRules.parse("{}").forFile("forms.csv"));
    file.read(
        new TrafficFile.Sink() {
          @Override
          public void record(SpecificRecord record, Row row, boolean standsForRow) {
            records.add(record);
          }

          @Override
          public void reject(String reason, Row row, Map<String, Object> readable) {
            rejects.add(reason);
          }
        },
        new CountSums());
    return file;
  }
}
