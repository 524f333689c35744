package dev.skymargin.app.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.skymargin.app.Addresses;
import dev.skymargin.app.Child;
import dev.skymargin.app.Project;
import dev.skymargin.app.Waves;
import dev.skymargin.app.cli.Call;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.embedded.EmbeddedBroker;
import dev.skymargin.app.kafka.embedded.EmbeddedRegistry;
import dev.skymargin.engine.signing.SigningKey;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.serde.AvroBytes;
import dev.skymargin.schemas.serde.WireFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.avro.Schema;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Real processes under load, killed at seeded moments. {@code -Dskymargin.kills=50} makes it a
 * soak.
 */
class FaultsIT {
  private static final int KILLS = Integer.getInteger("skymargin.kills", 3);
  private static final long SEED = Long.getLong("skymargin.seed", 1);

  private static final Duration OUTAGE = Duration.ofSeconds(5);

  @TempDir Path folder;

  private final Addresses addresses = new Addresses();
  private final int port = Addresses.freePort();
  private final Deque<AutoCloseable> started = new ArrayDeque<>();

  @AfterEach
  void stopAll() throws Exception {
    for (AutoCloseable part : started) {
      part.close();
    }
  }

  @Test
  void killingTheMonitorWithItsEmbeddedBrokerLosesNothing() throws Exception {
    killAgainAndAgain("embedded broker", addresses.asEmbedded());
  }

  @Test
  void killingTheMonitorOnAnOutsideBrokerLosesNothing() throws Exception {
    startBroker();
    startRegistry();
    killAgainAndAgain("outside broker", addresses.asClient());
  }

  @Test
  void twoCopiesShareTheSitesAndEitherAnswersForAnyAlsoAfterOneLostItsState() throws Exception {
    startBroker();
    startRegistry();
    int otherPort = Addresses.freePort();
    SigningKey key = SigningKey.generate();
    List<String> options = new ArrayList<>(addresses.asClient());
    options.add("--signing-key=" + Files.writeString(folder.resolve("shared.pem"), key.pem()));
    Child one = run("one", port, options).untilReady(port);
    Child other = run("other", otherPort, options).untilReady(otherPort);
    Waves waves = own(new Waves(addresses));
    other.until(() -> copiesWithAJournalPartition() == 2);
    waves.outputAfter(Instant.now(), other);

    one.close();
    System.out.println("The other copy took over in " + waves.outputAfter(Instant.now(), other));
    Utils.delete(folder.resolve("one/state").toFile());
    Child back = run("one", port, options).untilReady(port);
    back.until(() -> copiesWithAJournalPartition() == 2);
    for (String site : Waves.SITES) {
      back.until(
          () ->
              Child.get(port, "/api/sites/" + site).status() == 200
                  && Child.get(otherPort, "/api/sites/" + site).status() == 200);
    }
    other.close();
    waves.outputAfter(Instant.now(), back);

    waves.assertUndisturbed();
    Path trusted = Files.writeString(folder.resolve("key.pem"), key.publicKey().pem());
    assertThat(
            Call.ok("replay", Waves.SITES.get(0), "--trust", trusted, addresses.asClient()).out())
        .contains(key.publicKey().fingerprint() + ", trusted")
        .doesNotContain("not trusted");
  }

  @Test
  void recordsWaitWhileTheBrokerOrTheRegistryIsAway() throws Exception {
    EmbeddedBroker broker = startBroker();
    EmbeddedRegistry registry = startRegistry();
    Child monitor = run("data", port, addresses.asClient()).untilReady(port);
    Waves waves = own(new Waves(addresses));
    waves.outputAfter(Instant.now(), monitor);

    broker.close();
    monitor.until(
        () ->
            Child.get(port, "/api/sites/wave-a").status() == 503
                && Child.get(port, "/health/ready").status() == 503);
    Thread.sleep(OUTAGE.toMillis());
    startBroker();
    waves.outputAfter(Instant.now(), monitor);

    // Only a schema that the monitor has not met makes it ask the registry.
    Path site = Files.writeString(folder.resolve("late.yaml"), Waves.yaml("late"));
    Call.ok("site", "apply", site, addresses.asClient());
    try (Cluster cluster = addresses.connect();
        Producer<String, byte[]> producer = cluster.producer(null)) {
      Schema theirs =
          new Schema.Parser()
              .parse(
                  Movement.getClassSchema().toString().replace("One take-off", "Their take-off"));
      int id = cluster.registry().register("theirs", theirs);
      registry.close();
      Movement movement =
          Movement.newBuilder()
              .setTime(Instant.EPOCH)
              .setOperation(Operation.landing)
              .setAirport("LATE")
              .build();
      producer
          .send(
              new ProducerRecord<>(
                  Topics.MOVEMENTS, "LATE", WireFormat.frame(id, AvroBytes.encode(movement))))
          .get();
    }
    monitor.until(
        () -> Child.get(port, "/health/ready").body().contains("wait for the schema registry"));
    Thread.sleep(OUTAGE.toMillis());
    startRegistry();
    monitor.until(
        () -> Child.get(port, "/api/sites/late").body().contains("\"lastTrafficAt\":\"1970"));

    waves.assertUndisturbed();
  }

