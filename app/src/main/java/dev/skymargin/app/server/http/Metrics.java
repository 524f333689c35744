package dev.skymargin.app.server.http;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.kafka.Freshness;
import dev.skymargin.app.output.Doubts;
import dev.skymargin.app.server.board.Board;
import dev.skymargin.app.server.feeds.FeedState;
import dev.skymargin.connectors.alerts.Courier;
import dev.skymargin.engine.alerts.OpenAlert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Status;
import io.javalin.http.Context;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One scrape for Prometheus. */
final class Metrics {
  private static final String PREFIX = "skymargin_";

  private final Map<String, GaugeSnapshot.Builder> gauges = new HashMap<>();
  private final Map<String, CounterSnapshot.Builder> counters = new HashMap<>();
  private final Instant now = Instant.now();

  static void serve(
      Context http,
      Backend backend,
      EventStream events,
      List<String> securityWarnings,
      long wrongTokens)
      throws IOException {
    Metrics metrics = new Metrics();
    metrics.gauge(
        "security_warnings",
        "Faults of the accounts file or the TLS certificate, which /api/status lists.",
        Labels.EMPTY,
        securityWarnings.size());
    metrics.counter(
        "wrong_tokens",
        "Requests whose token or sign-in the accounts refused.",
        Labels.EMPTY,
        wrongTokens);
    Health health = backend.health().get();
    metrics.addCopy(health, backend.board(), events);
    health.receivers().forEach(metrics::addReceiver);
    health.feeds().forEach(metrics::addFeed);
    Set<String> held =
        backend.board().holds().stream().map(Assessment::getSite).collect(Collectors.toSet());
    for (Assessment site : backend.board().assessments(metrics.now)) {
      metrics.gauge(
          "site_held",
          "1 while the monitor is behind with a site, or has set it aside. It then raises no"
              + " alert.",
          Labels.of("site", site.getSite()),
          held.contains(site.getSite()) ? 1 : 0);
      metrics.addSite(health.inTouch() ? site : Freshness.doubted(site, Health.OUT_OF_TOUCH));
      // A flat line would pass for a current one.
      if (health.inTouch()
          && !Freshness.isOutdated(site, metrics.now)
          && !held.contains(site.getSite())) {
        site.getFigures().forEach(figure -> metrics.addValue(site, figure));
        metrics.addDoubts(site);
      }
    }
    MetricSnapshots.Builder all = MetricSnapshots.builder();
    metrics.gauges.values().forEach(gauge -> all.metricSnapshot(gauge.build()));
    metrics.counters.values().forEach(counter -> all.metricSnapshot(counter.build()));
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    PrometheusTextFormatWriter.create().write(text, all.build());
    http.contentType(PrometheusTextFormatWriter.CONTENT_TYPE).result(text.toByteArray());
  }

  private void addCopy(Health health, Board board, EventStream events) {
    gauge(
        "ready",
        "1 while this copy processes records.",
        Labels.EMPTY,
        health.problem() == null ? 1 : 0);
    gauge(
        "in_touch",
        "1 while this copy's view of Kafka is current.",
        Labels.EMPTY,
        health.inTouch() ? 1 : 0);
    gauge(
        "disk_free_bytes",
        "Room on the disk of this copy's data directory.",
        Labels.EMPTY,
        (double) health.disk().freeBytes());
    gauge(
        "disk_nearly_full",
        "1 while that disk is nearly full.",
        Labels.EMPTY,
        health.disk().warning() == null ? 0 : 1);
    requireNonNullElse(health.lagByTopic(), Map.<String, Long>of())
        .forEach(
            (topic, lag) ->
                gauge(
                    "lag_records",
                    "About how many records wait for the monitor.",
                    Labels.of("topic", topic),
                    (double) lag));
    Long lagSeconds = health.lagSeconds();
    if (lagSeconds != null) {
      gauge(
          "lag_seconds",
          "How long the oldest record has waited for the monitor.",
          Labels.EMPTY,
          (double) lagSeconds);
    }
    counter(
        "passed_over_records",
        "Good records that no site claimed, at this copy.",
        Labels.EMPTY,
        health.passedOver());
    counter(
        "rejected_without_site_records",
        "Unusable records whose site is not known.",
        Labels.EMPTY,
        board.rejects().withoutSite());
    for (InputTopic input : InputTopic.all()) {
      counter(
          "undecodable_messages",
          "Messages on an input topic that could not be read as any site's.",
          Labels.of("topic", input.topic()),
          board.rejects().withoutSite(input.topic()));
    }
    gauge("event_stream_clients", "Clients of the event stream.", Labels.EMPTY, events.clients());
    counter(
        "event_stream_drops",
        "Clients that were dropped as too slow.",
        Labels.EMPTY,
        events.dropped());
    List<OpenAlert> open = board.alerts().open(now);
    gauge(
        "open_alerts",
        "Alerts that are not yet both cleared and acknowledged.",
        Labels.EMPTY,
        open.size());
    gauge(
        "unacknowledged_alerts",
        "Those of them that are neither acknowledged nor shelved.",
        Labels.EMPTY,
        (double)
            open.stream()
                .filter(each -> each.unacknowledged() != null && each.shelving() == null)
                .count());
  }

