package dev.skymargin.connectors.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.connectors.files.CountSums;
import dev.skymargin.connectors.files.Row;
import dev.skymargin.connectors.files.SiteRules;
import dev.skymargin.connectors.files.TrafficFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckTest {
  @TempDir Path folder;

  /** A loss with no time is dated by the record before it. */
  @Test
  void rowsThatWaitForCodeSharesStillComeBeforeALaterLoss() throws IOException {
    Path path =
        Files.writeString(
            folder.resolve("flights.csv"),
            """
            ADEP,ADES,ATOT,Callsign
            XTST,XAAA,2026-03-01 06:00,SIM1
            XTST,XAAA,,SIM2
            XTST,XAAA,2026-03-02 06:00,SIM3
            XTST,XAAA,2026-02-30 06:00,SIM4
            XTST,XAAA,2026-03-03 06:00,SIM5
            """);
    List<String> heard = new ArrayList<>();
    SiteRules rules = SiteRules.parse("{\"known\": {\"airport\": [\"XTST\"]}}");
    try (TrafficFile file = TrafficFile.open(path, "flights.csv", rules)) {
      TrafficFile.Sink sink =
          new TrafficFile.Sink() {
            @Override
            public void record(SpecificRecord record, Row row, boolean standsForRow) {
              heard.add(row.cell(3));
            }

            @Override
            public void reject(String reason, Row row, Map<String, Object> readable) {
              heard.add("reject");
            }

            @Override
            public void mayBeLost(Map<String, Object> fields) {
              heard.add("loss");
            }
          };
      new Check(file, sink).read(new CountSums());
    }

    assertThat(heard).containsExactly("SIM1", "loss", "SIM3", "reject", "SIM5");
  }
}
