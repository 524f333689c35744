package dev.skymargin.benchmarks;

import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.TopicPlan;
import dev.skymargin.app.kafka.embedded.EmbeddedBroker;
import dev.skymargin.app.kafka.embedded.EmbeddedRegistry;
import dev.skymargin.app.kafka.embedded.Loopback;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;

/**
 * A broker and a registry on loopback in this process, and the programs that are measured in
 * others.
 */
final class Rig implements AutoCloseable {
  static final Path ROOT = Path.of(System.getProperty("skymargin.root", "."));
  static final int PARTITIONS = 4;

  final Path folder = Files.createTempDirectory("skymargin-benchmark-");
  final Cluster cluster;
  final Producer<String, byte[]> producer;
  private final int kafkaPort = Loopback.freePort();
  private final EmbeddedBroker broker;
  private final int registryPort = Loopback.freePort();
  private final EmbeddedRegistry registry =
      new EmbeddedRegistry(folder.resolve("registry.json"), registryPort);
  private final List<Process> children = new ArrayList<>();
  private Path checkout = ROOT;

  Rig() throws IOException {
    this(Map.of());
  }

  Rig(Map<String, String> brokerSettings) throws IOException {
    broker = new EmbeddedBroker(folder.resolve("kafka"), kafkaPort, brokerSettings);
    cluster =
        new Cluster(
            Map.of("bootstrap.servers", address().get(1), "schema.registry.url", address().get(3)));
    TopicPlan.ensure(cluster, PARTITIONS);
    cluster.await(cluster.admin().createTopics(PassThrough.topics()).all());
    producer = cluster.producer(null);
  }

  List<String> address() {
    return List.of(
        "--bootstrap-servers",
        "127.0.0.1:" + kafkaPort,
        "--schema-registry",
        "http://127.0.0.1:" + registryPort);
  }

  /** Where benchmarks/run has built the release of a number. */
  static Path release(String number) throws IOException {
    String line =
        Files.readAllLines(ROOT.resolve(".ci/releases")).stream()
            .filter(each -> each.endsWith("# " + number))
            .findFirst()
            .orElseThrow();
    return ROOT.resolve("target/releases").resolve(line.substring(0, line.indexOf(' ')));
  }

  /** From now on, the commands are those of another checkout. */
  void use(Path other) {
    checkout = other;
  }

  /** Through the launcher, so with the JVM options that users get. */
  Process skymargin(Map<String, String> environment, Object... arguments) throws IOException {
    return start(
        environment,
        Stream.concat(
                Stream.of(checkout.resolve("skymargin").toAbsolutePath()),
                Stream.of(arguments)
                    .flatMap(
                        word ->
                            word instanceof List<?> several ? several.stream() : Stream.of(word)))
            .toList());
  }

  /** One of this module's programs, with the compiler that the launcher would give the command. */
  Process java(String command, Class<?> main, Object... arguments) throws IOException {
    boolean quick = command.equals("run") && Runtime.getRuntime().availableProcessors() <= 2;
    return start(
        Map.of(),
        Stream.concat(
                Stream.of(
                    Path.of(System.getProperty("java.home"), "bin", "java"),
                    "-XX:TieredStopAtLevel=" + (quick ? 1 : 4),
                    "-XX:+UseSerialGC",
                    "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
                    "-cp",
                    System.getProperty("java.class.path"),
                    main.getName()),
                Stream.of(arguments))
            .toList());
  }

  /** Returns once it processes records. */
  Process monitor(List<?> options) throws IOException, InterruptedException {
    return monitor(Map.of(), options);
  }

  Process monitor(Map<String, String> environment, List<?> options)
      throws IOException, InterruptedException {
    return monitor(Loopback.freePort(), environment, options);
  }

  Process monitor(int port, Map<String, String> environment, List<?> options)
      throws IOException, InterruptedException {
    Process monitor =
        skymargin(
            environment,
            "run",
            "--data-dir",
            folder.resolve("monitor-" + port),
            "--port",
            port,
            options);
    while (!isReady(port)) {
      if (monitor.waitFor(50, TimeUnit.MILLISECONDS)) {
        throw new IllegalStateException("the monitor has ended");
      }
    }
    return monitor;
  }

  /** Seconds until a command has ended well. */
  static double seconds(Process command) throws InterruptedException {
    long startNs = System.nanoTime();
    if (command.waitFor() != 0) {
      throw new IllegalStateException("a command failed");
    }
    return (System.nanoTime() - startNs) / 1e9;
  }

  static void stop(Process child) {
    child.destroy();
    child.onExit().join();
  }

  /** Waits until a group has taken all that each topic holds, in turn. */
  void drain(String group, String... topics) throws InterruptedException {
    for (String topic : topics) {
      Map<TopicPartition, ListOffsetsResult.ListOffsetsResultInfo> ends = ends(topic);
      while (!hasTaken(group, ends)) {
        Thread.sleep(25);
      }
    }
  }

  /** The markers of transactions count too. */
  long recordsOf(String topic) {
    return ends(topic).values().stream().mapToLong(end -> end.offset()).sum();
  }

  /** On the broker's disk, compressed. */
  long bytesOf(String topic) throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve("kafka"))) {
      return files
          .filter(file -> file.toString().matches(".*/" + topic + "-\\d+/\\d+\\.log"))
          .mapToLong(file -> file.toFile().length())
          .sum();
    }
  }

  @Override
  public void close() throws IOException {
    children.forEach(Rig::stop);
    producer.close();
    cluster.close();
    broker.close();
    registry.close();
    Utils.delete(folder.toFile());
  }

  private Map<TopicPartition, ListOffsetsResult.ListOffsetsResultInfo> ends(String topic) {
    Map<TopicPartition, OffsetSpec> latest =
        IntStream.range(0, PARTITIONS)
            .boxed()
            .collect(
                Collectors.toMap(
                    partition -> new TopicPartition(topic, partition),
                    partition -> OffsetSpec.latest()));
    return cluster.await(cluster.admin().listOffsets(latest).all());
  }

  private boolean hasTaken(
      String group, Map<TopicPartition, ListOffsetsResult.ListOffsetsResultInfo> ends) {
    Map<TopicPartition, OffsetAndMetadata> taken =
        cluster.await(
            cluster.admin().listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
    // The last few offsets may be the markers of transactions.
    return ends.entrySet().stream()
        .allMatch(
            end ->
                end.getValue().offset()
                        - Optional.ofNullable(taken.get(end.getKey()))
                            .map(OffsetAndMetadata::offset)
                            .orElse(0L)
                    <= 4);
  }

  private Process start(Map<String, String> environment, List<?> command) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command.stream().map(Object::toString).toList())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(
                ProcessBuilder.Redirect.appendTo(
                    ROOT.resolve("benchmarks/target/commands.log").toFile()));
    builder.environment().putAll(environment);
    Process child = builder.start();
    children.add(child);
    return child;
  }

  private static boolean isReady(int port) {
    try {
      return ((HttpURLConnection)
                  URI.create("http://127.0.0.1:" + port + "/health/ready")
                      .toURL()
                      .openConnection(Proxy.NO_PROXY))
              .getResponseCode()
          == 200;
    } catch (IOException notYet) {
      return false;
    }
  }
}
