package dev.skymargin.connectors.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertKey;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one Alertmanager told of what is firing. It forgets an alert that is not repeated, so a
 * dead monitor's alerts resolve themselves, and only the watchdog's silence shows that.
 */
public final class Alertmanager extends Receiver {
  private static final Duration REPEAT = Duration.ofMinutes(1);
  private static final Duration FIRING_FOR = Duration.ofMinutes(4);
  private static final Duration RESOLVED_FOR = Duration.ofMinutes(5);
  private static final Duration LATE = Duration.ofSeconds(10);

  /** Alertmanager pages for no alert that resolves within its group_wait, 30 s by default. */
  private static final Duration LEAST_FIRING_IF_LATE = Duration.ofMinutes(1);

  private record Posting(
      Map<String, String> labels,
      Map<String, String> annotations,
      Instant startsAt,
      Instant endsAt) {}

  private record Firing(Raised raised, Instant notOverBefore) {}

  private record Resolved(Posting posting, int partition) {}

  private final Map<AlertKey, Firing> firing = new LinkedHashMap<>();
  private final Map<Map<String, String>, Resolved> resolved = new LinkedHashMap<>();
  private final Instant started = Instant.now();
  private Instant repeated = Instant.EPOCH;
  private boolean watchdogSent;

  /**
   * Takes the server's address, or that of its {@code /api/v2/alerts}.
   *
   * @throws IllegalArgumentException for a wrong URL
   */
  public Alertmanager(String url) {
    super("alertmanager", new Endpoint(Endpoint.endingIn(url, "/api/v2/alerts")));
  }

  @Override
  void deliver(Raised raised, Instant now) throws IOException, InterruptedException {
    Firing before = firing.get(raised.key());
    Posting ended =
        before == null
            ? null
            : posting(before.raised, Collections.max(List.of(now, before.notOverBefore)));
    if (ended != null) {
      // Or a raised limit would look like a recovery.
      put(ended.annotations, "ended_by", raised.alert().getCause());
      put(ended.annotations, "ended_by_keys", changedKeys(raised.alert()));
    }
    Posting begun = AlertKey.clears(raised.alert()) ? null : posting(raised, now.plus(FIRING_FOR));
    post(Stream.of(ended, begun).filter(Objects::nonNull).toList());

    if (ended != null) {
      resolved.put(ended.labels, new Resolved(ended, raised.partition()));
    }
    if (begun != null) {
      resolved.remove(begun.labels);
    }
    note(raised, now.isAfter(raised.at().plus(LATE)) ? now.plus(LEAST_FIRING_IF_LATE) : now);
  }

  @Override
  void recall(Raised raised) {
    note(raised, Instant.EPOCH);
    repeated = Instant.EPOCH;
  }

  /** To repeat an end would end the alert if its new owner has raised it again. */
  @Override
  void forget(int partition) {
    firing.values().removeIf(each -> each.raised.partition() == partition);
    resolved.values().removeIf(each -> each.partition == partition);
  }

  /** What fires is still repeated: an alert too many is the lesser harm. */
  @Override
  void mayHaveHandedOver() {
    resolved.clear();
  }

  @Override
  boolean keepUp(boolean healthy, Instant now) throws IOException, InterruptedException {
    if (Duration.between(repeated, now).abs().compareTo(REPEAT) < 0 && (watchdogSent || !healthy)) {
      return false;
    }
    resolved.values().removeIf(each -> now.isAfter(each.posting.endsAt.plus(RESOLVED_FOR)));
    List<Posting> all = new ArrayList<>();
    resolved.values().forEach(each -> all.add(each.posting));
    firing.values().forEach(each -> all.add(posting(each.raised, now.plus(FIRING_FOR))));
    if (healthy) {
      all.add(
          new Posting(
              Map.of("alertname", "SkymarginWatchdog", "severity", "none"),
              Map.of(
                  "summary",
                  "Skymargin is watching. When this alert stops, no other can be trusted to come."),
              Collections.min(List.of(started, now)),
              now.plus(FIRING_FOR)));
    }
    post(all);
    repeated = now;
    watchdogSent = healthy;
    return !all.isEmpty();
  }

  private void note(Raised raised, Instant notOverBefore) {
    if (AlertKey.clears(raised.alert())) {
      firing.remove(raised.key());
    } else {
      firing.put(raised.key(), new Firing(raised, notOverBefore));
    }
  }

  private void post(List<Posting> postings) throws IOException, InterruptedException {
    if (!postings.isEmpty()) {
      endpoint.post(AvroJson.compact(postings).getBytes(UTF_8), Map.of());
    }
  }

  /** Labels are an alert's identity, so the status is one and no value is. */
  private static Posting posting(Raised raised, Instant endsAt) {
    Alert alert = raised.alert();
    Map<String, String> labels = new TreeMap<>();
    labels.put(
        "alertname",
        switch (alert.getStatus()) {
          case BREACH -> "SkymarginBreach";
          case WARNING -> "SkymarginWarning";
          case UNKNOWN, OK -> "SkymarginUnknown";
        });
    labels.put("severity", alert.getStatus() == Status.BREACH ? "critical" : "warning");
    labels.put("site", alert.getSite());
    labels.put("figure", alert.getName());
    put(labels, "subject", alert.getSubject());
    put(labels, "window", alert.getWindow());

    Map<String, String> annotations = new TreeMap<>();
    annotations.put("summary", summary(alert));
    annotations.put("id", alert.getId());
    put(annotations, "value", alert.getValue());
    put(annotations, "bound", alert.getBound());
    put(annotations, "limit", alert.getLimit());
    put(annotations, "cause", alert.getCause());
    put(annotations, "changed_keys", changedKeys(alert));
    put(annotations, "unit", alert.getUnit());
    put(annotations, "reason", alert.getReason());
    put(annotations, "as_of", alert.getAsOf());
    if (!alert.getContributors().isEmpty()) {
      annotations.put(
          "contributors",
          alert.getContributors().stream()
              .map(part -> part.getName() + " " + Math.round(100 * part.getShare()) + "%")
              .collect(Collectors.joining(", ")));
    }
    // Alertmanager refuses an end before the start, which a broker's clock could give.
    return new Posting(labels, annotations, Collections.min(List.of(raised.at(), endsAt)), endsAt);
  }

  private static @Nullable String changedKeys(Alert alert) {
    return alert.getChangedKeys() == null ? null : String.join(", ", alert.getChangedKeys());
  }

  private static void put(Map<String, String> pairs, String name, @Nullable Object value) {
    if (value != null) {
      pairs.put(name, value.toString());
    }
  }
}
