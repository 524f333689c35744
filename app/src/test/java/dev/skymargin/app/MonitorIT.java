package dev.skymargin.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skymargin.app.cli.Call;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.TopicPlan;
import dev.skymargin.app.kafka.TopicReader;
import dev.skymargin.app.kafka.embedded.EmbeddedRegistry;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertCause;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.Reject;
import dev.skymargin.schemas.RulesRaised;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.serde.WireFormat;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testcontainers.kafka.KafkaContainer;

/**
 * The commands against one running monitor, on a broker in a container where an engine answers,
 * else on the embedded one.
 */
class MonitorIT {
  private static final Addresses ADDRESSES = new Addresses();
  private static final List<String> CLIENT = ADDRESSES.asClient();
  private static final int PORT = Addresses.freePort();
  private static final Deque<AutoCloseable> STARTED = new ArrayDeque<>();

  @TempDir static Path folder;

  @BeforeAll
  static void start() throws IOException {
    List<String> options = ADDRESSES.asEmbedded();
    if (Containers.engineAnswers()) {
      KafkaContainer kafka = Containers.broker(ADDRESSES.kafkaPort());
      STARTED.push(kafka);
      kafka.start();
      STARTED.push(new EmbeddedRegistry(folder.resolve("registry.json"), ADDRESSES.registryPort()));
      options = ADDRESSES.asClient();
    }
    Child monitor =
        Child.skymarginWith(
            Stream.concat(ClassArchive.javaOptions().stream(), Stream.of("-Xmx640m")).toList(),
            folder,
            "run",
            "--data-dir",
            "data",
            "--port",
            PORT,
            options);
    STARTED.push(monitor);
    monitor.untilReady(PORT);
  }

  @AfterAll
  static void stop() throws Exception {
    for (AutoCloseable part : STARTED) {
      part.close();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"airport", "corridor", "drones"})
  void ingestGivesTheFiguresOfAssessAndLoadingTwiceChangesNothing(String kind) throws IOException {
    JsonNode offline =
        Call.ok("assess", Project.example(kind), "--format=json").json().path("figures");

    assertThat(
            Call.ok("ingest", Project.example(kind), "--format=json", CLIENT)
                .json()
                .path("figures"))
        .isEqualTo(offline);
    Call again = Call.ok("ingest", Project.example(kind), "--format=json", CLIENT);
    assertThat(again.json().path("figures")).isEqualTo(offline);
    assertThat(again.err()).contains(" 0 used");
    assertThat(Call.ok("status", "example-" + kind, "--format=json", CLIENT).json().path("figures"))
        .isEqualTo(offline);
    await()
        .untilAsserted(
            () ->
                assertThat(
                        new ObjectMapper()
                            .readTree(Child.get(PORT, "/api/sites/example-" + kind).body())
                            .path("figures"))
                    .isEqualTo(offline));
  }

  @Test
  void aLoadReachesTheJournalInTheOrderOfTime() throws IOException {
    List<Path> example = Project.example("corridor");
    Path site =
        write(
            "ordered.yaml",
            Files.readString(example.get(0))
                .replace("example-corridor", "ordered")
                .replaceAll("(SORTA|IREMI|UL\\d+)", "X$1"));
    Path reports =
        write(
            "reports.csv",
            Files.readString(example.get(1)).replaceAll("(SORTA|IREMI|UL\\d+)", "X$1"));

    Call.ok(
        "ingest",
        site,
        write("deviations.csv", "time,callsign,route,deviation_nm\n2026-03-20,SIM1,XUL780,20\n"),
        reports,
        CLIENT);

    List<Long> lines = new ArrayList<>();
    try (Cluster cluster = ADDRESSES.connect();
        TopicReader journal = new TopicReader(cluster, Topics.JOURNAL)) {
      journal.readToEnd(
          record ->
              lines.add(
                  record.key().equals("ordered")
                      ? cluster
                          .codec()
                          .read(Topics.JOURNAL, record.value(), JournalEntry.class)
                          .getLine()
                      : null));
    }
    assertThat(lines.stream().filter(Objects::nonNull))
        .containsExactlyElementsOf(
            LongStream.concat(LongStream.rangeClosed(2, 505), LongStream.of(2)).boxed().toList());
  }