  private void addReceiver(Courier.Progress progress) {
    Labels receiver = Labels.of("receiver", progress.receiver());
    counter(
        "delivered_alerts",
        "Alerts that a receiver has taken from this copy.",
        receiver,
        progress.delivered());
    counter(
        "delivery_failures",
        "Attempts to reach a receiver that failed.",
        receiver,
        progress.failures());
    gauge(
        "undelivered_alerts",
        "Alerts that wait for a receiver.",
        receiver,
        (double) progress.waiting());
    gauge(
        "receiver_failing",
        "1 while the last attempt to reach a receiver has failed.",
        receiver,
        progress.failingSince() == null ? 0 : 1);
    counter(
        "refused_alerts",
        "Alerts that a receiver has refused for good.",
        receiver,
        progress.setAside());
    gauge(
        "set_aside_alerts",
        "Refused alerts that a receiver is still owed.",
        receiver,
        (double) progress.stillSetAside());
  }

  private void addFeed(FeedState state) {
    Labels feed = Labels.of("feed", state.name(), "type", state.type());
    gauge("feed_up", "1 while a feed reaches its source.", feed, state.problem() == null ? 1 : 0);
    gauge("feed_here", "1 while it is this copy that runs a feed.", feed, state.here() ? 1 : 0);
    gauge(
        "feed_record_age_seconds",
        "Time since a feed's last record. Infinite before the first.",
        feed,
        age(state.lastRecordAt()));
    counter("feed_records", "Records that a feed has passed on.", feed, state.records());
    counter("feed_skipped_messages", "Sound messages with no new position.", feed, state.skipped());
    counter(
        "feed_undecodable_messages",
        "Messages, rows and files that could not be read.",
        feed,
        state.undecodable());
    counter(
        "feed_dropped_records",
        "Records that came faster than Kafka took them.",
        feed,
        state.dropped());
    counter("feed_failures", "Connections and requests that failed.", feed, state.failures());
  }

  private void addSite(Assessment site) {
    Labels id = Labels.of("site", site.getSite());
    gauge(
        "site_info",
        "What a site is. Always 1.",
        id.merge(
            Labels.of(
                "kind",
                site.getKind(),
                "name",
                requireNonNullElse(site.getName(), ""),
                "clock",
                site.getClock())),
        1);
    status("site_status", "1 for the status that a site has.", id, site.getStatus());
    gauge(
        "data_age_seconds",
        "Time since a site's latest traffic. Infinite before the first.",
        id,
        age(site.getLastTrafficAt()));
    gauge(
        "assessment_age_seconds",
        "Time since a site's own time. Infinite before it has one.",
        id,
        age(site.getAsOf()));
    gauge(
        "feed_stale",
        "1 while a site's feed is silent, or its figures are out of date.",
        id,
        site.getStale() ? 1 : 0);
    counter("rejected_records", "A site's unusable records.", id, site.getRejected());
    counter(
        "too_old_records",
        "A site's records that were too old for every window.",
        id,
        site.getTooOld());
    for (Figure figure : site.getFigures()) {
      Double limit = figure.getLimit();
      Status status = figure.getStatus();
      if (limit != null && status != null) {
        gauge("figure_limit", "A figure's limit.", labels(site, figure), limit);
        status(
            "figure_status", "1 for the status that a figure has.", labels(site, figure), status);
      }
    }
  }

  private void addValue(Assessment site, Figure figure) {
    Double value = figure.getValue();
    if (value != null) {
      gauge(
          "figure",
          "A figure or a term, in its own unit. Absent while it is not known.",
          labels(site, figure),
          value);
    }
    if (value != null && figure.getLimit() != null && site.getDoubts() != null) {
      gauge(
          "figure_bound",
          "A figure with the doubted traffic put back. Infinite where it has no bound.",
          labels(site, figure),
          requireNonNullElse(figure.getBound(), Double.POSITIVE_INFINITY));
    }
  }

  private void addDoubts(Assessment site) {
    Labels id = Labels.of("site", site.getSite());
    gauge(
        "missing_traffic_now",
        "1 while a live site has far less traffic than it usually has at this time.",
        id,
        Doubts.isMissingTrafficNow(site) ? 1 : 0);
    Doubts.all(site)
        .collect(
            Collectors.toMap(
                doubt -> List.of(doubt.getWindow(), doubt.getKind()),
                doubt -> requireNonNullElse(doubt.getAmount(), Double.POSITIVE_INFINITY),
                Double::sum))
        .forEach(
            (key, amount) ->
                gauge(
                    "doubted_amount",
                    "The traffic in doubt, in what the site counts. Infinite where that has"
                        + " no size.",
                    id.add("window", key.get(0)).add("kind", key.get(1)),
                    amount));
  }

  private void status(String name, String help, Labels labels, Status status) {
    for (Status each : Status.values()) {
      gauge(name, help, labels.add("status", each.name()), each == status ? 1 : 0);
    }
  }

  private void gauge(String name, String help, Labels labels, double value) {
    gauges
        .computeIfAbsent(name, absent -> GaugeSnapshot.builder().name(PREFIX + name).help(help))
        .dataPoint(
            GaugeSnapshot.GaugeDataPointSnapshot.builder().labels(labels).value(value).build());
  }

  private void counter(String name, String help, Labels labels, long value) {
    counters
        .computeIfAbsent(name, absent -> CounterSnapshot.builder().name(PREFIX + name).help(help))
        .dataPoint(
            CounterSnapshot.CounterDataPointSnapshot.builder()
                .labels(labels)
                .value((double) value)
                .build());
  }

  private double age(@Nullable Instant time) {
    return time == null
        ? Double.POSITIVE_INFINITY
        : Math.max(0, Duration.between(time, now).toMillis() / 1000.0);
  }

  private static Labels labels(Assessment site, Figure figure) {
    return Labels.of(
        "site",
        site.getSite(),
        "figure",
        figure.getName(),
        "subject",
        requireNonNullElse(figure.getSubject(), ""),
        "window",
        figure.getWindow());
  }
}
