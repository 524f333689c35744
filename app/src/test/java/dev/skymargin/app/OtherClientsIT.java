package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import dev.skymargin.app.cli.Call;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.embedded.EmbeddedBroker;
import dev.skymargin.app.kafka.embedded.EmbeddedRegistry;
import dev.skymargin.app.kafka.embedded.Loopback;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.serde.WireFormat;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Skymargin with programs that it does not share a line of code with. */
class OtherClientsIT {
  private static final String KAFKA_SECRET = "kafka-s3cret";
  private static final String REGISTRY_SECRET = "registry-s3cret";

  @TempDir Path folder;

  private final Addresses addresses = new Addresses();
  private final int port = Addresses.freePort();

  @Test
  void confluentsSerializerProducesMovementsAndReadsAlerts() throws Exception {
    Path modules = Project.peer("node/node_modules");
    try (Child monitor =
        Child.skymargin(folder, "run", nodeSite(), "--port", port, addresses.asEmbedded())) {
      monitor.untilReady(port);

      assertNodeSeesItsBreach(modules, addresses.registry());
    }
  }

  @Test
  void theMonitorRunsAgainstApicurio() throws Exception {
    Path modules = Project.peer("node/node_modules");
    Path jar = Project.peer("apicurio/apicurio-registry-app-2.3.1.Final-runner.jar");
    String url = addresses.registry() + "/apis/ccompat/v6";
    List<String> client =
        List.of("--bootstrap-servers", addresses.broker(), "--schema-registry", url);
    try (Child registry =
            new Child(
                folder,
                Map.of(),
                List.of(
                    Project.JAVA,
                    "-XX:TieredStopAtLevel=1",
                    "-Dquarkus.http.host=127.0.0.1",
                    "-Dquarkus.http.port=" + addresses.registryPort(),
                    "-jar",
                    jar));
        EmbeddedBroker broker =
            new EmbeddedBroker(folder.resolve("kafka"), addresses.kafkaPort())) {
      registry.until(
          () -> Child.get(addresses.registryPort(), "/apis/ccompat/v6/subjects").status() == 200);
      try (Child monitor = Child.skymargin(folder, "run", nodeSite(), "--port", port, client);
          Cluster cluster = addresses.connect();
          Producer<String, byte[]> producer = cluster.producer(null)) {
        monitor.untilReady(port);
        // An id that this registry does not know must be a reject, not a reason to wait.
        producer
            .send(
                new ProducerRecord<>(Topics.MOVEMENTS, "XMPL", WireFormat.frame(4242, new byte[1])))
            .get();
        // So must a GUID, of which it knows nothing at all.
        ProducerRecord<String, byte[]> byGuid =
            new ProducerRecord<>(Topics.MOVEMENTS, "XMPL", new byte[1]);
        byGuid.headers().add(WireFormat.ID_HEADER, HexFormat.of().parseHex("01".repeat(17)));
        producer.send(byGuid).get();

        assertThat(
                Call.ok("ingest", Project.example("airport"), "--format=json", client)
                    .json()
                    .path("figures"))
            .isEqualTo(
                Call.ok("assess", Project.example("airport"), "--format=json")
                    .json()
                    .path("figures"));
        assertNodeSeesItsBreach(modules, url);
        Call.ok("replay", "node", "--verify", client);
      }
    }
  }

