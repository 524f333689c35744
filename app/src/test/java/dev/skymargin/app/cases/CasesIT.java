package dev.skymargin.app.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.skymargin.app.Addresses;
import dev.skymargin.app.Child;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The worked cases through Kafka and one monitor, as {@code ../shared/check --live} runs them. */
class CasesIT {
  private static final Addresses ADDRESSES = new Addresses();
  private static final int PORT = Addresses.freePort();

  /** How long the API may trail {@code ingest}, while other tests keep the machine busy. */
  private static final Duration LAG = Duration.ofSeconds(30);

  @TempDir static Path folder;
  private static List<WorkedCase> cases;
  private static Child monitor;

  @BeforeAll
  static void start() throws IOException {
    cases = WorkedCase.all();
    monitor =
        Child.skymargin(
            folder, "run", "--data-dir", "data", "--port", PORT, ADDRESSES.asEmbedded());
  }

  @AfterAll
  static void stop() {
    if (monitor != null) {
      monitor.close();
    }
  }

  @ParameterizedTest
  @FieldSource("cases")
  @Timeout(600)
  void ingestGivesTheExpectedFiguresAndTheMonitorServesThem(WorkedCase worked) throws IOException {
    monitor.untilReady(PORT);

    assertThat(worked.faultsOf("ingest", ADDRESSES.asClient())).as("%s", worked).isEmpty();
    await()
        .pollDelay(Duration.ZERO)
        .pollInSameThread()
        .atMost(LAG)
        .untilAsserted(
            () ->
                assertThat(worked.faultsIn(Child.get(PORT, "/api/sites/" + worked.name())))
                    .as("%s over HTTP", worked)
                    .isEmpty());
  }
}
