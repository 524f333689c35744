package dev.skymargin.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.ThinnedFeed;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the commands say of a feed that has lost 1,680 of 11,200 movements. */
class DoubtCommandsTest {
  @TempDir Path folder;

  @Test
  void theTableHasTheBoundBesideTheValueAndEachDoubtWithItsSentence() throws IOException {
    assertThat(call("assess", 10_500).out())
        .startsWith("UNKNOWN")
        .containsPattern("UNKNOWN +movements +28d +9,520 +10,500 +91% +11,200 \\(107%\\)")
        .containsPattern("fall +28d +about 1,700 movements are missing .* tower's total")
        .contains("over the limit: see doubt 1")
        .containsOnlyOnce("movements are missing");
  }

  @Test
  void csvHasTheBoundLast() throws IOException {
    assertThat(call("assess", 10_500, "--format=csv").out())
        .contains("reason,pinned,bound\n")
        .containsPattern(",movements,,28d,9520.*,false,11200(\\.0)?\n");
  }

  @ParameterizedTest
  @CsvSource({
    "10500, breach, 3",
    "10500, unknown, 3",
    "12000, breach, 0",
    "12000, unknown, 0",
    "12000, warning, 0"
  })
  void aDoubtTripsAGateOnlyIfItCouldHideABreach(int limit, String failOn, int exitCode)
      throws IOException {
    assertThat(call("assess", limit, "--fail-on", failOn).exitCode()).isEqualTo(exitCode);
  }

  @ParameterizedTest
  @CsvSource({"unknown, 3", "breach, 0"})
  void anUnknownWithNoDoubtIsNoBreach(String failOn, int exitCode) throws IOException {
    assertThat(
            call("assess", 12_000, "--as-of", "2026-03-01T00:00", "--fail-on", failOn).exitCode())
        .isEqualTo(exitCode);
  }

  @Test
  void aProjectionSaysWhenTheBoundCrossesBeforeTheValue() throws IOException {
    // 11,200 × 1.1 and 9,520 × 1.1³ are the first over 12,000.
    assertThat(call("project", 12_000, "--growth=10%", "--years=4").out())
        .contains(
            "12,320 (103%)",
            "is crossed in year 3",
            "its bound is over the limit from year 1",
            "Doubt: about 1,700 movements");
  }

  private Call call(String command, int limit, Object... options) throws IOException {
    return Call.of(
        command,
        ThinnedFeed.site(folder, "thin", limit),
        ThinnedFeed.counts(folder),
        List.of(options));
  }
}
