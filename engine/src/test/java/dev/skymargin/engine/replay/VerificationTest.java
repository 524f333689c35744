package dev.skymargin.engine.replay;

import static dev.skymargin.engine.Driver.AIRPORT;
import static dev.skymargin.engine.Driver.EVENTS;
import static dev.skymargin.engine.Driver.figure;
import static dev.skymargin.engine.Driver.hour;
import static dev.skymargin.engine.Driver.landing;
import static dev.skymargin.engine.Driver.landings;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.journal.JournalHash;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.state.Digests;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Tick;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VerificationTest {
  private static final String SITE =
      AIRPORT + EVENTS + "windows: [1d]\nwarmUp: 1h\nlimits: {movements: 5}";

  @TempDir Path folder;

  private final Driver driver = run(8);

  @Test
  void anHonestRecordVerifiesAndPassesThroughEveryHashThatWasPublished() throws IOException {
    Verification result = Verification.of(record(), driver.assessments.get(3).getJournalHash());

    assertThat(result.outcome()).isEqualTo(Verification.Outcome.VERIFIED);
    assertThat(result.assessments()).isEqualTo(driver.assessments.size());
    assertThat(result.alerts()).isPositive().isEqualTo(driver.alerts.size());
  }

  @Test
  void removingDoublingOrSwappingAnyRowFails() throws IOException {
    RecordFile honest = record();
    List<Object> rows = new ArrayList<>();
    honest.forEach(Object.class, rows::add);

    for (int i = 1; i < rows.size() - 1; i++) {
      int row = i;
      assertNotVerified(honest, edited -> edited.remove(row));
      assertNotVerified(honest, edited -> edited.add(row, edited.get(row)));
      if (rows.get(row).getClass() == rows.get(row + 1).getClass()) {
        assertNotVerified(honest, edited -> Collections.swap(edited, row, row + 1));
      }
    }
    assertNotVerified(honest, edited -> edited.remove(edited.size() - 1));
  }

  @Test
  void aChangedEntryIsNamedEvenIfNoFigureDependsOnIt() throws IOException {
    RecordFile edited =
        Records.edited(
            record(),
            folder.resolve("edited"),
            rows ->
                rows.stream()
                    .filter(row -> row instanceof JournalLine line && line.getOffset() == 4)
                    .forEach(
                        row ->
                            ((Movement) ((JournalLine) row).getEntry().getBody())
                                .setCallsign("OTHER")));

    assertThat(Verification.of(edited, null).differences())
        .singleElement()
        .asString()
        .contains("breaks at the journal entry at offset 4");
  }

  @Test
  void aJournalThatIsHashedAgainNoLongerFitsWhatWasPublished() throws IOException {
    ((Movement) driver.journal.get(4).getBody()).setCallsign("OTHER");

    Verification result = Verification.of(record(), null);

    assertThat(result.outcome()).isEqualTo(Verification.Outcome.ALTERED);
    assertThat(result.differences())
        .singleElement()
        .asString()
        .contains("published with another journal hash");
  }

  @Test
  void onlyAHashKeptElsewhereShowsARecordThatWasRewrittenWhole() throws IOException {
    String kept = driver.tick().getJournalHash();
    RecordFile rewritten = Records.of(run(4), folder.resolve("rewritten"));

    assertThat(Verification.of(rewritten, null).outcome()).isEqualTo(Verification.Outcome.VERIFIED);
    assertThat(Verification.of(rewritten, kept).outcome()).isEqualTo(Verification.Outcome.ALTERED);
  }

  @Test
  void oneBitOfAPublishedFigureIsAMismatchAndIsNamed() throws IOException {
    nudgeRisk(5);

    Verification result = Verification.of(record(), null);

    assertThat(result.outcome()).isEqualTo(Verification.Outcome.MISMATCH);
    assertThat(result.assessments()).isEqualTo(5);
    assertThat(result.differences())
        .singleElement()
        .asString()
        .contains("individual-risk/school (1d) value: published");
  }

  @Test
  void anotherVersionNumberOnAnAssessmentExcusesNothing() throws IOException {
    driver.assessments.forEach(assessment -> assessment.setModelVersion(Rules.FIRST.number()));

    assertThat(Verification.of(record(), null).outcome()).isEqualTo(Verification.Outcome.MISMATCH);
  }

  @Test
  void anOlderModelVersionDoesNotExcuseAChangedJournal() throws IOException {
    driver.assessments.forEach(assessment -> assessment.setModelVersion(0));
    ((Movement) driver.journal.get(4).getBody()).setType("C172");

    assertThat(Verification.of(record(), null).outcome()).isEqualTo(Verification.Outcome.ALTERED);
  }

  @Test
  void aFileThatIsCutShortNeverVerifies() throws IOException {
    record();
    byte[] whole = Files.readAllBytes(folder.resolve("record"));

    for (int length = 0; length < whole.length; length += 211) {
      Path cut = Files.write(folder.resolve("cut"), Arrays.copyOf(whole, length));
      assertThatThrownBy(
              () -> {
                RecordFile record = new RecordFile(cut, "cut");
                Integrity.of(record, null).require(record);
              })
          .isInstanceOf(RecordException.class);
    }
  }

  /** The bytes are written out here from the table in docs/audit.md. */
  @Test
  void theHashIsTheDocumentedOne() {
    JournalHash hash = new JournalHash();
    hash.add(
        7,
        JournalEntry.newBuilder()
            .setSite("a")
            .setWrittenAt(Instant.ofEpochMilli(2))
            .setBody(new Tick())
            .build());
    HexFormat hex = HexFormat.of();
    Function<String, String> text =
        word -> hex.toHexDigits((byte) (word.length() + 1)) + hex.formatHex(word.getBytes(UTF_8));
    String bytes =
        "00".repeat(32)
            + "8000000000000007"
            + "01"
            + text.apply("JournalEntry")
            + text.apply("site")
            + text.apply("a")
            + text.apply("writtenAt")
            + "8000000000000002"
            + text.apply("body")
            + text.apply("Tick")
            + "00"
            + "00";

    assertThat(hash.hex()).isEqualTo(hex.formatHex(Digests.sha256().digest(hex.parseHex(bytes))));
  }

  private static Driver run(int landings) {
    Driver driver = new Driver(SITE);
    IntStream.range(0, landings).forEach(i -> driver.send(landing(hour(i), "A" + i).build()));
    driver.tick();
    return driver;
  }

  private void nudgeRisk(int assessment) {
    Figure risk = figure(driver.assessments.get(assessment), "individual-risk/school", "1d");
    risk.setValue(Math.nextUp(risk.getValue()));
  }

  private RecordFile record() throws IOException {
    return Records.of(driver, folder.resolve("record"));
  }

  private void assertNotVerified(RecordFile honest, Consumer<List<Object>> edit)
      throws IOException {
    assertThat(
            Verification.of(Records.edited(honest, folder.resolve("edited"), edit), null).outcome())
        .isIn(Verification.Outcome.ALTERED, Verification.Outcome.MISMATCH);
  }
}
