package dev.skymargin.engine.replay;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.START;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.minute;
import static dev.skymargin.engine.replay.Verification.Outcome.ALTERED;
import static dev.skymargin.engine.replay.Verification.Outcome.MISMATCH;
import static dev.skymargin.engine.replay.Verification.Outcome.UNTRUSTED;
import static dev.skymargin.engine.replay.Verification.Outcome.VERIFIED;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.signing.Checkpoints;
import dev.skymargin.engine.signing.Notary;
import dev.skymargin.engine.signing.SigningKey;
import dev.skymargin.engine.signing.VerifyingKey;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Store;
import dev.skymargin.schemas.ActionKind;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Checkpoint;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.LoadMarker;
import dev.skymargin.schemas.LoadStage;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.SiteRemoved;
import dev.skymargin.schemas.Tick;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an auditor would try on a signed record. */
class SignedRecordTest {
  private static final String SITE =
      AIRPORT + EVENTS + "windows: [1d]\nwarmUp: 0\nlimits: {movements: 3}\n";
  private static final SigningKey OURS = SigningKey.generate();
  private static final SigningKey OTHER = SigningKey.generate();

  @TempDir Path folder;

  @Test
  void everyAlertIsSignedAtOnceAndAQuietEndIsCounted() throws IOException {
    Run run = breach(OURS, "A");
    int signed = run.checkpoints.size();
    run.send(new Tick(), Rejection.newBuilder().setCount(1L).build(), new Tick());

    Verification result = verify(run.export(), OURS);

    assertThat(run.alerts).isNotEmpty();
    assertThat(run.checkpoints)
        .hasSize(signed)
        .extracting(Checkpoint::getJournalOffset)
        .containsAll(run.alerts.stream().map(Alert::getJournalOffset).toList());
    assertThat(result.outcome()).isEqualTo(VERIFIED);
    assertThat(result.signatures().unsigned()).isEqualTo(new Signatures.Unsigned(3, 2, 0));
  }

  @Test
  void aSentenceThatWasChangedAfterItWasSignedIsCaught() throws IOException {
    Run assessment = breach(OURS, "A");
    assessment.assessments.get(2).setWarnings(List.of("all is well"));
    Run alert = breach(OURS, "A");
    alert.alerts.get(0).setReason("only a test");

    for (Run run : List.of(assessment, alert)) {
      assertFails(run.export(), ALTERED, "was signed for other assessments or alerts");
      assertThat(verify(run.export()).outcome()).isEqualTo(ALTERED);
    }
  }

  @Test
  void aRecordThatWasRewrittenAndSignedAgainIsNotVouchedFor() throws IOException {
    RecordFile rewritten = breach(OTHER, "B").export();

    assertThat(verify(rewritten).outcome()).isEqualTo(VERIFIED);
    assertFails(rewritten, UNTRUSTED, "no checkpoint is signed with a trusted key");
  }

  @Test
  void aRewrittenRecordCannotKeepTheCheckpoints() throws IOException {
    Run rewritten = breach(null, "B");
    rewritten.checkpoints.addAll(breach(OURS, "A").checkpoints);

    assertFails(rewritten.export(), ALTERED, "was signed for another journal");
    assertThat(verify(rewritten.export()).outcome()).isEqualTo(ALTERED);
  }

  @Test
  void norCanItPutOurKeysNameOnItsOwn() throws IOException {
    Run rewritten = breach(OTHER, "B");
    rewritten.checkpoints.forEach(each -> each.setKey(OURS.publicKey().base64()));
    assertFails(rewritten.export(), ALTERED, "false signature");

    rewritten.checkpoints.forEach(each -> each.setKey("no key"));
    assertFails(rewritten.export(), ALTERED, "false signature");
  }

  @Test
  void everyFieldOfACheckpointIsUnderItsSignature() {
    Checkpoint genuine = breach(OURS, "A").checkpoints.get(0);
    assertThat(Checkpoints.isGenuine(genuine)).isTrue();

    for (Schema.Field field : genuine.getSchema().getFields()) {
      Checkpoint changed = Checkpoint.newBuilder(genuine).build();
      Object value = changed.get(field.pos());
      changed.put(
          field.pos(),
          value instanceof Long number
              ? number + 1
              : value instanceof Instant time
                  ? time.plusMillis(1)
                  : value instanceof String text ? text + "0" : ByteBuffer.allocate(64));
      assertThat(Checkpoints.isGenuine(changed)).as(field.name()).isFalse();
    }
  }

  @Test
  void anotherSitesCheckpointDoesNotCount() throws IOException {
    Run run = breach(OURS, "A");
    run.checkpoints.replaceAll(
        each -> Checkpoints.sign(Checkpoint.newBuilder(each).setSite("other"), OURS));

    assertFails(run.export(), ALTERED, "is another site's");
  }