  @Test
  void badRowsAndBadBytesGoToRejectsAndTheRestCount() throws Exception {
    Path log =
        write(
            "bad.csv",
            "time,operation,runway\n2099-01-01,A,27\n2026-03-01,A,18\n2026-03-01,A,27\n");
    try (Cluster cluster = ADDRESSES.connect();
        Producer<String, byte[]> producer = cluster.producer(null);
        TopicReader reader = new TopicReader(cluster, Topics.REJECTS)) {
      producer.send(new ProducerRecord<>(Topics.MOVEMENTS, "BAD", "text".getBytes(UTF_8))).get();
      producer
          .send(new ProducerRecord<>(Topics.MOVEMENTS, "BAD", WireFormat.frame(4242, new byte[1])))
          .get();

      Call call = Call.ok("ingest", site("bad"), log, "--format=json", CLIENT);

      assertThat(call.json().path("rejected").asInt()).isEqualTo(2);
      assertThat(call.value("movements")).isEqualTo(1);
      List<Reject> rejects = new ArrayList<>();
      reader.readToEnd(
          record ->
              rejects.add(cluster.codec().read(Topics.REJECTS, record.value(), Reject.class)));
      assertThat(rejects)
          .extracting(Reject::getFile, Reject::getLine)
          .containsExactlyInAnyOrder(
              tuple(null, null), tuple(null, null), tuple("bad.csv", 2L), tuple("bad.csv", 3L));
      assertThat(rejects)
          .extracting(Reject::getReason)
          .anyMatch(reason -> reason.contains("schema id 4242"));
    }
  }

  @Test
  void oldTrafficOnALiveSiteSuggestsTheEventsClockWhichThenWorks() throws IOException {
    Path log = write("old.csv", "time,operation\n2020-03-01,A\n2020-03-02,D\n");
    Path live = write("live.yaml", Waves.yaml("old").replace("clock: events\n", ""));

    Call call = Call.ok("ingest", live, log, CLIENT);

    assertThat(call.out()).startsWith("UNKNOWN");
    assertThat(call.err()).contains("clock: events");
    assertThat(Call.ok("ingest", site("old"), log, "--format=json", CLIENT).value("movements"))
        .isEqualTo(2);
  }

  @Test
  void aSiteIsAppliedChangedWatchedAndRemoved() throws Exception {
    Call.ok(
        "ingest",
        site("cycle"),
        write(
            "counts.csv",
            "from,to,operation,count\n2026-03-01,2026-03-02,A,25\n2026-03-01,2026-03-02,D,25\n"),
        CLIENT);
    assertThat(Call.ok("site", "apply", site("cycle"), CLIENT).out()).contains("unchanged");
    assertThat(Call.ok("site", "list", CLIENT).out()).containsPattern("cycle +airport +events");
    try (Child watch = Child.skymargin(folder, "watch", "cycle", CLIENT)) {
      watch.until(() -> watch.output().contains("Watching"));

      Call.ok(
          "site", "apply", write("cycle.yaml", Waves.yaml("cycle").replace("100", "10")), CLIENT);

      assertThat(Call.of("status", "cycle", "--fail-on=breach", CLIENT).exitCode()).isEqualTo(3);
      watch.until(
          () ->
              watch.output().contains("BREACH   cycle  movements over 1d: 50 against 10 (was OK)"));
      Call.ok("site", "remove", "cycle", CLIENT);
      watch.until(
          () ->
              watch.output().contains("RETIRED")
                  && Child.get(PORT, "/api/sites/cycle").status() == 404);
    }
    Call.of("status", "cycle", CLIENT).assertError(1, "there is no site 'cycle'");
    Call.ok("replay", "cycle", "--verify", CLIENT);
  }

  @Test
  void aRecordIsVerifiedAndExportedWithoutAWriteToAnyTopic() throws Exception {
    Call.ok(
        "ingest",
        site("audit"),
        write("audit.csv", "from,to,operation,count\n2026-03-01,2026-03-02,A,150\n"),
        CLIENT);
    Path file = folder.resolve("audit.avro");
    long before = recordsOf("audit");

    Call live = Call.ok("replay", "audit", "--verify", "--format=json", CLIENT);
    Call export = Call.ok("export", "audit", file, CLIENT);

    assertThat(recordsOf("audit")).isEqualTo(before);
    assertThat(live.json().path("alerts").asInt()).isEqualTo(2);
    assertThat(export.out()).contains(live.json().path("lastHash").asText());
    assertThat(Call.ok("replay", "--from", file, "--verify", "--format=json").json())
        .isEqualTo(live.json());
    Call.of("export", "nowhere", file, CLIENT).assertError(1, "there is no site 'nowhere'");
    Call.ok("replay", "--from", file, "--verify");
  }

  @Test
  void aForgedAlertOnTheTopicFailsVerification() throws Exception {
    Call.ok(
        "ingest",
        site("forged"),
        write("forged.csv", "from,to,operation,count\n2026-03-01,2026-03-02,A,150\n"),
        CLIENT);
    try (Cluster cluster = ADDRESSES.connect();
        Producer<String, byte[]> producer = cluster.producer(null)) {
      Alert alert =
          Alert.newBuilder()
              .setId("x")
              .setSite("forged")
              .setCause(AlertCause.FIGURE)
              .setName("movements")
              .setPrevious(Status.BREACH)
              .setStatus(Status.OK)
              .setSiteVersion("")
              .setJournalOffset(0)
              .build();
      producer
          .send(
              new ProducerRecord<>(
                  Topics.ALERTS, "forged", cluster.codec().write(Topics.ALERTS, alert)))
          .get();
    }

    Call call = Call.of("replay", "forged", "--verify", CLIENT);

    assertThat(call.exitCode()).isEqualTo(1);
    assertThat(call.out())
        .contains(
            "OK alert on movements at offset 0: it was published, but the journal does not give"
                + " it");
  }

