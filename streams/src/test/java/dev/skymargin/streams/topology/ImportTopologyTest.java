package dev.skymargin.streams.topology;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.journal.JournalHash;
import dev.skymargin.engine.replay.Prose;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.signing.Checkpoints;
import dev.skymargin.engine.signing.PublishedHash;
import dev.skymargin.engine.signing.SigningKey;
import dev.skymargin.schemas.ActionKind;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Checkpoint;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.OperatorAction;
import dev.skymargin.schemas.Receipt;
import dev.skymargin.schemas.RulesRaised;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Tick;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.serde.RecordCodec;
import dev.skymargin.schemas.serde.SchemaRegistry;
import dev.skymargin.streams.topology.ImportPart.Kind;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the topology makes of an import's parts, and when it signs. */
class ImportTopologyTest {
  private static final String SITE =
      AIRPORT + EVENTS + "windows: [1d]\nwarmUp: 0\nlimits: {movements: 3}\n";

  private final List<Schema> schemas = new ArrayList<>();
  private final RecordCodec codec =
      new RecordCodec(
          new SchemaRegistry() {
            @Override
            public int register(String subject, Schema schema) {
              schemas.add(schema);
              return schemas.size();
            }

            @Override
            public Schema schema(int id) {
              return schemas.get(id - 1);
            }
          });
  private final SigningKey key = SigningKey.generate();
  private Driver source = new Driver(SITE);
  private TopologyTestDriver driver;
  private TestInputTopic<String, byte[]> journal;

  @BeforeEach
  void start(@TempDir Path state) {
    driver =
        new TopologyTestDriver(
            new MonitorTopology(codec, new Workers(Runnable::run, Heap::parse, key)).build(),
            StreamsSettings.of(Map.of("bootstrap.servers", "127.0.0.1:1"), state),
            hour(0));
    journal =
        driver.createInputTopic(Topics.JOURNAL, new StringSerializer(), new ByteArraySerializer());
    IntStream.range(0, 5).forEach(i -> source.send(landing(hour(i), "A" + i).build()));
    source.tick();
    source.act(hour(0), Driver.answer(source.alerts.get(0), ActionKind.ACKNOWLEDGE, null));
  }

  @AfterEach
  void stop() {
    driver.close();
  }

  @Test
  void nothingIsPublishedBeforeTheCommitAndAllOfTheRecordAfterIt() {
    stage("killed", source.journal.subList(0, 6));
    stage("retry", source.journal);
    assertThat(check("killed")).isFalse();
    assertThat(check("retry")).isTrue();
    letTimePass();
    assertThat(driver.producedTopicNames()).doesNotContainAnyElementsOf(outputs());

    mark("retry", Kind.COMMIT);
    letTimePass();

    assertThat(read(Topics.ASSESSMENTS, Assessment.class)).isEqualTo(source.assessments);
    assertThat(read(Topics.LATEST, Assessment.class)).containsExactly(last(source.assessments));
    assertThat(read(Topics.IMPORTED_ALERTS, Alert.class)).isNotEmpty().isEqualTo(source.alerts);
    assertThat(read(Topics.ALERTS, Alert.class)).isEmpty();
    assertThat(read(Topics.ACTIONS, OperatorAction.class)).hasSize(1);
    assertThat(read(Topics.CHECKPOINTS, Checkpoint.class))
        .singleElement()
        .returns(last(source.assessments).getJournalHash(), Checkpoint::getJournalHash);
  }

