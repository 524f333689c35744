package dev.skymargin.engine.replay;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.signing.Checkpoints;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Checkpoint;
import dev.skymargin.schemas.JournalLine;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a release stored must open in every later one. */
class StoredFormatsTest {
  @ParameterizedTest
  @MethodSource("dev.skymargin.engine.replay.Released#all")
  void theRecordVerifiesBitForBit(Released site) {
    Verification result = Verification.of(site.record(), null);

    assertThat(result.differences()).isEmpty();
    assertThat(result.outcome()).isEqualTo(Verification.Outcome.VERIFIED);
    assertThat(result.alerts()).isGreaterThan(1);
  }

  @ParameterizedTest
  @MethodSource("dev.skymargin.engine.replay.Released#withState")
  void anAvroReaderThatKnowsNothingOfSkymarginOpensTheRecord(Released site) throws IOException {
    Set<String> kinds = new LinkedHashSet<>();
    try (DataFileReader<GenericRecord> rows =
        new DataFileReader<>(site.recordFile().toFile(), new GenericDatumReader<>())) {
      rows.forEach(row -> kinds.add(((GenericRecord) row.get("item")).getSchema().getName()));
    }

    assertThat(kinds)
        .containsExactly("RecordHeader", "Assessment", "Alert", "JournalLine", "RecordSeal");
  }

  @ParameterizedTest
  @MethodSource("dev.skymargin.engine.replay.Released#withState")
  void aMonitorGoesOnFromTheStoredStateAsTheOneThatStoredItDid(Released site) throws IOException {
    List<Assessment> published = new ArrayList<>();
    site.record().forEach(Assessment.class, published::add);

    Released.Run run = site.fromState();

    // An export ends with the latest assessment, even if that is not kept.
    Set<Assessment> replayed = new LinkedHashSet<>(run.kept);
    replayed.add(run.latest());
    assertThat(run.storedOffset).isGreaterThan(20);
    assertThat(List.copyOf(replayed))
        .hasSizeGreaterThan(2)
        .isEqualTo(published.subList(published.size() - replayed.size(), published.size()));
  }

  /** Hashed by a script that follows docs/audit.md, and signed by openssl with a spent key. */
  @Test
  void aCheckpointInTheFormatOfTheManualVouchesForTheRecord(@TempDir Path folder)
      throws IOException {
    Checkpoint checkpoint =
        Checkpoint.newBuilder()
            .setSite("example-corridor")
            .setJournalOffset(571)
            .setJournalHash("1ffa0c6daacb1c4feaf9ba70af4abfe7a62dfb820cd4d3fef2e6fccfdead3634")
            .setPublishedFrom(1)
            .setPublishedHash("0791a33274ddb0aae6ec135653babd7e2d097d6dd2105004e9b60f6de54df043")
            .setSignedAt(Instant.parse("2026-12-01T00:00:00Z"))
            .setKey("MCowBQYDK2VwAyEAFB6bPOxZBeMaffSQ2C3sN+/Divu9vYSUz/S1ghj1JJ8=")
            .setSignature(
                ByteBuffer.wrap(
                    Base64.getDecoder()
                        .decode(
                            "lhTksM/xECnyy6E+4ieLwfOjYTNnuGs92PYPcMjY1+RujxONq/gG3jzW5wXEvAQQhme8Y19Aafvt94WoW6zZAg==")))
            .build();
    RecordFile signed =
        Records.edited(
            new Released("0.1/corridor-model-2").record(),
            folder.resolve("signed"),
            rows -> ((JournalLine) rows.get(rows.size() - 2)).setCheckpoints(List.of(checkpoint)));

    Verification result = Verification.of(signed, null, Set.of(Checkpoints.signer(checkpoint)));

    assertThat(result.differences()).isEmpty();
    assertThat(result.outcome()).isEqualTo(Verification.Outcome.VERIFIED);
  }
}
