package dev.skymargin.connectors.alerts;

import dev.skymargin.schemas.Alert;
import java.io.IOException;
import java.time.Instant;

/** Something outside that is told of alerts. One thread uses it. */
public abstract sealed class Receiver permits Webhook, Alertmanager {
  final Endpoint endpoint;
  private final String kind;

  Receiver(String kind, Endpoint endpoint) {
    this.kind = kind;
    this.endpoint = endpoint;
  }

  /** Safe for a log or a screen. */
  public String name() {
    return kind + " " + endpoint.name();
  }

  /** The consumer group that holds its place in the alerts. */
  public String group() {
    return "skymargin-" + kind + "-" + endpoint.digest();
  }

  /** Returns once the receiver has it. */
  abstract void deliver(Raised raised, Instant now) throws IOException, InterruptedException;

  /** Notes an alert that was delivered before this start. */
  void recall(Raised raised) {}

  /** Another copy now delivers this partition. */
  void forget(int partition) {}

  /** Another copy may now deliver any partition, and this one would not have heard. */
  void mayHaveHandedOver() {}

  /**
   * Sends what is due without a new alert, and says whether there was any.
   *
   * @param healthy whether the monitor would raise an alert now if there were cause
   */
  boolean keepUp(boolean healthy, Instant now) throws IOException, InterruptedException {
    return false;
  }

  static String summary(Alert alert) {
    return alert.getStatus()
        + " at "
        + alert.getSite()
        + ": "
        + alert.getName()
        + (alert.getSubject() == null ? "" : "/" + alert.getSubject());
  }
}