  @Test
  void withoutItsCheckpointsARecordStillReplaysButIsNotVouchedFor() throws IOException {
    Run run = breach(OURS, "A");
    run.checkpoints.clear();

    assertThat(verify(run.export()).outcome()).isEqualTo(VERIFIED);
    assertFails(run.export(), UNTRUSTED, "has no checkpoints");
    assertThat(verify(run.export(), OURS).signatures().unsigned())
        .isEqualTo(
            new Signatures.Unsigned(run.journal.size(), run.assessments.size(), run.alerts.size()));
  }

  @Test
  void anOldCheckpointDoesNotVouchForAnEndThatAMonitorWouldHaveSigned() throws IOException {
    List<Consumer<Run>> ends =
        List.of(
            run ->
                run.send(
                    landing(hour(4), "A4").setCancelled(true).build(),
                    landing(hour(3), "A3").setCancelled(true).build(),
                    landing(hour(2), "A2").setCancelled(true).build(),
                    new Tick()),
            run -> run.send(Driver.answer(run.alerts.get(0), ActionKind.ACKNOWLEDGE, null)),
            run -> run.send(new LoadMarker(LoadStage.END, 1), new Tick()),
            run -> run.apply(SITE + "name: renamed\n"),
            run -> run.at(minute(61)).send(new Tick()));
    for (Consumer<Run> end : ends) {
      Run honest = breach(OURS, "A");
      end.accept(honest);
      Run forged = breach(OURS, "A").restart(null);
      end.accept(forged);

      assertThat(verify(honest.export(), OURS).outcome()).isEqualTo(VERIFIED);
      assertFails(forged.export(), UNTRUSTED, "a monitor would have signed again");
    }
  }

  @Test
  void afterAChangeOfKeyTheNewOneVouchesForAllAndTheOldOneForItsPart() throws IOException {
    Run run = breach(OURS, "A");
    RecordFile before = run.export();
    RecordFile after = run.restart(OTHER).send(new Tick()).export();

    assertThat(verify(before, OURS).outcome()).isEqualTo(VERIFIED);
    assertThat(verify(after, OTHER).outcome()).isEqualTo(VERIFIED);
    assertThat(verify(after, OURS, OTHER).outcome()).isEqualTo(VERIFIED);
    assertThat(verify(after).signatures().signers())
        .extracting(Signatures.Signer::key)
        .containsExactly(OURS.publicKey(), OTHER.publicKey());
    assertFails(after, UNTRUSTED, "key " + OTHER.publicKey().fingerprint() + " signs what follows");
    assertThat(verify(after, OURS).signatures().unsigned().entries()).isEqualTo(1);
  }

  @Test
  void theSignatureShowsWhatWasPublishedEvenWhereTheJournalIsIntact() throws IOException {
    List<Consumer<Run>> edits =
        List.of(
            run -> run.assessments.get(1).setRejected(7),
            run -> run.alerts.get(0).setValue(-1.0),
            run -> run.alerts.remove(0));
    for (Consumer<Run> edit : edits) {
      Run run = breach(OURS, "A");
      edit.accept(run);

      assertFails(run.export(), MISMATCH, "was signed for other assessments or alerts");
    }
  }

  @Test
  void aRecordCutShortAtACheckpointIsShownByALaterOneThatWasKept() throws IOException {
    Run run = breach(OURS, "A");
    RecordFile shorter = run.export();
    run.at(hour(2)).send(new Tick());
    String kept = run.checkpoints.get(run.checkpoints.size() - 1).getJournalHash();
    Set<VerifyingKey> ours = Set.of(OURS.publicKey());

    assertThat(verify(shorter, OURS).outcome()).isEqualTo(VERIFIED);
    assertThat(Verification.of(shorter, kept, ours).outcome()).isEqualTo(ALTERED);
    assertThat(Verification.of(run.export(), kept, ours).outcome()).isEqualTo(VERIFIED);
  }

  @Test
  void aSiteThatBeganUnsignedIsVouchedForWholeAfterItsFirstAssessment() throws IOException {
    Run run = breach(null, "A").restart(OURS).send(new Tick());

    assertThat(run.checkpoints).singleElement().returns(run.offset(), Checkpoint::getPublishedFrom);
    assertThat(verify(run.export(), OURS).outcome()).isEqualTo(VERIFIED);

    run.assessments.get(1).setRejected(7);
    assertThat(verify(run.export(), OURS).outcome()).isEqualTo(MISMATCH);
  }

  @Test
  void anIdleSiteIsSignedWithinTheHourUntilItIsRemoved() throws IOException {
    Run run = breach(OURS, "A").send(new Tick());
    int signed = run.checkpoints.size();

    IntStream.rangeClosed(1, 300).forEach(minutes -> run.at(minute(minutes)).renew());

    List<Checkpoint> renewals = run.checkpoints.subList(signed - 1, run.checkpoints.size());
    assertThat(renewals).hasSizeBetween(6, 8);
    for (int i = 1; i < renewals.size(); i++) {
      assertThat(Duration.between(renewals.get(i - 1).getSignedAt(), renewals.get(i).getSignedAt()))
          .isLessThan(Duration.ofHours(1));
    }
    Signatures exported = verify(run.export(), OURS).signatures();
    assertThat(exported.last()).isEqualTo(renewals.get(renewals.size() - 1));
    assertThat(exported.signers().get(0).checkpoints()).isEqualTo(signed + 2);

    run.send(new SiteRemoved());
    assertThat(Notary.sitesToRenew(run.store, hour(24).toEpochMilli())).isEmpty();
    assertThat(verify(run.export(), OURS).signatures().unsigned().entries()).isZero();
  }

