package dev.skymargin.app.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.serde.AvroBytes;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FreshnessTest {
  static {
    AvroBytes.trustRecords();
  }

  private static final Instant THEN = Instant.parse("2026-03-01T00:00:00Z");

  @ParameterizedTest
  @CsvSource({
    "live, 180, OK, OK",
    "live, 181, OK, UNKNOWN",
    "live, 181, WARNING, UNKNOWN",
    "live, 181, BREACH, BREACH",
    "events, 99999, OK, OK"
  })
  void theLastFiguresOfAStoppedMonitorDoNotLookCurrent(
      String clock, long ageSeconds, Status published, Status served) {
    Figure figure =
        Figure.newBuilder().setName("lateral-risk").setWindow("365d").setStatus(published).build();
    Assessment assessment =
        Assessment.newBuilder()
            .setSite("test")
            .setKind("corridor")
            .setClock(clock)
            .setAsOf(THEN)
            .setStatus(published)
            .setRejected(0L)
            .setTooOld(0L)
            .setLastTrafficAt(THEN)
            .setStale(false)
            .setAlertOn(List.of("365d"))
            .setFigures(List.of(figure))
            .setMix(List.of())
            .setWarnings(List.of())
            .setSiteVersion("")
            .setModelVersion(1)
            .setJournalOffset(0L)
            .setJournalHash("")
            .setInterim(false)
            .build();

    Assessment checked = Freshness.checked(assessment, THEN.plusSeconds(ageSeconds));

    assertThat(List.of(checked.getStatus(), checked.getFigures().get(0).getStatus()))
        .containsOnly(served);
    assertThat(List.of(assessment.getStatus(), figure.getStatus())).containsOnly(published);
  }
}
