package dev.skymargin.app.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skymargin.app.Addresses;
import dev.skymargin.app.Child;
import dev.skymargin.app.Repeating;
import dev.skymargin.app.SimulatedReceiver;
import dev.skymargin.app.Waves;
import dev.skymargin.app.cli.Call;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.TopicReader;
import dev.skymargin.app.kafka.embedded.EmbeddedRegistry;
import dev.skymargin.schemas.Topics;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Three brokers and two copies under load. Each round kills a broker, the controller, and the copy
 * that has each feed. It runs only when it is named, and {@code -Dskymargin.rounds} makes it
 * longer.
 */
class ClusterSoak {
  private static final int ROUNDS = Integer.getInteger("skymargin.rounds", 1);
  private static final Instant DROPS_START = Instant.parse("2001-01-01T00:00:00Z");

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private final Deque<AutoCloseable> started = new ArrayDeque<>();
  private final List<Integer> ports = List.of(Addresses.freePort(), Addresses.freePort());
  private final Map<Integer, Child> copies = new HashMap<>();
  private final AtomicInteger droppedFiles = new AtomicInteger();
  private ThreeBrokers brokers;
  private Addresses addresses;
  private SimulatedReceiver receiver;
  private Waves waves;

  @AfterEach
  void stopAll() throws Exception {
    System.out.println("After a failure, all logs stay in " + folder);
    copies.keySet().forEach(port -> System.out.println(Child.get(port, "/api/status").body()));
    for (AutoCloseable part : started) {
      part.close();
    }
  }

  @Test
  void nothingIsLostOrDoubledTheFeedsMoveAndEverySiteVerifies() throws Exception {
    start();
    Repeating dropper = own(new Repeating("drops", Duration.ofSeconds(1), this::dropOneLanding));
    waves = own(new Waves(addresses, connect()));
    awaitFeedsShared();

    for (int round = 0; round < ROUNDS; round++) {
      int controller = brokers.controller();
      int busiest = controller % 3 + 1;
      int other = busiest % 3 + 1;
      killNode("a broker", brokers.leads(busiest) >= brokers.leads(other) ? busiest : other);
      killNode("the controller", brokers.controller());
      killCopyWith(0);
      killCopyWith(1);
    }

    dropper.close();
    waves.assertUndisturbed();
    copies.get(ports.get(0)).until(() -> landingsOfTheFolder() >= droppedFiles.get());
    assertThat(landingsOfTheFolder()).isEqualTo(droppedFiles.get());
    assertThat(Call.ok("replay", "drop", "--verify", addresses.asClient()).out())
        .contains("VERIFIED");
    assertThat(keys(Topics.SURVEILLANCE))
        .filteredOn(Set.copyOf(SimulatedReceiver.addresses(receiver.sent()))::contains)
        .isNotEmpty()
        .doesNotHaveDuplicates();
    System.out.printf(
        "The folder's %d landings all count once; %d were sent again%n",
        droppedFiles.get(),
        keys(Topics.MOVEMENTS).stream().filter("DROP"::equals).count() - droppedFiles.get());
  }

  private void start() throws Exception {
    brokers = own(new ThreeBrokers(folder));
    brokers.startAll();
    addresses = new Addresses(brokers.port(1), Addresses.freePort());
    own(new EmbeddedRegistry(folder.resolve("registry.json"), addresses.registryPort()));
    receiver = own(new SimulatedReceiver());
    Files.createDirectory(folder.resolve("drop"));
    Files.writeString(folder.resolve("site.yaml"), Waves.yaml("drop"));
    Files.writeString(
        folder.resolve("feeds.yaml"),
        """
        feeds:
          - {name: roof, type: sbs, host: 127.0.0.1, port: %d}
          - {name: logs, type: folder, folder: drop, site: site.yaml, quietSeconds: 1}
        """
            .formatted(receiver.port()));
    for (int port : ports) {
      startCopy(port);
    }
    brokers.awaitWhole();
  }