  /** An export can be made at any assessment, and must never look as if its end were forged. */
  @Test
  void everyHonestExportIsVouchedForWhateverTheRestartsAndClocks() throws IOException {
    Random random = new Random(12);
    Run run = new Run(OURS);
    for (int step = 0; step < 150; step++) {
      run.at(run.now.plusSeconds(random.nextInt(10) == 0 ? 4000 : 60));
      run.writersAhead = Duration.ofHours(random.nextInt(12) == 0 ? 3 : 0);
      switch (random.nextInt(8)) {
        case 0 -> run.restart(OURS);
        case 1 -> run.renew();
        case 2 -> run.send(new LoadMarker(LoadStage.END, 2));
        case 3 -> {
          Verification result = verify(run.send(new Tick()).export(), OURS);
          assertThat(result.differences()).as("step %d", step).isEmpty();
        }
        default -> run.send(landing(hour(3L * step), "A" + step).build());
      }
    }
    assertThat(run.assessments).anyMatch(Assessment::getInterim);
  }

  private Run breach(@Nullable SigningKey key, String callsigns) {
    Run run = new Run(key);
    IntStream.range(0, 5).forEach(i -> run.send(landing(hour(i), callsigns + i).build()));
    return run.send(new LoadMarker(LoadStage.BEGIN, 1), new LoadMarker(LoadStage.END, 1));
  }

  private static Verification verify(RecordFile record, SigningKey... trusted) {
    return Verification.of(
        record, null, Stream.of(trusted).map(SigningKey::publicKey).collect(Collectors.toSet()));
  }

  private static void assertFails(RecordFile record, Verification.Outcome outcome, String why) {
    Verification result = verify(record, OURS);
    assertThat(result.differences()).anyMatch(difference -> difference.contains(why));
    assertThat(result.outcome()).isEqualTo(outcome);
  }

  /** A monitor with its notary, or with none if it has no key. */
  private final class Run implements SiteMonitor.Output {
    final Store store = new MemoryStore();
    final List<JournalEntry> journal = new ArrayList<>();
    final List<Assessment> assessments = new ArrayList<>();
    final List<Alert> alerts = new ArrayList<>();
    final List<Checkpoint> checkpoints = new ArrayList<>();
    Instant now = START;
    Duration writersAhead = Duration.ZERO;
    private SiteMonitor monitor;
    private @Nullable Notary notary;

    Run(@Nullable SigningKey key) {
      restart(key).apply(SITE);
    }

    Run restart(@Nullable SigningKey key) {
      monitor = new SiteMonitor("test", store, Sites::parse, this);
      notary =
          key == null
              ? null
              : new Notary("test", store, key, () -> now.toEpochMilli(), checkpoints::add);
      return this;
    }

    Run at(Instant time) {
      now = time;
      return this;
    }

    void apply(String yaml) {
      Driver.site(yaml).firstJournalBodies().forEach(this::send);
    }

    Run send(SpecificRecord... bodies) {
      for (SpecificRecord body : bodies) {
        JournalEntry entry = Entries.of("test", now.plus(writersAhead), body);
        journal.add(entry);
        if (notary == null) {
          monitor.apply(offset(), entry);
        } else {
          notary.witness(monitor, offset(), entry);
        }
      }
      return this;
    }

    long offset() {
      return journal.size() - 1;
    }

    void renew() {
      Notary.sitesToRenew(store, now.toEpochMilli()).forEach(site -> notary.renew());
    }

    RecordFile export() throws IOException {
      Path file = Files.createTempFile(folder, "record", ".avro");
      try (RecordWriter writer = new RecordWriter(Files.newOutputStream(file), "test", now, 1)) {
        assessments.forEach(writer::add);
        alerts.forEach(writer::add);
        checkpoints.forEach(writer::add);
        IntStream.range(0, journal.size()).forEach(at -> writer.add(at, journal.get(at)));
        writer.seal();
      }
      return new RecordFile(file, "record");
    }

    @Override
    public void assessment(Assessment assessment) {
      assessments.add(assessment);
      Optional.ofNullable(notary).ifPresent(each -> each.assessment(assessment));
    }

    @Override
    public void alert(Alert alert) {
      alerts.add(alert);
      Optional.ofNullable(notary).ifPresent(each -> each.alert(alert));
    }

    @Override
    public void removed() {
      Optional.ofNullable(notary).ifPresent(Notary::removed);
    }
  }
}
