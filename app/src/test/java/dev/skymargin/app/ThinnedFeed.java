package dev.skymargin.app;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** A simulated airport with 400 movements a day, of whose last week a feed brings only 40%. */
public final class ThinnedFeed {
  public static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
  public static final Instant FALL = START.plus(Duration.ofDays(42));
  public static final Instant END = FALL.plus(Duration.ofDays(7));

  private ThinnedFeed() {}

  /** Its 28 days have 11,200 movements, of which 9,520 are seen. */
  public static Path site(Path folder, String id, int mostMovements) throws IOException {
    return Files.writeString(
        folder.resolve(id + ".yaml"),
        """
        id: %s
        kind: airport
        clock: events
        airport: THIN
        windows: [28d]
        warnAt: 0.99
        runways: [{ends: [{name: 09, lat: 45, lon: 12}, {name: 27, lat: 45, lon: 12.03}]}]
        points: [{name: school, lat: 45.005, lon: 12.05}]
        zones: []
        limits: {movements: %d, individual-risk: 1e-4}
        """
            .formatted(id, mostMovements));
  }

  public static Path counts(Path folder) throws IOException {
    StringBuilder rows = new StringBuilder("from,to,operation,count,airport,runway,type\n");
    for (Instant day = START; day.isBefore(END); day = day.plus(Duration.ofDays(1))) {
      for (String operation : List.of("landing", "takeoff")) {
        rows.append(
            "%s,%s,%s,%d,THIN,27,A320\n"
                .formatted(
                    day, day.plus(Duration.ofDays(1)), operation, day.isBefore(FALL) ? 200 : 80));
      }
    }
    return Files.writeString(folder.resolve("counts.csv"), rows);
  }
}