  @Test
  void anImportPublishesAndSignsTheRecordsOwnWords() {
    source.alerts.forEach(alert -> alert.setReason("as an earlier release put it"));
    source.assessments.forEach(each -> each.setWarnings(List.of("at " + each.getJournalOffset())));
    source.assessments.get(2).getFigures().get(1).setReason("in other words");
    PublishedHash signed = new PublishedHash();
    for (Assessment assessment : source.assessments) {
      source.alerts.stream()
          .filter(alert -> alert.getJournalOffset() == assessment.getJournalOffset())
          .forEach(signed::add);
      signed.add(assessment);
    }

    stage("one", source.journal);
    mark("one", Kind.COMMIT);
    letTimePass();

    assertThat(read(Topics.ASSESSMENTS, Assessment.class)).isEqualTo(source.assessments);
    assertThat(read(Topics.IMPORTED_ALERTS, Alert.class)).isEqualTo(source.alerts);
    assertThat(last(read(Topics.CHECKPOINTS, Checkpoint.class)).getPublishedHash())
        .isEqualTo(signed.hex());
    send(new Tick());
    assertThat(last(read(Topics.ASSESSMENTS, Assessment.class)).getWarnings()).isEmpty();
  }

  @Test
  void anImportOfOlderRulesKeepsWhatWasKeptOnlyForAWarning() {
    source = Driver.warnedAtMinutes(Rules.V3, 3, 6);

    stage("one", source.journal);
    mark("one", Kind.COMMIT);
    IntStream.range(0, 3).forEach(round -> letTimePass());

    assertThat(read(Topics.ASSESSMENTS, Assessment.class)).hasSize(5).isEqualTo(source.kept);
  }

  @Test
  void anImportThatEndsAfterAPeakKeepsThatPeakWhole() {
    source = new Driver(AIRPORT + "windows: [30d]\nwarmUp: 0\nlimits: {movements: 9000}\n");
    IntStream.range(0, 100)
        .forEach(i -> source.send(landing(hour(-1).plusSeconds(i), "A" + i).build()));
    source.tickAt(Driver.minute(1));
    source.send(landing(Driver.minute(1), "peak").build());
    Assessment peak = source.tickAt(Driver.minute(2));
    source.send(landing(Driver.minute(1), "peak").setCancelled(true).build());
    Assessment end = source.tickAt(Driver.minute(3));
    assertThat(source.kept).doesNotContain(peak, end);
    source.kept.add(end);

    stage("one", source.journal);
    mark("one", Kind.COMMIT);
    IntStream.range(0, 5).forEach(round -> letTimePass());

    assertThat(read(Topics.ASSESSMENTS, Assessment.class)).endsWith(peak, end);
  }

  @Test
  void aJournalThatCameWithoutItsWordsFailsTheCheck() {
    source.kept.clear();
    stage("one", source.journal);

    assertThat(check("one")).isFalse();
  }

  @Test
  void whatArrivesDuringTheReplayWaitsItsTurnAndIsNews() {
    stage("one", source.journal);
    mark("one", Kind.COMMIT);
    send(landing(hour(4), "A4").setCancelled(true).build());
    send(landing(hour(3), "A3").setCancelled(true).build());
    send(landing(hour(2), "A2").setCancelled(true).build());
    send(new Tick());
    letTimePass();

    List<Assessment> published = read(Topics.ASSESSMENTS, Assessment.class);
    assertThat(published.subList(0, source.assessments.size())).isEqualTo(source.assessments);
    assertThat(Driver.figure(last(published), "movements", "1d").getValue()).isEqualTo(2);
    assertThat(read(Topics.ALERTS, Alert.class))
        .anyMatch(alert -> alert.getPrevious() == Status.BREACH);
  }

  @Test
  void aSiteThatCameFirstIsNotTouchedByAnImport() {
    stage("late", source.journal);
    Driver.site(SITE).firstJournalBodies().forEach(this::send);
    assertThat(check("late")).isFalse();
    mark("late", Kind.COMMIT);
    letTimePass();
    send(new Tick());

    assertThat(read(Topics.IMPORTED_ALERTS, Alert.class)).isEmpty();
    assertThat(read(Topics.ASSESSMENTS, Assessment.class))
        .hasSize(2)
        .allMatch(assessment -> assessment.getLastTrafficAt() == null);
  }

