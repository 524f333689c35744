package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.cli.Call;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.InputProducer;
import dev.skymargin.app.kafka.KafkaLoad;
import dev.skymargin.app.kafka.TopicReader;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.offline.OfflineRun;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Encounter;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Reject;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Topics;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.awaitility.Awaitility;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Assertions;

/**
 * Simulated movements at several airports, in waves that take each through WARNING and BREACH and
 * back. Every status lasts many steps, so the alerts do not depend on where ticks fall. A wave
 * takes a week, so that its trough is usual for those weekdays, and raises no doubt.
 */
public final class Waves implements AutoCloseable {
  public static final List<String> SITES = List.of("wave-a", "wave-b", "wave-c", "wave-d");

  private static final Instant START = Instant.parse("2001-01-01T00:00:00Z");
  private static final int BUSY = 288;
  private static final int CYCLE = BUSY + 5 * 36;

  private final Addresses addresses;
  private final Cluster cluster;
  private final TopicReader latest;
  private final Map<String, Instant> siteTimes = new HashMap<>();
  private final AtomicBoolean stopping = new AtomicBoolean();
  private final CompletableFuture<Integer> sent = new CompletableFuture<>();

  /**
   * Applies the sites to a running monitor, and sends 200 records a second until {@link
   * #assertUndisturbed}.
   */
  public Waves(Addresses addresses) {
    // On a busy machine, a few kills in a row keep the broker away for over half a minute.
    this(
        addresses,
        new Cluster(
            Map.of(
                "bootstrap.servers",
                addresses.broker(),
                "schema.registry.url",
                addresses.registry(),
                "max.block.ms",
                "180000",
                "delivery.timeout.ms",
                "180000")));
  }

  /** Sends and reads through {@code cluster}, and closes it. */
  public Waves(Addresses addresses, Cluster cluster) {
    this.addresses = addresses;
    this.cluster = cluster;
    SITES.forEach(id -> settledFigures(site(id)));
    settledFigures(Meetings.SITE);
    latest = new TopicReader(cluster, Topics.LATEST);
    InputProducer producer = new InputProducer(cluster);
    Thread feeder = new Thread(() -> feed(producer), "waves");
    feeder.setDaemon(true);
    feeder.start();
  }

  public static String yaml(String id) {
    return """
    id: %s
    kind: airport
    clock: events
    windows: [1d]
    warmUp: 1h
    airport: %s
    runways: [{ends: [{name: 09, lat: 45, lon: 12}, {name: 27, lat: 45, lon: 12.03}]}]
    points: [{name: school, lat: 45.01, lon: 12.1}]
    zones: []
    limits: {movements: 100}
    """
        .formatted(id, id);
  }

  /** Waits until every site has published after a time, and gives how long that took. */
  public Duration outputAfter(Instant time, Child monitor) {
    Set<String> waiting = new HashSet<>(SITES);
    monitor.until(
        () -> {
          // Traffic that has failed must not pass for a monitor that has stalled.
          sent.getNow(0);
          latest.poll(
              record -> {
                if (SITES.contains(record.key()) && isNewTraffic(record, time)) {
                  waiting.remove(record.key());
                }
              });
          return waiting.isEmpty();
        });
    return Duration.between(time, Instant.now());
  }

  /**
   * Ends the traffic, and holds the monitor's record against a run in memory that nothing
   * disturbed.
   */
  public void assertUndisturbed() throws Exception {
    stopping.set(true);
    int records = sent.get(Child.PATIENCE.toSeconds(), TimeUnit.SECONDS);
    for (String id : SITES) {
      List<Alert> expectedAlerts = new ArrayList<>();
      OfflineRun undisturbed = new OfflineRun(site(id), null, expectedAlerts::add);
      IntStream.range(0, records).forEach(i -> undisturbed.add(movement(id, i)));

      Assessment figures = settledFigures(site(id));
      assertThat(figures.getFigures())
          .isEqualTo(undisturbed.finish(0).getAssessment().getFigures());
      assertThat(expectedAlerts)
          .extracting(Alert::getStatus)
          .contains(Status.BREACH)
          .doesNotContain(Status.UNKNOWN)
          .endsWith(Status.OK);
      assertThat(changes(read(Topics.ALERTS, Alert.class, id)))
          .hasSizeGreaterThan(4)
          .isEqualTo(changes(expectedAlerts));
      assertThat(
              read(Topics.JOURNAL, JournalEntry.class, id).stream()
                  .filter(entry -> entry.getBody() instanceof Movement)
                  .count())
          .isEqualTo(records);
      assertThat(figures.getRejected()).isZero();
      assertThat(Call.ok("replay", id, "--verify", addresses.asClient()).out())
          .startsWith("VERIFIED");
    }
    assertEachLossIsToldOnce(records);
    assertThat(read(Topics.REJECTS, Reject.class, null)).isEmpty();
    System.out.println("Undisturbed after " + SITES.size() * records + " records");
  }

