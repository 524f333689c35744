package dev.skymargin.app.server.http;

import dev.skymargin.app.DiskSpace;
import dev.skymargin.app.server.feeds.FeedState;
import dev.skymargin.connectors.alerts.Courier;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How this copy of the monitor fares.
 *
 * @param inTouch false when its figures may be out of date
 * @param problem why it does not process records, or null
 * @param lagByTopic about how many records wait for any copy, or null if that is not known
 * @param lagSeconds how long the oldest of them has waited, at least
 * @param passedOver good records that no site claimed, since this copy started
 * @param disk that of its data directory
 */
public record Health(
    boolean inTouch,
    @Nullable String problem,
    @Nullable Map<String, Long> lagByTopic,
    @Nullable Long lagSeconds,
    long passedOver,
    List<Courier.Progress> receivers,
    List<FeedState> feeds,
    DiskSpace disk) {

  public static final String OUT_OF_TOUCH =
      "the monitor is not in touch with Kafka, so its figures may be out of date";
}
