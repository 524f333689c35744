package dev.skymargin.app.server;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.DiskSpace;
import dev.skymargin.app.Failure;
import dev.skymargin.app.Repeating;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.OrphanTransactions;
import dev.skymargin.app.kafka.SiteCatalog;
import dev.skymargin.app.kafka.StartingSites;
import dev.skymargin.app.kafka.Submissions;
import dev.skymargin.app.kafka.TopicPlan;
import dev.skymargin.app.kafka.embedded.DataDirectory;
import dev.skymargin.app.kafka.embedded.EmbeddedBroker;
import dev.skymargin.app.kafka.embedded.EmbeddedRegistry;
import dev.skymargin.app.kafka.embedded.Loopback;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.app.server.board.Board;
import dev.skymargin.app.server.board.SiteCache;
import dev.skymargin.app.server.feeds.FeedWorker;
import dev.skymargin.app.server.history.FigureHistory;
import dev.skymargin.app.server.history.HistoryKeeper;
import dev.skymargin.app.server.history.Pasts;
import dev.skymargin.app.server.http.Backend;
import dev.skymargin.app.server.http.Guide;
import dev.skymargin.app.server.http.HttpApi;
import dev.skymargin.connectors.alerts.Courier;
import dev.skymargin.connectors.alerts.Receiver;
import dev.skymargin.connectors.feeds.OpenSky;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.signing.SigningKey;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.serde.RestRegistry;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One running copy of Skymargin: the topology, the HTTP API and the couriers, with their own broker
 * and registry or another's.
 */
