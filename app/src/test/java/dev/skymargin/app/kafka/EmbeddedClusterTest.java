package dev.skymargin.app.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.Addresses;
import dev.skymargin.app.Waves;
import dev.skymargin.app.kafka.embedded.EmbeddedBroker;
import dev.skymargin.app.kafka.embedded.EmbeddedRegistry;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.Authorship;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Topics;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What outlives a power cut and a restart, on the embedded broker with no monitor. */
class EmbeddedClusterTest {
  private static final Authorship BY = Authors.user("an edit");

  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static EmbeddedRegistry registry;
  private static Cluster cluster;
  private static SiteCatalog catalog;

  private final List<String> notes = new ArrayList<>();

  @BeforeAll
  static void start() {
    Addresses addresses = new Addresses();
    broker = new EmbeddedBroker(folder.resolve("kafka"), addresses.kafkaPort());
    registry = new EmbeddedRegistry(folder.resolve("registry.json"), addresses.registryPort());
    cluster = addresses.connect();
    TopicPlan.ensure(cluster, 1);
    catalog = new SiteCatalog(cluster);
  }

  @AfterAll
  static void stop() {
    cluster.close();
    registry.close();
    broker.close();
  }

  @Test
  void whatIsAcknowledgedHasBeenForcedToDisk() throws IOException {
    Movement landing =
        Movement.newBuilder()
            .setTime(Instant.EPOCH)
            .setOperation(Operation.landing)
            .setAirport("XMPL")
            .build();
    Path events = folder.resolve("forces.jfr");

    try (Recording recording = new Recording();
        Submissions submissions = new Submissions(cluster)) {
      recording.enable("jdk.FileForce").withThreshold(Duration.ZERO);
      recording.start();
      catalog.apply(site("forced", 1), BY);
      submissions.send(InputTopic.of(landing), List.of(landing));
      recording.stop();
      recording.dump(events);
    }

    List<String> forced =
        RecordingFile.readAllEvents(events).stream()
            .map(event -> String.valueOf(event.getString("path")))
            .toList();
    assertThat(List.of(Topics.MOVEMENTS, Topics.JOURNAL, Topics.SITES, "__transaction_state"))
        .allMatch(
            topic ->
                forced.stream()
                    .anyMatch(file -> file.contains(topic + "-0") && file.endsWith(".log")));
  }

  @Test
  void aFileIsAppliedOnlyWhenItHasItselfChanged() {
    assertInForceAfterStart("one", site("a", 100), site("a", 100));
    catalog.apply(site("a", 50), BY);

    assertInForceAfterStart("one", site("a", 100), site("a", 50));
    assertThat(notes).singleElement().asString().contains("not applied", "edited");

    assertInForceAfterStart("one", site("a", 200), site("a", 200));
    assertInForceAfterStart("one", site("a", 100), site("a", 100));
    catalog.remove("a", BY);
    startCopy("one", site("a", 100));
    assertThat(catalog.list()).doesNotContainKey("a");
  }

  @Test
  void anotherCopyUndoesNoEditWithAFileThatIsNewsOnlyToIt() throws Exception {
    startCopy("early", site("b", 100));
    startCopy("late", site("b", 100));
    startCopy("early", site("b", 80));
    catalog.apply(site("b", 50), BY);

    // As a copy that was killed leaves one.
    try (Producer<String, byte[]> open = cluster.producer("open")) {
      open.initTransactions();
      open.beginTransaction();
      open.send(new ProducerRecord<>(Topics.JOURNAL, "other", new byte[1])).get();

      assertInForceAfterStart("late", site("b", 80), site("b", 50));
      assertInForceAfterStart("new or upgraded", site("b", 100), site("b", 50));
      open.commitTransaction();
    }
  }

  private void assertInForceAfterStart(String copy, Site file, Site expected) {
    startCopy(copy, file);
    assertThat(catalog.list().get(file.id()).getVersion()).isEqualTo(expected.version());
  }

  private void startCopy(String copy, Site file) {
    new StartingSites(cluster, folder.resolve(copy + ".json")).apply(List.of(file), notes::add);
  }

  private static Site site(String id, int limit) {
    return Sites.parse(
        SiteSource.of(id, Waves.yaml(id).replace("movements: 100", "movements: " + limit)));
  }
}
