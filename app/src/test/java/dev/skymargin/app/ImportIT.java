package dev.skymargin.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import dev.skymargin.app.cli.Call;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.TopicReader;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.engine.replay.RecordWriter;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.signing.SigningKey;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Checkpoint;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Tick;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Signed records move from one monitor to another, whose one partition has other sites. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ImportIT {
  @TempDir static Path folder;

  /** All that the target's webhook and Alertmanager were sent. */
  private static final Queue<String> PAGES = new ConcurrentLinkedQueue<>();

  private static final List<Object> OPTIONS = new ArrayList<>();
  private static HttpServer pager;
  private static Room target;
  private static List<String> client;
  private static Path targetKey;

  @BeforeAll
  static void start() throws IOException {
    pager = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    pager.createContext(
        "/",
        exchange -> {
          PAGES.add(
              exchange.getRequestURI()
                  + new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          exchange.sendResponseHeaders(200, -1);
          exchange.close();
        });
    pager.start();
    String url = "http://127.0.0.1:" + pager.getAddress().getPort();
    Addresses addresses = new Addresses();
    OPTIONS.addAll(addresses.asEmbedded());
    OPTIONS.addAll(List.of("--partitions", 1, "--webhook", url + "/hook", "--alertmanager", url));
    target = new Room(Files.createDirectory(folder.resolve("target")), addresses, OPTIONS);
    client = addresses.asClient();
    targetKey = publicKey(target, "target.pem");
    target.addAirport("here", "Here", "school");
  }

  @AfterAll
  static void stop() {
    target.close();
    pager.stop(0);
  }

  @Test
  @Order(1)
  void aLiveSiteMovesWithItsAlertsAnswersAndSignaturesAndPagesOnlyForWhatIsNew() throws Exception {
    Path record = folder.resolve("moved.avro");
    Path laptopKey;
    JsonNode open;
    List<String> alertIds;
    Addresses addresses = new Addresses();
    try (Room laptop = new Room(folder, addresses, addresses.asEmbedded())) {
      laptopKey = publicKey(laptop, "laptop.pem");
      laptop.addAirport("moved", "Moved", "school");
      laptop.breach("moved");
      laptop.monitor().until(() -> openAlerts(laptop).toString().contains("BREACH"));
      laptop.api.post(
          "/api/alerts/" + alertIds(laptop).get(0) + "/acknowledge",
          Map.of("operator", "desk 1", "reason", "seen"),
          Room.AUTHORISED);
      open = openAlerts(laptop);
      alertIds = alertIds(laptop);
      Call.ok("export", "moved", record, addresses.asClient());
    }
    assertThat(open.toString()).contains("desk 1");
    assertThat(Files.getPosixFilePermissions(folder.resolve("data/signing-key.pem")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));

    Call.of("import", record, "--trust", targetKey, client).assertError(1, "UNTRUSTED");
    assertThat(Call.ok("import", record, "--trust", laptopKey, client).err())
        .contains("movements stands at BREACH");

    target.awaitStatus("moved", Status.BREACH);
    target.monitor().until(() -> openAlerts(target).equals(open));
    assertThat(alertIds(target)).isEqualTo(alertIds);
    assertThat(target.api.get("/api/sites/moved/map").status()).isEqualTo(200);
    assertBeginsWith(export("moved"), record);

    // One partition is delivered in order, so nothing of the import can come after these.
    target.breach("here");
    for (String receiver : List.of("/hook", "/api/v2/alerts")) {
      target.monitor().until(() -> wasPaged(receiver, "\"here\"", "BREACH"));
    }
    assertThat(PAGES).noneMatch(page -> page.contains("\"moved\""));
    target.clear("moved");
    target.monitor().until(() -> wasPaged("/hook", "\"moved\"", "\"status\":\"OK\""));

    assertThat(verify("moved", targetKey).findValuesAsText("fingerprint")).hasSize(2);
    verify("moved", laptopKey, targetKey);
    Call onlyOld = Call.of("replay", "moved", "--verify", "--trust", laptopKey, client);
    assertThat(onlyOld.out()).contains("signs what follows", "Unsigned by a trusted key: the last");
    assertThat(onlyOld.exitCode()).isEqualTo(1);
  }

  @Test
  @Order(2)
  void aRecordOfTheFirstReleaseGoesOnUnderTheNewestRules() throws IOException {
    Path record = Project.RECORDS.resolve("airport.avro");
    List<Object> published = rows(record, Assessment.class);

    Call.ok("import", record, client);

    JsonNode now = Call.ok("status", "example-airport", "--format=json", client).json();
    assertThat(now)
        .isEqualTo(
            new ObjectMapper().readTree(AvroJson.compact(published.get(published.size() - 1))));
    Call.ok("ingest", Project.example("airport"), client);
    JsonNode verified = verify("example-airport", targetKey);
    assertThat(verified.findValuesAsText("modelVersion"))
        .contains("2", String.valueOf(Rules.NEWEST.number()));
    assertThat(verified.path("signedOffset").asLong())
        .as("the end of the load is signed")
        .isGreaterThan(now.path("journalOffset").asLong() + 500);
    assertBeginsWith(export("example-airport"), record);
    assertRefused(record, "already exists");
    Call.ok("site", "remove", "example-airport", client);
    assertRefused(record, "was removed, but its journal still exists");
    assertRefused(export("here"), "already exists");
  }

  @Test
  @Order(3)
  void opensslAloneChecksACheckpointAsTheManualSays() throws Exception {
    Project.program("openssl");
    Files.copy(targetKey, folder.resolve("key.pem"));
    String checkpoint = Call.ok("checkpoint", "here", client).out();
    String commands =
        Files.readString(Project.ROOT.resolve("docs/audit.md"))
            .lines()
            .filter(line -> line.matches("(grep|sed) .*checkpoint.txt.*|openssl pkeyutl .*"))
            .collect(Collectors.joining("\n"));

    for (String text : List.of(checkpoint, checkpoint.replace("site here", "site there"))) {
      Files.writeString(folder.resolve("checkpoint.txt"), text);
      try (Child shell = new Child(folder, Map.of(), List.of("bash", "-ec", commands))) {
        assertThat(shell.exitCode()).as(shell::output).isEqualTo(text.equals(checkpoint) ? 0 : 1);
        assertThat(shell.output()).contains("Signature Verifi");
      }
    }
  }

  @Test
  @Order(4)
  void aKilledImportLeavesNothingAndACommittedOneOutlivesTheMonitor() throws Exception {
    Path record = longRecord();
    try (Cluster cluster = target.addresses.connect();
        TopicReader journal = new TopicReader(cluster, Topics.JOURNAL).skipToEnd();
        Child killed = Child.skymargin(folder, "import", record, client)) {
      Set<String> sites = new HashSet<>();
      killed.until(
          () -> {
            journal.poll(entry -> sites.add(entry.key()));
            return sites.contains("long");
          });
    }
    target.clear("here");
    assertThat(Call.ok("site", "list", client).out()).doesNotContain("long");
    Call.of("export", "long", folder.resolve("none.avro"), client).assertError(1, "no site 'long'");

    try (Child retry = Child.skymargin(folder, "import", record, client)) {
      target
          .monitor()
          .until(
              () -> {
                assertThat(retry.output()).doesNotContain("skymargin: ");
                return target.api.get("/api/sites/long").status() == 200;
              });
      target.close();
    }
    OPTIONS.addAll(
        List.of(
            "--signing-key",
            Files.writeString(folder.resolve("new.key"), SigningKey.generate().pem())));
    target.start();
    target.awaitStatus("long", Status.BREACH);

    Path newKey = publicKey(target, "new.pem");
    Call.ok("site", "apply", Files.writeString(folder.resolve("long.yaml"), longSite(1e6)), client);
    target.awaitStatus("long", Status.OK);
    verify("long", newKey);
    assertBeginsWith(export("long"), record);
    assertThat(verify("here", newKey).findValuesAsText("fingerprint")).hasSize(2);
    assertThat(target.monitor().output()).contains("is now signed with");
  }

  /** Its offsets are far beyond the target's, and one entry could not be decoded. */
  private static Path longRecord() throws IOException {
    Instant start = Instant.parse("2026-03-01T00:00:00Z");
    List<SpecificRecord> bodies =
        Sites.parse(SiteSource.of("site.yaml", longSite(10))).firstJournalBodies();
    for (int i = 0; i < 20_000; i++) {
      bodies.add(
          Movement.newBuilder()
              .setTime(start.plusSeconds(i))
              .setOperation(Operation.landing)
              .setAirport("XLNG")
              .setRunway("27")
              .setType("A320")
              .setId("m" + i)
              .build());
    }
    bodies.add(new Tick());
    long firstOffset = 5_000_000;
    ByteBuffer garbage = ByteBuffer.wrap(new byte[] {0, 0, 0, 0, 1, 7});
    Path file = folder.resolve("long-source.avro");
    try (RecordWriter record = new RecordWriter(Files.newOutputStream(file), "long", start, 1)) {
      List<Alert> alerts = new ArrayList<>();
      SiteMonitor monitor =
          new SiteMonitor(
              "long",
              new MemoryStore(),
              Sites::parse,
              new SiteMonitor.Output() {
                @Override
                public void assessment(Assessment assessment) {
                  record.add(assessment);
                }

                @Override
                public void alert(Alert alert) {
                  alerts.add(alert);
                }
              });
      List<JournalEntry> entries =
          bodies.stream().map(body -> Entries.of("long", start, body)).toList();
      monitor.skip(firstOffset - 1, garbage);
      IntStream.range(0, entries.size())
          .forEach(i -> monitor.apply(firstOffset + 2L * i, entries.get(i)));
      alerts.forEach(record::add);
      record.addUnreadable(firstOffset - 1, garbage);
      IntStream.range(0, entries.size())
          .forEach(i -> record.add(firstOffset + 2L * i, entries.get(i)));
      record.seal();
    }
    return file;
  }

  private static String longSite(double mostMovements) {
    return """
    id: long
    kind: airport
    airport: XLNG
    clock: events
    windows: [1d]
    warmUp: 0
    runways: [{ends: [{name: 09, lat: 45, lon: 12}, {name: 27, lat: 45, lon: 12.03}]}]
    zones: []
    limits: {movements: %s}
    """
        .formatted(mostMovements);
  }

  private static void assertBeginsWith(Path continued, Path original) {
    for (Class<?> kind : List.of(Assessment.class, Alert.class, JournalLine.class)) {
      List<Object> before = rows(original, kind);
      assertThat(before).isNotEmpty();
      assertThat(rows(continued, kind).subList(0, before.size())).isEqualTo(before);
    }
    assertThat(checkpoints(continued)).containsAll(checkpoints(original));
  }

  private static List<Object> rows(Path file, Class<?> kind) {
    List<Object> rows = new ArrayList<>();
    new RecordFile(file, "record")
        .forEach(
            kind,
            row -> {
              if (row instanceof JournalLine line) {
                line.setCheckpoints(null);
              }
              rows.add(row);
            });
    return rows;
  }

  private static List<Checkpoint> checkpoints(Path file) {
    List<Checkpoint> all = new ArrayList<>();
    new RecordFile(file, "record")
        .forEach(JournalLine.class, line -> all.addAll(RecordFile.checkpoints(line)));
    return all;
  }

  private static void assertRefused(Path record, String why) {
    Call call = Call.of("import", record, client);
    assertThat(call.err()).contains(why);
    assertThat(call.exitCode()).isEqualTo(1);
  }

  private static JsonNode verify(String site, Path... keys) {
    List<String> trust = Stream.of(keys).map(key -> "--trust=" + key).toList();
    JsonNode result = Call.ok("replay", site, "--verify", "--format=json", trust, client).json();
    assertThat(result.path("trusted").asBoolean()).isTrue();
    return result;
  }

  private static Path export(String site) {
    Path file = folder.resolve(site + "-target.avro");
    Call.ok("export", site, file, client);
    return file;
  }

  private static Path publicKey(Room room, String name) throws IOException {
    return Files.writeString(folder.resolve(name), room.api.get("/api/signing-key").text());
  }

  private static JsonNode openAlerts(Room room) {
    return room.api.json("/api/alerts/open?site=moved");
  }

  /** Latest first. */
  private static List<String> alertIds(Room room) {
    return room.api.json("/api/alerts?site=moved").findValuesAsText("id");
  }

  private static boolean wasPaged(String... parts) {
    return PAGES.stream().anyMatch(page -> Stream.of(parts).allMatch(page::contains));
  }
}