public final class Monitor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Monitor.class);
  private static final Duration HOUSEKEEPING = Duration.ofMinutes(10);

  private static final Duration STALLED = Duration.ofSeconds(30);

  private final MonitorSettings settings;
  private final Consumer<String> notes;

  /** Closed last to first. */
  private final Deque<AutoCloseable> parts = new ArrayDeque<>();

  private final CompletableFuture<@Nullable Throwable> ended = new CompletableFuture<>();
  private @Nullable Cluster cluster;
  private @Nullable Vitals vitals;
  private Instant lastReady = Instant.EPOCH;
  private boolean toldOfStall;
  private Instant toldOfDisk = Instant.EPOCH;
  private volatile Guide guide = Guide.NONE;

  /** {@code notes} takes what the operator should read. */
  public Monitor(MonitorSettings settings, Consumer<String> notes) {
    this.settings = settings;
    this.notes = notes;
  }

  /**
   * Starts all parts. The sites are applied first, so that no waiting record of theirs is passed
   * over.
   */
  public synchronized void start(List<Site> sites) {
    DiskSpace.require(settings.dataDirectory(), DiskSpace.TO_START_BYTES);
    DataDirectory data = own(new DataDirectory(settings.dataDirectory()));
    Loopback.requireFree(settings.http().host(), settings.http().port(), "--port or --host");
    SigningKey key = SigningKeyFile.of(settings, data, notes);
    Map<String, String> client = new HashMap<>(settings.client());
    MonitorSettings.Embedded embedded = settings.embedded();
    if (embedded != null) {
      startEmbedded(data, embedded);
      client.put(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG, embedded.bootstrapServers());
      client.put(RestRegistry.URL_CONFIG, embedded.registryUrl());
    }
    Cluster connected = own(new Cluster(client));
    cluster = connected;
    TopicPlan.ensure(connected, settings.partitions());
    TopicPlan.warnings(connected).forEach(warning -> notes.accept("Warning: " + warning));
    new StartingSites(connected, data.lastStart(connected.id())).apply(sites, notes);
    // A dead copy's sites wait for this time-out. 6 s is the least that a broker allows by default.
    int sessionTimeoutMs = embedded != null ? 3000 : 6000;
    Map<String, Integer> tuning =
        Map.of(
            ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
            sessionTimeoutMs,
            ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG,
            500);
    own(new ShadowKeeper(connected, data.state(connected.id())));
    StreamsRunner runner =
        own(new StreamsRunner(connected, tuning, data.state(connected.id()), key, ended::complete));
    Board board = new Board(connected.codec());
    Vitals watch =
        own(
            new Vitals(
                connected, board, own(board.follow(connected)), runner, settings.dataDirectory()));
    vitals = watch;
    own(board.rejects().follow(connected));
    // Before the topology starts, so that a new receiver takes none of its alerts for the past.
    for (Receiver receiver : settings.receivers()) {
      Map<String, Object> group = new HashMap<>(tuning);
      group.put(ConsumerConfig.GROUP_ID_CONFIG, receiver.group());
      watch.add(
          own(
              new Courier(
                  receiver,
                  connected.consumer(new StringDeserializer(), group),
                  connected.codec(),
                  watch)));
    }
    lastReady = Instant.now();
    runner.start();
    if (!settings.feeds().isEmpty()) {
      OpenSky.askFor(
          () ->
              board.listings().stream()
                  .map(SiteListing::getOutlook)
                  .filter(Objects::nonNull)
                  .toList());
      watch.add(
          own(
              new FeedWorker(
                  settings.feeds(),
                  connected,
                  client,
                  sessionTimeoutMs,
                  data.feedOffsets(connected.id()))));
    }
    HistoryKeeper history =
        own(new HistoryKeeper(connected, data.state(connected.id()), board::published));
    own(
        new HttpApi(
            settings.http(),
            new Backend(
                board,
                new SiteCache(new SiteCatalog(connected)::read),
                history.history(),
                own(
                    new Pasts(
                        connected,
                        data.state(connected.id()),
                        () ->
                            watch.whyNotReady().isEmpty()
                                ? heads(board, history.history())
                                : List.of())),
                history::isComplete,
                own(new Submissions(connected)),
                key.publicKey(),
                watch::health,
                () -> guide)));
    own(new Repeating("orphans", Duration.ofSeconds(1), () -> OrphanTransactions.abort(connected)));
  }

  /** Puts a guide on the dashboard. */
  public void show(Guide next) {
    guide = next;
  }

  public Cluster cluster() {
    return requireNonNull(cluster, "not started");
  }

  /** Returns true once it processes records, and false if it was closed first. */
  public boolean awaitReady() {
    while (whyNotReady().isPresent()) {
      if (endsWithin(Duration.ofMillis(50))) {
        return false;
      }
      tellOfStall();
    }
    return true;
  }

  /** Returns when it is closed. Until then it tells of what nothing else would show. */
  public void awaitEnd() {
    long told = 0;
    Instant housekeeping = Instant.now().plus(HOUSEKEEPING);
    while (!endsWithin(Duration.ofSeconds(1))) {
      tellOfStall();
      tellOfDisk();
      if (Instant.now().isBefore(housekeeping)) {
        continue;
      }
      housekeeping = Instant.now().plus(HOUSEKEEPING);
      TopicPlan.warnings(cluster()).forEach(warning -> notes.accept("Warning: " + warning));
      long passedOver = requireNonNull(vitals).health().passedOver();
      if (passedOver > told) {
        notes.accept(
            "Passed over "
                + Numbers.counted(passedOver - told, "record")
                + " that no site claims; "
                + Numbers.whole(passedOver)
                + " since the start.");
        told = passedOver;
      }
    }
  }

  /**
   * Waits for at most a given time, and says whether it has been closed.
   *
   * @throws Failure if it has failed, or its disk is full
   */
  public boolean endsWithin(Duration time) {
    Throwable error;
    try {
      error = ended.get(time.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException stillRunning) {
      DiskSpace.require(settings.dataDirectory(), DiskSpace.TO_GO_ON_BYTES);
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return true;
    } catch (ExecutionException e) {
      error = e;
    }
    if (error != null) {
      throw new Failure(
          "the monitor has stopped: " + Failure.rootMessage(error),
          "Its records are safe in Kafka. Start it again, with --verbose if this repeats.",
          error);
    }
    return true;
  }

  @Override
  public synchronized void close() {
    ended.complete(null);
    while (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } catch (Exception e) {
        LOG.warn("A part did not close cleanly: {}", Failure.rootMessage(e));
        LOG.debug("In detail", e);
      }
    }
  }

  /**
   * An import fills a site's history before the site has its first present. The board must be
   * current, or any site may lack one.
   */
  private static List<Pasts.Head> heads(Board board, FigureHistory history) {
    return board.listings().stream()
        .map(SiteListing::getSite)
        .map(
            site -> {
              Assessment latest = board.published(site);
              return latest == null
                  ? new Pasts.Head(site, history.journalOffset(site), true)
                  : new Pasts.Head(site, latest.getJournalOffset(), false);
            })
        .toList();
  }

  private Optional<String> whyNotReady() {
    return requireNonNull(vitals).whyNotReady();
  }

  /** A rebalance is routine, and one that does not end is not. */
  private void tellOfStall() {
    Optional<String> problem = whyNotReady();
    if (problem.isEmpty()) {
      if (toldOfStall) {
        notes.accept("Records are processed again.");
      }
      toldOfStall = false;
      lastReady = Instant.now();
    } else if (!toldOfStall && Instant.now().isAfter(lastReady.plus(STALLED))) {
      toldOfStall = true;
      notes.accept(
          "Warning: this copy has not been ready for "
              + STALLED.toSeconds()
              + " s: "
              + problem.get()
              + ".");
    }
  }

  private void tellOfDisk() {
    String warning = DiskSpace.of(settings.dataDirectory()).warning();
    if (warning != null && Instant.now().isAfter(toldOfDisk.plus(HOUSEKEEPING))) {
      toldOfDisk = Instant.now();
      notes.accept("Warning: " + warning + ".");
    }
  }

  private void startEmbedded(DataDirectory data, MonitorSettings.Embedded ports) {
    Loopback.requireFree(ports.kafkaPort(), "--kafka-port");
    Loopback.requireFree(ports.registryPort(), "--registry-port");
    if (Files.exists(data.broker().resolve(Topics.JOURNAL + "-0"))
        && !Files.exists(data.registry())) {
      // A new registry would give the old ids to other schemas.
      throw new Failure(
          data.registry() + " is missing",
          "Restore it from a backup: the stored records need its schemas.");
    }
    own(new EmbeddedRegistry(data.registry(), ports.registryPort()));
    own(new EmbeddedBroker(data.broker(), ports.kafkaPort()));
  }

  private <T extends AutoCloseable> T own(T part) {
    parts.push(part);
    return part;
  }
}
