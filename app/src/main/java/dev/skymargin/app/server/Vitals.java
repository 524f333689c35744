package dev.skymargin.app.server;

import dev.skymargin.app.DiskSpace;
import dev.skymargin.app.Repeating;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.Follower;
import dev.skymargin.app.kafka.MonitorGroup;
import dev.skymargin.app.server.board.Board;
import dev.skymargin.app.server.feeds.FeedState;
import dev.skymargin.app.server.feeds.FeedWorker;
import dev.skymargin.app.server.http.Health;
import dev.skymargin.connectors.alerts.Courier;
import dev.skymargin.schemas.Assessment;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Gathers how the parts of one copy fare, for HTTP and for the couriers. */
final class Vitals implements Courier.Watch, AutoCloseable {
  private static final Duration LAG_EVERY = Duration.ofSeconds(3);

  private final Board board;
  private final Follower view;
  private final StreamsRunner streams;
  private final Path dataDirectory;
  private final List<Courier> couriers = new CopyOnWriteArrayList<>();
  private final Lag lag = new Lag();
  private final Repeating lagReader;
  private volatile Supplier<List<FeedState>> feeds = List::of;
  private volatile @Nullable Map<String, Long> lagByTopic;
  private volatile @Nullable Long lagSeconds;

  Vitals(Cluster cluster, Board board, Follower view, StreamsRunner streams, Path dataDirectory) {
    this.dataDirectory = dataDirectory;
    this.board = board;
    this.view = view;
    this.streams = streams;
    lagReader = new Repeating("lag", LAG_EVERY, () -> readLag(new MonitorGroup(cluster)));
  }

  void add(Courier courier) {
    couriers.add(courier);
  }

  void add(FeedWorker worker) {
    feeds = worker::states;
  }

  Optional<String> whyNotReady() {
    return view.isCurrent() ? streams.whyNotProcessing() : Optional.of(Health.OUT_OF_TOUCH);
  }

  Health health() {
    boolean inTouch = view.isCurrent();
    return new Health(
        inTouch,
        whyNotReady().orElse(null),
        inTouch ? lagByTopic : null,
        inTouch ? lagSeconds : null,
        streams.passedOver(),
        couriers.stream().map(Courier::progress).toList(),
        feeds.get(),
        DiskSpace.of(dataDirectory));
  }

  /** A load that a restart has interrupted is not over. */
  @Override
  public boolean isCatchingUp(String site) {
    return whyNotReady().isPresent() || board.isCatchingUp(site, Instant.now());
  }

  @Override
  public boolean isHealthy() {
    return whyNotReady().isEmpty() && !board.hasOutdatedSite(Instant.now());
  }

  @Override
  public boolean isInTouch() {
    return view.isCurrent();
  }

  @Override
  public void close() {
    lagReader.close();
  }

  private void readLag(MonitorGroup group) {
    Optional<Map<TopicPartition, MonitorGroup.Place>> places = group.places();
    List<Assessment> holds = board.holds();
    lagByTopic = places.map(known -> Lag.recordsByTopic(known, holds)).orElse(null);
    Duration held = Lag.inBacklogs(holds, Instant.now());
    lagSeconds =
        places.map(known -> lag.see(known, System.nanoTime()).plus(held).toSeconds()).orElse(null);
  }
}
