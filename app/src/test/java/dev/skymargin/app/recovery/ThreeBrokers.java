package dev.skymargin.app.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.skymargin.app.Addresses;
import dev.skymargin.app.Child;
import dev.skymargin.app.Project;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.Uuid;

/**
 * Kafka as three processes on loopback, each a broker and a controller. Every partition has three
 * replicas, and a write needs two. All time-outs are Kafka's own.
 */
final class ThreeBrokers implements AutoCloseable {
  static final List<Integer> NODES = List.of(1, 2, 3);

  private final Path folder;
  private final Map<Integer, Integer> ports = freePorts();
  private final Map<Integer, Integer> controllerPorts = freePorts();
  private final Map<Integer, Child> running = new HashMap<>();
  private final Admin admin = Admin.create(Map.of("bootstrap.servers", bootstrapServers()));

  ThreeBrokers(Path folder) {
    this.folder = folder;
  }

  void startAll() throws IOException, InterruptedException {
    String clusterId = Uuid.randomUuid().toString();
    for (int node : NODES) {
      Files.writeString(settingsFile(node), settings(node));
      try (Child format =
          java(
              "kafka.tools.StorageTool",
              "format",
              "--cluster-id=" + clusterId,
              "--config",
              settingsFile(node))) {
        assertThat(format.exitCode()).as(format::output).isZero();
      }
    }
    for (int node : NODES) {
      start(node);
    }
    awaitWhole();
  }

  int port(int node) {
    return ports.get(node);
  }

  String bootstrapServers() {
    return NODES.stream().map(node -> "127.0.0.1:" + port(node)).collect(Collectors.joining(","));
  }

  int controller() throws Exception {
    return admin.describeMetadataQuorum().quorumInfo().get().leaderId();
  }

  /** How many partitions a node leads, of all topics. */
  long leads(int node) throws Exception {
    return partitions().filter(each -> each.leader() != null && each.leader().id() == node).count();
  }

  void start(int node) throws IOException {
    running.put(node, java("kafka.Kafka", settingsFile(node)));
  }

  void kill(int node) {
    running.remove(node).close();
  }

  /** Until all three are up, and every partition has three replicas in step. */
  void awaitWhole() {
    await()
        .atMost(Child.PATIENCE.multipliedBy(2))
        .pollInterval(Duration.ofSeconds(1))
        .ignoreExceptions()
        .until(
            () ->
                admin.describeCluster().nodes().get().size() == NODES.size()
                    && partitions().allMatch(each -> each.isr().size() == NODES.size()));
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
    running.values().forEach(Child::close);
  }

  private Stream<TopicPartitionInfo> partitions() throws Exception {
    return admin
        .describeTopics(admin.listTopics(new ListTopicsOptions().listInternal(true)).names().get())
        .allTopicNames()
        .get()
        .values()
        .stream()
        .flatMap(topic -> topic.partitions().stream());
  }

  private String settings(int node) {
    return """
    process.roles=broker,controller
    node.id=%d
    log.dirs=%s
    listeners=PLAINTEXT://127.0.0.1:%d,CONTROLLER://127.0.0.1:%d
    controller.listener.names=CONTROLLER
    controller.quorum.voters=%s
    default.replication.factor=3
    min.insync.replicas=2
    auto.create.topics.enable=false
    offsets.topic.num.partitions=6
    transaction.state.log.num.partitions=6
    log.cleaner.dedupe.buffer.size=16777216
    """
        .formatted(
            node,
            folder.resolve("broker-" + node),
            port(node),
            controllerPorts.get(node),
            NODES.stream()
                .map(each -> each + "@127.0.0.1:" + controllerPorts.get(each))
                .collect(Collectors.joining(",")));
  }

  private Path settingsFile(int node) {
    return folder.resolve("broker-" + node + ".properties");
  }

  private Child java(Object... command) throws IOException {
    return new Child(
        folder,
        Map.of(),
        Stream.concat(
                Stream.of(
                    Project.JAVA,
                    "-Xmx512m",
                    "-XX:TieredStopAtLevel=1",
                    "-XX:+UseSerialGC",
                    "-Djava.io.tmpdir=" + folder,
                    "-Dorg.slf4j.simpleLogger.defaultLogLevel=info",
                    "-cp",
                    Project.JAR),
                Stream.of(command))
            .toList());
  }

  private static Map<Integer, Integer> freePorts() {
    return NODES.stream().collect(Collectors.toMap(node -> node, node -> Addresses.freePort()));
  }
}