  @Test
  void aSecondMonitorOnTheSameDataOrPortIsRefused() {
    Call.of("run", "--data-dir", folder.resolve("data"), "--port", Addresses.freePort(), CLIENT)
        .assertError(1, "another Skymargin is running on");
    Call.of("run", "--data-dir", folder.resolve("second"), "--port", PORT, CLIENT)
        .assertError(1, PORT + ": the port is in use");
  }

  @Test
  void theRecordIsKeptForEverAndAChangeToThatIsWarnedOf() {
    try (Cluster cluster = ADDRESSES.connect()) {
      assertThat(TopicPlan.warnings(cluster)).isEmpty();

      cluster.await(
          cluster
              .admin()
              .incrementalAlterConfigs(
                  Map.of(
                      new ConfigResource(ConfigResource.Type.TOPIC, Topics.JOURNAL),
                      List.of(
                          new AlterConfigOp(
                              new ConfigEntry("retention.ms", null), AlterConfigOp.OpType.DELETE))))
              .all());

      await()
          .untilAsserted(
              () ->
                  assertThat(TopicPlan.warnings(cluster))
                      .singleElement()
                      .asString()
                      .contains("skymargin.journal has retention.ms=604800000"));
    }
  }

  private static long recordsOf(String siteId) throws InterruptedException {
    AtomicLong records = new AtomicLong();
    try (Cluster cluster = ADDRESSES.connect()) {
      // The tick after the last record may come after the load's end.
      Thread.sleep(2000);
      for (String topic : List.of(Topics.JOURNAL, Topics.ASSESSMENTS, Topics.ALERTS)) {
        try (TopicReader reader = new TopicReader(cluster, topic)) {
          reader.readToEnd(record -> records.addAndGet(siteId.equals(record.key()) ? 1 : 0));
        }
      }
    }
    return records.get();
  }

  @Test
  void aSiteThatWouldNotFitTheHeapIsRefusedAsItIsApplied() throws IOException {
    try (OutputStream map =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("vast.gz")))) {
      map.write(
          "{\"properties\": {\"people\": 5, \"cell_m\": 100}, \"geometry\": {\"type\": \"Point\", \"coordinates\": [12.05, 45]}}"
              .getBytes(UTF_8));
      map.write(" ".repeat(36 << 20).getBytes(UTF_8));
    }
    Path site = write("vast.yaml", Waves.yaml("vast") + "population: vast.gz\n");

    Call.of("site", "apply", site, CLIENT).assertError(1, "MB of the monitor's heap");
    assertThat(Call.ok("site", "list", CLIENT).out()).doesNotContain("vast");
  }

  @Test
  void aSiteWhoseJournalFailsIsUnknownWithTheReasonUntilItIsRemoved() throws Exception {
    Path log = write("broken.csv", "time,operation,runway\n2026-03-01,A,27\n");
    Call.ok("ingest", site("broken"), log, CLIENT);
    try (Cluster cluster = ADDRESSES.connect();
        Producer<String, byte[]> producer = cluster.producer(null)) {
      JournalEntry entry = Entries.of("broken", Instant.now(), new RulesRaised(99));
      producer
          .send(
              new ProducerRecord<>(
                  Topics.JOURNAL, "broken", cluster.codec().write(Topics.JOURNAL, entry)))
          .get();
    }

    Call.of("ingest", site("broken"), log, CLIENT).assertError(1, "has set this site aside");
    assertThat(Call.of("status", "broken", CLIENT).out()).contains("UNKNOWN", "later Skymargin");
    assertThat(Child.get(PORT, "/api/sites/broken").body()).contains("has set this site aside");
    assertThat(Child.get(PORT, "/metrics").body())
        .contains("site_held{site=\"broken\"} 1")
        .doesNotContainPattern("skymargin_figure\\{.*site=\"broken\"");
    assertThat(
            Waiting.until(
                () -> new Api(PORT).json("/api/status").path("lagSeconds").asInt() > 1,
                Child.PATIENCE))
        .isTrue();

    Call.ok("site", "remove", "broken", CLIENT);
    assertThat(Call.ok("ingest", site("broken"), log, "--format=json", CLIENT).value("movements"))
        .isEqualTo(1);
  }

  private static Path site(String id) throws IOException {
    return write(id + ".yaml", Waves.yaml(id));
  }

  private static Path write(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }
}
