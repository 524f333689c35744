package dev.skymargin.app.load;

import static dev.skymargin.schemas.Topics.MOVEMENTS;
import static dev.skymargin.schemas.Topics.MOVEMENT_COUNTS;
import static dev.skymargin.schemas.Topics.SURVEILLANCE;
import static java.util.Collections.nCopies;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.connectors.files.Row;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.MovementCount;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Receipt;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.SurveillancePosition;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** A file is its records, each as its minute and any id. The first file is a, the next b. */
class MergedFilesTest {
  @Test
  void filesOfOnePeriodComeOutByTime() {
    assertThat(merge("10 30 50", "20 40 60", "", "5 45"))
        .isEqualTo("d5 a10 b20 a30 b40 d45 a50 b60");
  }

  @Test
  void filesThatAreNamedOutOfOrderComeOutInOrder() {
    assertThat(merge("300 400", "100 200")).isEqualTo("b100 b200 a300 a400");
  }

  @Test
  void aRecordThatMayCorrectOneOfAnEarlierFileStillFollowsIt() {
    assertThat(merge("10 32 50", "10 30")).isEqualTo("a10 b10 a32 b30 a50");
    assertThat(merge("10 90 20 100", "20 95")).isEqualTo("a10 a90 a20 b20 a100 b95");
    assertThat(merge("10 900#x", "20#x")).isEqualTo("a10 a900 b20");
  }

  @Test
  void theNumberOfARowNamesNothingInAnotherFile() {
    assertThat(merge("10#row:1 30#row:2", "20#row:1")).isEqualTo("a10 b20 a30");
  }

  @Test
  void filesOfSeveralKindsComeOutByTimeAndEachKindKeepsItsCorrectionsInOrder() {
    assertThat(
            merge(List.of(MOVEMENTS, MOVEMENT_COUNTS, MOVEMENTS), "10 900#x", "5 60 1000", "20#x"))
        .isEqualTo("b5 a10 b60 a900 c20 b1000");
  }

  @Test
  void recordingsComeOutByTimeHoweverCloseTheirPositionsAre() {
    assertThat(merge(nCopies(3, SURVEILLANCE), "10 12 14", "11 12 13", "1 2"))
        .isEqualTo("c1 c2 a10 b11 a12 b12 b13 a14");
  }

  private static String merge(String... files) {
    return merge(nCopies(files.length, MOVEMENTS), files);
  }

  private static String merge(List<String> topics, String... files) {
    List<String> sent = new ArrayList<>();
    Destination destination =
        new Destination() {
          @Override
          public boolean accept(SpecificRecord record, String file, long line) {
            assertThat(EventTime.of(record).toMs()).isEqualTo(60_000 * line);
            return sent.add(file + line);
          }

          @Override
          public void reject(String reason, String file, Row row) {}

          @Override
          public void lose(Rejection loss, String file) {}

          @Override
          public Receipt finish() {
            throw new AssertionError();
          }
        };
    try (MergedFiles merged = new MergedFiles(destination)) {
      for (int i = 0; i < files.length; i++) {
        String name = String.valueOf((char) ('a' + i));
        merged.begin(name, Inputs.on(topics.get(i)));
        for (String word : files[i].isEmpty() ? new String[0] : files[i].split(" ", -1)) {
          String[] parts = word.split("#", -1);
          long minute = Long.parseLong(parts[0]);
          merged.accept(
              record(
                  topics.get(i),
                  i == 0 ? Operation.landing : Operation.takeoff,
                  minute,
                  parts.length > 1 ? parts[1] : null),
              name,
              minute);
        }
      }
      merged.send();
    }
    return String.join(" ", sent);
  }

  private static SpecificRecord record(
      String topic, Operation operation, long minute, @Nullable String id) {
    Instant time = Instant.ofEpochSecond(60 * minute);
    return switch (topic) {
      case MOVEMENTS ->
          Movement.newBuilder()
              .setTime(time)
              .setOperation(operation)
              .setAirport("XTST")
              .setId(id)
              .build();
      case MOVEMENT_COUNTS ->
          new MovementCount(
              time.minusSeconds(60), time, operation, 1L, "XTST", null, null, null, null);
      default ->
          SurveillancePosition.newBuilder()
              .setTime(time)
              .setIcao24("ABC123")
              .setLatitude(45)
              .setLongitude(12)
              .build();
    };
  }
}
