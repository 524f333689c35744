package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoIT {
  @Test
  void oneSimulatedFigureGoesFromOkThroughWarningToBreachAndNothingIsLeftBehind(
      @TempDir Path folder) throws Exception {
    int port = Addresses.freePort();
    try (Child demo =
        Child.skymargin(folder, "demo", "--port", port, new Addresses().asEmbedded())) {
      demo.until(() -> demo.output().contains("BREACH"));

      assertThat(demo.output())
          .containsSubsequence(
              "simulated",
              "OK      italy",
              "WARNING  italy  mid-air-rate/matrice",
              "BREACH   italy  mid-air-rate/matrice");
      for (String site : List.of("toulouse", "santiago-lima")) {
        assertThat(Child.get(port, "/api/sites/" + site).body())
            .contains("(simulated traffic)")
            .containsPattern("\"asOf\":\"[^\"]+\",\"status\":\"(OK|WARNING)\"");
      }
      demo.stop();
      assertThat(demo.output()).doesNotContain("Exception", "skymargin:");
    }
    assertThat(folder).isDirectoryNotContaining("glob:**/skymargin-demo-*");
  }
}
