package dev.skymargin.app.server.http;

import dev.skymargin.app.server.feeds.FeedState;
import dev.skymargin.connectors.alerts.Courier;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The state of this copy, for a screen.
 *
 * @param alertsRevision differs whenever a list of alerts does
 */
record StatusReply(
    Instant now,
    boolean ready,
    boolean inTouch,
    @Nullable String problem,
    @Nullable Long lagRecords,
    @Nullable Long lagSeconds,
    long passedOver,
    String alertsRevision,
    List<Courier.Progress> receivers,
    List<FeedState> feeds,
    boolean tokenRequired,
    List<String> securityWarnings,
    @Nullable String diskWarning,
    HttpSettings.@Nullable Tiles tiles) {

  static StatusReply of(Backend backend, HttpSettings settings, Instant now) {
    Health health = backend.health().get();
    Map<String, Long> lag = health.lagByTopic();
    return new StatusReply(
        now,
        health.problem() == null,
        health.inTouch(),
        health.problem(),
        lag == null ? null : lag.values().stream().mapToLong(Long::longValue).sum(),
        health.lagSeconds(),
        health.passedOver(),
        backend.board().alerts().revision(now),
        health.receivers(),
        health.feeds(),
        settings.token() != null,
        settings.warnings(now),
        health.disk().warning(),
        settings.tiles());
  }
}
