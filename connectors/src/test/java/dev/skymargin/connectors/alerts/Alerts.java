package dev.skymargin.connectors.alerts;

import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertCause;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.serde.AvroBytes;
import java.time.Instant;

/** Alerts for tests, one second apart. */
final class Alerts {
  static final Instant START = Instant.parse("2026-03-01T00:00:00Z");

  static {
    AvroBytes.trustRecords();
  }

  private Alerts() {}

  static Raised raised(long offset, String site, Status status, boolean fromHistory) {
    return new Raised(
        0,
        offset,
        START.plusSeconds(offset),
        Alert.newBuilder()
            .setId("id" + offset)
            .setSite(site)
            .setCause(AlertCause.FIGURE)
            .setName("individual-risk")
            .setSubject("école")
            .setWindow("365d")
            .setPrevious(Status.UNKNOWN)
            .setStatus(status)
            .setValue(2e-6)
            .setLimit(1e-6)
            .setSiteVersion("v")
            .setJournalOffset(offset)
            .setFromHistory(fromHistory)
            .build());
  }
}
