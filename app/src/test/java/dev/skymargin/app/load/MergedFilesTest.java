package dev.skymargin.app.load;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.connectors.files.Row;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Receipt;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.Topics;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;

/** A file is its movements, each as its minute and any id. The first file is a, the next b. */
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

  private static String merge(String... files) {
    List<String> sent = new ArrayList<>();
    Destination destination =
        new Destination() {
          @Override
          public boolean accept(SpecificRecord record, String file, long line) {
            assertThat(((Movement) record).getTime().getEpochSecond()).isEqualTo(60 * line);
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
    try (MergedFiles merged = new MergedFiles(destination, Inputs.on(Topics.MOVEMENTS))) {
      for (int i = 0; i < files.length; i++) {
        String name = String.valueOf((char) ('a' + i));
        merged.begin(name);
        for (String word : files[i].isEmpty() ? new String[0] : files[i].split(" ", -1)) {
          String[] parts = word.split("#", -1);
          long minute = Long.parseLong(parts[0]);
          merged.accept(
              Movement.newBuilder()
                  .setTime(Instant.ofEpochSecond(60 * minute))
                  .setOperation(i == 0 ? Operation.landing : Operation.takeoff)
                  .setAirport("XTST")
                  .setId(parts.length > 1 ? parts[1] : null)
                  .build(),
              name,
              minute);
        }
      }
      merged.send();
    }
    return String.join(" ", sent);
  }
}