  private void killNode(String what, int node) throws Exception {
    long partitions = brokers.leads(node);
    int sentBefore = receiver.sent();
    System.out.println("Killing node " + node + " at " + Instant.now());
    brokers.kill(node);
    Duration output = waves.outputAfter(Instant.now(), copies.get(ports.get(0)));
    Instant restart = Instant.now();
    brokers.start(node);
    brokers.awaitWhole();
    report(
        "%s, leader of %d partitions: output after %s, all replicas in step %s after its restart"
            .formatted(
                what,
                partitions,
                seconds(output),
                seconds(Duration.between(restart, Instant.now()))));

    List<String> heard = SimulatedReceiver.addresses(receiver.sent());
    List<String> meanwhile = heard.subList(sentBefore, heard.size());
    copies
        .get(ports.get(0))
        .until(() -> keys(Topics.SURVEILLANCE).contains(heard.get(heard.size() - 1)));
    assertThat(keys(Topics.SURVEILLANCE)).as("the live feed loses nothing").containsAll(meanwhile);
  }

  private void killCopyWith(int feedIndex) throws Exception {
    int port = ports.get(feeds(ports.get(0)).path(feedIndex).path("here").asBoolean() ? 0 : 1);
    int otherPort = ports.get(1 - ports.indexOf(port));
    Child other = copies.get(otherPort);
    String feed = feeds(port).path(feedIndex).path("name").asText();
    copies.get(port).close();
    Instant killed = Instant.now();
    other.until(
        () ->
            feeds(otherPort)
                    .valueStream()
                    .filter(each -> each.path("here").asBoolean() && each.path("problem").isNull())
                    .count()
                == 2);
    Duration moved = Duration.between(killed, Instant.now());
    Duration output = waves.outputAfter(killed, other);
    report(
        "the copy with the feed %s: it moved after %s, output after %s"
            .formatted(feed, seconds(moved), seconds(output)));
    startCopy(port);
    awaitFeedsShared();
  }

  private void startCopy(int port) throws IOException {
    Child copy =
        own(
            Child.skymargin(
                folder,
                "run",
                "site.yaml",
                "--feeds",
                "feeds.yaml",
                "--verbose",
                "--data-dir",
                "copy-" + port,
                "--port",
                port,
                "--bootstrap-servers",
                brokers.bootstrapServers(),
                "--schema-registry",
                addresses.registry()));
    copies.put(port, copy.untilReady(port));
  }

  /** Each copy has one, and both read. */
  private void awaitFeedsShared() {
    for (int port : ports) {
      copies
          .get(port)
          .until(
              () ->
                  feeds(port)
                              .valueStream()
                              .filter(
                                  each ->
                                      each.path("here").asBoolean()
                                          && each.path("records").asLong() > 0)
                              .count()
                          == 1
                      && feeds(port).findValuesAsText("here").contains("false"));
    }
    waves.outputAfter(Instant.now(), copies.get(ports.get(0)));
  }

  private void dropOneLanding() {
    int index = droppedFiles.get();
    try {
      Path part =
          Files.writeString(
              folder.resolve("drop/.part"),
              "time,operation,runway\n" + DROPS_START.plusSeconds(index) + ",landing,27\n");
      Files.move(part, folder.resolve("drop/" + index + ".csv"));
      droppedFiles.incrementAndGet();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private int landingsOfTheFolder() throws IOException {
    return json(ports.get(0), "/api/sites/drop")
        .path("figures")
        .valueStream()
        .filter(figure -> figure.path("name").asText().equals("movements"))
        .mapToInt(figure -> figure.path("value").asInt())
        .max()
        .orElse(0);
  }

  /** A client that knows only one broker cannot start afresh while that one is dead. */
  private Cluster connect() {
    return new Cluster(
        Map.of(
            "bootstrap.servers",
            brokers.bootstrapServers(),
            "schema.registry.url",
            addresses.registry()));
  }

  private List<String> keys(String topic) {
    List<String> keys = new ArrayList<>();
    try (Cluster cluster = connect();
        TopicReader reader = new TopicReader(cluster, topic)) {
      // A load's markers have no key.
      reader.readToEnd(record -> Optional.ofNullable(record.key()).ifPresent(keys::add));
    }
    return keys;
  }

  private static JsonNode feeds(int port) throws IOException {
    return json(port, "/api/status").path("feeds");
  }

  private static JsonNode json(int port, String path) throws IOException {
    return new ObjectMapper().readTree(Child.get(port, path).body());
  }

  private static void report(String outcome) {
    System.out.printf(
        "Killed %s (load average %.1f)%n",
        outcome, ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage());
  }

  private static String seconds(Duration time) {
    return "%.1f s".formatted(time.toMillis() / 1000.0);
  }

  private <T extends AutoCloseable> T own(T part) {
    started.push(part);
    return part;
  }
}