  @Override
  public void close() {
    sent.cancel(false);
    latest.close();
    cluster.close();
  }

  private void assertEachLossIsToldOnce(int steps) {
    OfflineRun undisturbed = new OfflineRun(Meetings.SITE, null);
    IntStream.range(0, steps).forEach(step -> Meetings.at(step).forEach(undisturbed::add));
    List<Figure> expected = undisturbed.finish(0).getAssessment().getFigures();
    // The last flight time is told once the feed has been quiet for a while.
    Awaitility.await()
        .atMost(Child.PATIENCE)
        .pollInSameThread()
        .pollInterval(Duration.ofSeconds(1))
        .untilAsserted(
            () -> assertThat(settledFigures(Meetings.SITE).getFigures()).isEqualTo(expected));
    List<Encounter> losses = read(Topics.SEPARATION_LOSSES, Encounter.class, null);
    assertThat(losses)
        .extracting(loss -> loss.getId() + " " + loss.getRevision())
        .doesNotHaveDuplicates();
    assertThat(losses).filteredOn(loss -> loss.getRevision() == 0).hasSize(steps / Meetings.STEPS);
  }

  /** A tick alone does not show that intake works. */
  private boolean isNewTraffic(ConsumerRecord<String, byte[]> record, Instant after) {
    Instant asOf = cluster.codec().read(Topics.LATEST, record.value(), Assessment.class).getAsOf();
    Instant before = asOf == null ? null : siteTimes.put(record.key(), asOf);
    return record.timestamp() > after.toEpochMilli() && before != null && asOf.isAfter(before);
  }

  private void feed(InputProducer producer) {
    try (producer) {
      int next = 0;
      // It ends with a whole cycle, where no figure is near a threshold.
      for (; !sent.isDone() && !(stopping.get() && next > 0 && next % CYCLE == 0); next++) {
        for (String id : SITES) {
          producer.send(movement(id, next));
        }
        Meetings.at(next).forEach(producer::send);
        Thread.sleep(stopping.get() ? 0 : 20);
      }
      producer.flush();
      sent.complete(next);
    } catch (InterruptedException | RuntimeException e) {
      sent.completeExceptionally(e);
    }
  }

  /** Two days with one movement in 10 minutes, then five with one in 40. */
  private static Movement movement(String id, int index) {
    int inCycle = index % CYCLE;
    long minutes =
        7L * 1440 * (index / CYCLE)
            + (inCycle < BUSY ? 10 * inCycle : 2 * 1440 + 40 * (inCycle - BUSY));
    return Movement.newBuilder()
        .setTime(START.plus(Duration.ofMinutes(minutes)))
        .setOperation(index % 2 == 0 ? Operation.landing : Operation.takeoff)
        .setAirport(id.toUpperCase(Locale.ROOT))
        .setRunway("27")
        .setCallsign("SIM" + index % 1000)
        .setType("A320")
        .build();
  }

  private static Site site(String id) {
    return Sites.parse(SiteSource.of(id, yaml(id)));
  }

  private Assessment settledFigures(Site site) {
    try (KafkaLoad load = new KafkaLoad(cluster, site, ProgressLine.unheard())) {
      return Assertions.assertTimeoutPreemptively(
          Child.PATIENCE, () -> load.begin().finish().getAssessment());
    }
  }

  private static List<String> changes(List<Alert> alerts) {
    return alerts.stream()
        .map(alert -> alert.getName() + " " + alert.getPrevious() + " " + alert.getStatus())
        .toList();
  }

  private <T extends SpecificRecord> List<T> read(
      String topic, Class<T> type, @Nullable String key) {
    List<T> records = new ArrayList<>();
    try (TopicReader reader = new TopicReader(cluster, topic)) {
      reader.readToEnd(
          record -> {
            if (key == null || key.equals(record.key())) {
              records.add(cluster.codec().read(topic, record.value(), type));
            }
          });
    }
    return records;
  }
}