  @Test
  void ofTwoImportsOnlyTheFirstToCommitCounts() {
    stage("one", source.journal);
    stage("other", source.journal);
    mark("other", Kind.COMMIT);
    mark("one", Kind.COMMIT);
    letTimePass();

    assertThat(read(Topics.ASSESSMENTS, Assessment.class)).isEqualTo(source.assessments);
  }

  @Test
  void aLaterReleasesRecordFailsTheCheckAndStopsNoOtherSite() {
    source.journal.add(Entries.of("test", hour(0), new RulesRaised(Rules.NEWEST.number() + 1)));
    last(source.kept).setJournalOffset(source.journal.size() - 1);
    stage("one", source.journal);

    assertThat(check("one")).isFalse();
  }

  @Test
  void aSiteIsSignedWhenItIsAppliedAndAgainWithinEachIdleHour() {
    Driver.site(SITE).firstJournalBodies().forEach(this::send);
    assertThat(read(Topics.CHECKPOINTS, Checkpoint.class)).hasSize(1);
    send(new Tick());
    assertThat(read(Topics.CHECKPOINTS, Checkpoint.class)).isEmpty();
    String lastHash = last(read(Topics.ASSESSMENTS, Assessment.class)).getJournalHash();

    for (int hours = 0; hours < 2; hours++) {
      IntStream.range(0, 60).forEach(minute -> driver.advanceWallClockTime(Duration.ofMinutes(1)));
      assertThat(read(Topics.CHECKPOINTS, Checkpoint.class))
          .singleElement()
          .matches(Checkpoints::isGenuine)
          .returns(key.publicKey(), Checkpoints::signer)
          .returns(lastHash, Checkpoint::getJournalHash);
    }
  }

  private void stage(String attempt, List<JournalEntry> entries) {
    for (int offset = 0; offset < entries.size(); offset++) {
      pipe(
          entries.get(offset),
          new ImportPart(attempt, Kind.ENTRY, offset, "", List.of(), proseAt(offset)).headers());
    }
  }

  private Prose proseAt(long offset) {
    return source.kept.stream()
        .filter(each -> each.getJournalOffset() == offset)
        .findFirst()
        .map(
            each ->
                Prose.of(
                    each,
                    source.alerts.stream()
                        .filter(alert -> alert.getJournalOffset() == offset)
                        .toList()))
        .orElse(null);
  }

  private boolean check(String attempt) {
    mark(attempt, Kind.CHECK);
    return last(read(Topics.RECEIPTS, Receipt.class)).getSiteKnown();
  }

  private void mark(String attempt, Kind kind) {
    JournalHash hash = new JournalHash();
    IntStream.range(0, source.journal.size()).forEach(at -> hash.add(at, source.journal.get(at)));
    pipe(
        Entries.of("test", hour(0), new Tick()),
        new ImportPart(attempt, kind, source.journal.size() - 1, hash.hex(), List.of(), null)
            .headers());
  }

  private void send(SpecificRecord body) {
    pipe(Entries.of("test", hour(0), body), new RecordHeaders());
  }

  private void pipe(JournalEntry entry, Headers headers) {
    journal.pipeInput(new TestRecord<>("test", codec.write(Topics.JOURNAL, entry), headers));
  }

  /** Each turn of an import applies at least one entry. */
  private void letTimePass() {
    IntStream.range(0, 30).forEach(turn -> driver.advanceWallClockTime(Duration.ofMillis(1)));
  }

  private static List<String> outputs() {
    return List.of(
        Topics.ASSESSMENTS,
        Topics.LATEST,
        Topics.ALERTS,
        Topics.IMPORTED_ALERTS,
        Topics.ACTIONS,
        Topics.CHECKPOINTS);
  }

  private static <T> T last(List<T> items) {
    return items.get(items.size() - 1);
  }

  private <T extends SpecificRecord> List<T> read(String topic, Class<T> type) {
    return driver
        .createOutputTopic(topic, new StringDeserializer(), new ByteArrayDeserializer())
        .readValuesToList()
        .stream()
        .map(value -> codec.read(topic, value, type))
        .toList();
  }
}
