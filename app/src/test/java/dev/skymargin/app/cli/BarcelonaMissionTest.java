package dev.skymargin.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Four hours of Barcelona's real radar, and two missions of the same shape 15 km apart. */
class BarcelonaMissionTest {
  private static final String SITE =
      """
      id: barcelona
      kind: drone-region
      region: ES
      boundary: {type: Polygon, coordinates: [[[1.7, 41.1], [2.5, 41.1], [2.5, 41.6], [1.7, 41.6], [1.7, 41.1]]]}
      groundElevationFt: 12
      drones: [matrice-600-pro]
      missions:
        - {name: across-the-final, drone: matrice-600-pro, path: [[41.3180, 2.1130], [41.3020, 2.1225]]}
        - {name: to-the-side, drone: matrice-600-pro, path: [[41.4415, 2.0400], [41.4255, 2.0495]]}
      """;

  @Test
  void aPathAcrossTheFinalIsABreachAndOneToTheSideIsFarLower(@TempDir Path folder)
      throws IOException {
    Path site = Files.writeString(folder.resolve("site.yaml"), SITE);
    Path counts =
        Files.writeString(
            folder.resolve("counts.csv"), "time,category,count\n2023-05-02T20:00:00Z,uas,100\n");

    Map<String, JsonNode> rates = new HashMap<>();
    for (JsonNode figure :
        Call.ok(
                "assess",
                "--format",
                "json",
                site,
                counts,
                Project.data("derived/barcelona_radar.csv.gz"))
            .json()
            .path("figures")) {
      if (figure.path("name").asText().equals("mid-air-rate")) {
        rates.put(figure.path("subject").asText(), figure);
      }
    }

    JsonNode across = rates.get("across-the-final");
    assertThat(across.path("status").asText()).isEqualTo("BREACH");
    // From the same plots, joined by straight lines and sampled every tenth of a second.
    assertThat(across.path("value").asDouble()).isCloseTo(1.762e-3, withinPercentage(2));
    assertThat(rates.get("to-the-side").path("value").asDouble())
        .isPositive()
        .isLessThan(across.path("value").asDouble() / 1000);
  }
}
