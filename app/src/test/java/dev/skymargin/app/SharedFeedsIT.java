package dev.skymargin.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.TopicReader;
import dev.skymargin.app.kafka.embedded.EmbeddedBroker;
import dev.skymargin.app.kafka.embedded.EmbeddedRegistry;
import dev.skymargin.schemas.Topics;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two copies with one feeds file, on a broker that goes away for a while. */
class SharedFeedsIT {
  private static final int OUTAGE_POSITIONS = 400;

  @TempDir Path folder;
  private final Addresses addresses = new Addresses();
  private final Deque<AutoCloseable> started = new ArrayDeque<>();

  @AfterEach
  void stopAll() throws Exception {
    for (AutoCloseable part : started) {
      part.close();
    }
  }

  @Test
  void feedsOutliveABrokersRestartAndMoveWhenTheirCopyDies() throws Exception {
    EmbeddedBroker broker = own(new EmbeddedBroker(folder.resolve("kafka"), addresses.kafkaPort()));
    own(new EmbeddedRegistry(folder.resolve("registry.json"), addresses.registryPort()));
    Cluster cluster = own(addresses.connect());
    SimulatedReceiver receiver = own(new SimulatedReceiver());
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
    Path oldOffsets = asSentByTheFirstRelease(drop(0), cluster);
    int first = Addresses.freePort();
    int second = Addresses.freePort();

    Child one = run("one", first);
    drop(1);
    one.until(() -> keys(cluster, Topics.MOVEMENTS).size() == 1 && receiver.sent() > 0);
    assertThat(oldOffsets).doesNotExist();

    broker.close();
    int sentBefore = receiver.sent();
    one.until(() -> receiver.sent() > sentBefore + OUTAGE_POSITIONS);
    own(new EmbeddedBroker(folder.resolve("kafka"), addresses.kafkaPort()));
    one.untilReady(first)
        .until(() -> keys(cluster, Topics.SURVEILLANCE).size() > sentBefore + OUTAGE_POSITIONS);
    assertThat(keys(cluster, Topics.SURVEILLANCE))
        .as("no position is lost")
        .containsAll(SimulatedReceiver.addresses(sentBefore + OUTAGE_POSITIONS));
    assertThat(receiver.connections()).isOne();

    Child two = run("two", second);
    for (int port : List.of(first, second)) {
      two.until(
          () ->
              feeds(port).findValuesAsText("here").stream()
                      .sorted()
                      .toList()
                      .equals(List.of("false", "true"))
                  && isHeard(port));
    }
    boolean onFirst = feeds(first).at("/0/here").asBoolean();
    int lastPort = onFirst ? second : first;
    int connections = receiver.connections();
    (onFirst ? one : two).close();
    Child last = onFirst ? two : one;
    last.until(
        () ->
            feeds(lastPort).findValuesAsText("here").equals(List.of("true", "true"))
                && isHeard(lastPort));
    assertThat(receiver.connections()).isEqualTo(connections + 1);

    drop(2);
    last.until(() -> keys(cluster, Topics.MOVEMENTS).size() >= 2);
    last.stop();
    assertThat(keys(cluster, Topics.MOVEMENTS)).as("no file is sent again").hasSize(2);
    assertThat(last.output()).doesNotContain("Exception", "ERROR");
  }

  private Child run(String data, int port) throws IOException {
    return own(Child.skymargin(
            folder,
            "run",
            "site.yaml",
            "--data-dir",
            data,
            "--port",
            port,
            "--feeds",
            "feeds.yaml",
            addresses.asClient()))
        .untilReady(port);
  }

  private Path drop(int hour) throws IOException {
    return Files.writeString(
        folder.resolve("drop/" + hour + ".csv"),
        "time,operation,runway\n2001-01-01T0" + hour + ":00Z,landing,27\n");
  }

  /** Kafka Connect's standalone worker kept a serialised map of JSON to JSON. */
  private Path asSentByTheFirstRelease(Path file, Cluster cluster) throws IOException {
    Path offsets =
        Files.createDirectory(folder.resolve("one")).resolve("feeds-" + cluster.id() + ".offsets");
    String stamp = Files.getLastModifiedTime(file).toMillis() + "/" + Files.size(file);
    try (ObjectOutputStream out = new ObjectOutputStream(Files.newOutputStream(offsets))) {
      out.writeObject(
          new HashMap<>(
              Map.of(
                  ("[\"logs\",{\"file\":\"" + file.getFileName() + "\"}]").getBytes(UTF_8),
                  ("{\"stamp\":\"" + stamp + "\",\"sent\":1,\"whole\":true}").getBytes(UTF_8))));
    }
    return offsets;
  }

  private static JsonNode feeds(int port) throws IOException {
    return new ObjectMapper().readTree(Child.get(port, "/api/status").body()).path("feeds");
  }

  private static boolean isHeard(int port) throws IOException {
    JsonNode feeds = feeds(port);
    return feeds.at("/0/records").asLong() > 0
        && feeds.findValues("problem").stream().allMatch(JsonNode::isNull);
  }

  private static List<String> keys(Cluster cluster, String topic) {
    List<String> keys = new ArrayList<>();
    try (TopicReader reader = new TopicReader(cluster, topic)) {
      reader.readToEnd(record -> keys.add(record.key()));
    }
    return keys;
  }

  private <T extends AutoCloseable> T own(T part) {
    started.push(part);
    return part;
  }
}