  @Test
  void allWorksUnderSaslAndExactlyTheManualsAclsAndNoSecretIsLogged() throws Exception {
    String login =
        "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"monitor\""
            + " password=\"%s\"";
    String settings =
        "security.protocol=SASL_PLAINTEXT\nsasl.mechanism=PLAIN\nbasic.auth.user.info=monitor:"
            + REGISTRY_SECRET
            + "\nsasl.jaas.config=";
    Path good =
        Files.writeString(
            folder.resolve("good.properties"), settings + login.formatted(KAFKA_SECRET) + ";");
    Path wrong =
        Files.writeString(
            folder.resolve("wrong.properties"),
            settings + login.formatted(KAFKA_SECRET + "-not") + ";");
    Path malformed =
        Files.writeString(
            folder.resolve("malformed.properties"),
            settings + login.formatted("x") + " " + KAFKA_SECRET + ";");
    String adminLogin = login.replace("monitor", "admin").formatted("admin");
    Path drop = Files.createDirectory(folder.resolve("drop"));
    Path feeds =
        Files.writeString(
            folder.resolve("feeds.yaml"),
            "feeds: [{name: drop, type: folder, folder: drop, site: node.yaml}]");
    HttpServer pager = HttpServer.create(new InetSocketAddress(Loopback.HOST, 0), 0);
    pager.createContext(
        "/",
        http -> {
          http.sendResponseHeaders(204, -1);
          http.close();
        });
    pager.start();
    try (AutoCloseable stopped = () -> pager.stop(0);
        EmbeddedBroker broker =
            new EmbeddedBroker(
                folder.resolve("kafka"),
                addresses.kafkaPort(),
                Map.of(
                    "listener.security.protocol.map",
                    "CLIENTS:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                    "sasl.enabled.mechanisms",
                    "PLAIN",
                    "authorizer.class.name",
                    ListedRights.class.getName(),
                    "super.users",
                    "User:admin;User:ANONYMOUS",
                    "sasl.mechanism.inter.broker.protocol",
                    "PLAIN",
                    "listener.name.clients.plain.sasl.jaas.config",
                    adminLogin + " user_admin=\"admin\" user_monitor=\"" + KAFKA_SECRET + "\";"));
        EmbeddedRegistry registry =
            new EmbeddedRegistry(folder.resolve("registry.json"), addresses.registryPort());
        Admin admin = grantingTheManualsAcls(adminLogin);
        Child monitor =
            Child.skymargin(
                folder,
                "run",
                nodeSite(),
                "--feeds",
                feeds,
                "--webhook",
                "http://127.0.0.1:" + pager.getAddress().getPort() + "/",
                "--verbose",
                "--port",
                port,
                "--kafka-config",
                good,
                addresses.asClient())) {
      monitor.untilReady(port);

      Files.writeString(
          drop.resolve("day.csv"),
          "time,operation,airport,runway\n2026-03-01T06:00Z,landing,NODE,27\n");
      List<String> client =
          Stream.concat(addresses.asClient().stream(), Stream.of("--kafka-config=" + good))
              .toList();
      runEveryCommand(client);
      monitor.until(
          () -> Child.get(port, "/api/sites/node").body().contains("\"lastTrafficAt\":\"2026"));
      try (Child watch = Child.skymargin(folder, "watch", client)) {
        watch.until(() -> watch.output().contains("Watching for alerts"));
      }
      assertThat(ListedRights.DENIED).isEmpty();
      assertThat(monitor.output()).doesNotContain("retention is not checked");
      Call.of("status", "--kafka-config", wrong, addresses.asClient())
          .assertError(1, "refuses this client");
      assertThat(monitor.output())
          .contains("sasl.jaas.config = [hidden]")
          .doesNotContain(KAFKA_SECRET, REGISTRY_SECRET);
      for (Path config : List.of(wrong, malformed)) {
        try (Child status =
            Child.skymargin(
                folder, "status", "--verbose", "--kafka-config", config, addresses.asClient())) {
          assertThat(status.exitCode()).isEqualTo(1);
          assertThat(status.output()).doesNotContain(KAFKA_SECRET, REGISTRY_SECRET);
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {17, 25})
  void theCommittedRecordsVerifyBitForBitOnEachJava(int version) throws Exception {
    Optional<Path> java = javaOf(version);
    Project.require(
        java.isPresent(), "a Java " + version + " beside this one, or in JAVA_HOME_" + version);

    List<?> command =
        List.of(
            java.get(),
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            Verifying.class.getName(),
            Project.RECORDS);
    try (Child replay = new Child(folder, Map.of(), command)) {
      assertThat(replay.exitCode()).as(replay::output).isZero();
      assertThat(replay.output().lines())
          .filteredOn(line -> line.startsWith("VERIFIED"))
          .hasSize(6);
    }
  }

  /** All in one process, so that the optimising compiler has its turn too. */
  public static final class Verifying {
    public static void main(String[] folder) {
      for (String kind : List.of("airport", "corridor", "drone-region")) {
        for (String name : List.of(kind + "-model-2.avro", kind + ".avro")) {
          System.out.print(Call.ok("replay", "--verify", "--from", Path.of(folder[0], name)).out());
        }
      }
    }
  }

  private Admin grantingTheManualsAcls(String login) throws Exception {
    Admin admin =
        Admin.create(
            Map.of(
                "bootstrap.servers",
                addresses.broker(),
                "security.protocol",
                "SASL_PLAINTEXT",
                "sasl.mechanism",
                "PLAIN",
                "sasl.jaas.config",
                login + ";"));
    admin.createAcls(ListedRights.of("User:monitor")).all().get();
    return admin;
  }

  private void runEveryCommand(List<String> client) throws IOException {
    String id = "example-airport";
    Call.ok("site", "apply", Project.example("airport").get(0), client);
    Call.ok("ingest", Project.example("airport"), client);
    Call.ok("site", "list", client);
    Call.ok("status", client);
    Call.ok("replay", id, "--verify", client);
    Call.ok("checkpoint", id, client);
    Call.ok("export", id, folder.resolve("record.avro"), client);
    Call.ok("report", id, "--output", folder.resolve("report.html"), client);
    Call.ok("advise", id, client);
    Call.ok("project", id, client);
    Call.ok("import", Project.RECORDS.resolve("drone-region.avro"), client);
    Call.ok("site", "remove", id, client);
  }

  private static Optional<Path> javaOf(int version) throws IOException {
    String named = System.getenv("JAVA_HOME_" + version);
    try (Stream<Path> siblings = Files.list(Path.of(System.getProperty("java.home")).getParent())) {
      for (Path home : named != null ? List.of(Path.of(named)) : siblings.sorted().toList()) {
        if (Files.isReadable(home.resolve("release"))
            && Files.readString(home.resolve("release"))
                .matches("(?s).*JAVA_VERSION=\"" + version + "[.\"].*")) {
          return Optional.of(home.resolve("bin/java"));
        }
      }
    }
    return Optional.empty();
  }

  private Path nodeSite() throws IOException {
    return Files.writeString(folder.resolve("node.yaml"), Waves.yaml("node"));
  }

  private void assertNodeSeesItsBreach(Path modules, String registryUrl) throws Exception {
    try (Child node =
        new Child(
            folder,
            Map.of(
                "NODE_PATH", modules.toString(), "NODE_NO_WARNINGS", "1", "NO_PROXY", "127.0.0.1"),
            List.of(
                "node",
                Project.ROOT.resolve("app/src/test/node/client.js"),
                addresses.broker(),
                registryUrl,
                101))) {
      assertThat(node.exitCode()).as(node::output).isZero();
      JsonNode alert = new ObjectMapper().readTree(node.output());
      assertThat(alert.path("name").asText()).isEqualTo("movements");
      assertThat(alert.path("value").asDouble()).isEqualTo(101);
      assertThat(alert.path("limit").asDouble()).isEqualTo(100);
    }
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () ->
                assertThat(
                        new ObjectMapper()
                            .readTree(Child.get(port, "/api/sites/node").body())
                            .path("figures"))
                    .as("no landing has lost its runway")
                    .anyMatch(
                        figure ->
                            figure.path("subject").asText().equals("27/landing")
                                && figure.path("value").asInt() == 101));
  }
}