  @Test
  void aMonitorWhoseOffsetsHaveExpiredCountsNothingTwice() throws Exception {
    startBroker();
    startRegistry();
    Child monitor = run("data", port, addresses.asClient()).untilReady(port);
    double movements =
        Call.ok("ingest", Project.example("airport"), "--format=json", addresses.asClient())
            .value("movements");
    monitor.stop();
    try (Cluster cluster = addresses.connect()) {
      await()
          .atMost(Child.PATIENCE)
          .ignoreExceptions()
          .until(
              () ->
                  cluster.await(cluster.admin().deleteConsumerGroups(List.of("skymargin")).all())
                      == null);
    }

    run("data", port, addresses.asClient()).untilReady(port);

    assertThat(
            Call.ok("ingest", Project.example("airport"), "--format=json", addresses.asClient())
                .value("movements"))
        .isEqualTo(movements);
    Call.ok("replay", "example-airport", "--verify", addresses.asClient());
  }

  private void killAgainAndAgain(String setUp, List<String> options) throws Exception {
    Random random = new Random(SEED);
    Child monitor = run("data", port, options).untilReady(port);
    Waves waves = own(new Waves(addresses));
    List<Long> resumedMs = new ArrayList<>();
    boolean starting = false;
    for (int kill = 1; kill <= KILLS; kill++) {
      Thread.sleep(random.nextInt(starting ? 8000 : 3000));
      monitor.close();
      Instant restart = Instant.now();
      monitor = run("data", port, options);
      // Some kills fall into the recovery from the one before.
      starting = !starting && kill < KILLS && kill % 4 == 2;
      if (!starting) {
        resumedMs.add(waves.outputAfter(restart, monitor).toMillis());
      }
    }
    Collections.sort(resumedMs);
    System.out.println(
        KILLS
            + " kills, "
            + setUp
            + ", seed "
            + SEED
            + ": output resumed after "
            + resumedMs
            + " ms");

    waves.assertUndisturbed();
  }

  private long copiesWithAJournalPartition() {
    try (Cluster cluster = addresses.connect()) {
      return cluster
          .await(cluster.admin().describeConsumerGroups(List.of("skymargin")).all())
          .get("skymargin")
          .members()
          .stream()
          .filter(
              member ->
                  member.assignment().topicPartitions().stream()
                      .anyMatch(partition -> partition.topic().equals(Topics.JOURNAL)))
          .map(member -> member.clientId().replaceFirst("-StreamThread.*", ""))
          .distinct()
          .count();
    }
  }

  private Child run(String dataDirectory, int httpPort, List<String> options) throws IOException {
    return own(
        Child.skymargin(folder, "run", "--data-dir", dataDirectory, "--port", httpPort, options));
  }

  /** With Kafka's own defaults wherever the embedded set-up changes one to recover faster. */
  private EmbeddedBroker startBroker() {
    return own(
        new EmbeddedBroker(
            folder.resolve("kafka"),
            addresses.kafkaPort(),
            Map.of(
                "group.min.session.timeout.ms",
                "6000",
                "group.initial.rebalance.delay.ms",
                "3000",
                "transaction.abort.timed.out.transaction.cleanup.interval.ms",
                "10000")));
  }

  private EmbeddedRegistry startRegistry() {
    return own(new EmbeddedRegistry(folder.resolve("registry.json"), addresses.registryPort()));
  }

  private <T extends AutoCloseable> T own(T part) {
    started.push(part);
    return part;
  }
}
