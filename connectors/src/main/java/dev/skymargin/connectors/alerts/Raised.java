package dev.skymargin.connectors.alerts;

import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertKey;
import java.time.Instant;

/** An alert as it is on its topic. {@code at} is the broker's wall clock. */
record Raised(int partition, long offset, Instant at, Alert alert) {
  AlertKey key() {
    return AlertKey.of(alert);
  }

  boolean isFromHistory() {
    return Boolean.TRUE.equals(alert.getFromHistory());
  }
}
