package dev.skymargin.engine.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.signing.Checkpoints;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Store;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Checkpoint;
import dev.skymargin.schemas.JournalLine;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.apache.avro.file.DataFileReader;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What a release stored must open in every later one, so these files never change. Each kind of
 * site has an exported record of simulated traffic, and the monitor's store after the first half of
 * that journal.
 */
class StoredFormatsTest {
  private static final Path RELEASED =
      Path.of(System.getProperty("skymargin.root"), "engine/src/test/resources/released/0.1");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "airport",
        "corridor",
        "drone-region",
        "airport-model-2",
        "corridor-model-2",
        "drone-region-model-2"
      })
  void theRecordVerifiesBitForBit(String kind) {
    Verification result = Verification.of(record(kind), null);

    assertThat(result.differences()).isEmpty();
    assertThat(result.outcome()).isEqualTo(Verification.Outcome.VERIFIED);
    assertThat(result.alerts()).isGreaterThan(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"airport", "corridor", "drone-region"})
  void anAvroReaderThatKnowsNothingOfSkymarginOpensTheRecord(String kind) throws IOException {
    Set<String> kinds = new LinkedHashSet<>();
    try (DataFileReader<GenericRecord> rows =
        new DataFileReader<>(
            RELEASED.resolve(kind + ".avro").toFile(), new GenericDatumReader<>())) {
      rows.forEach(row -> kinds.add(((GenericRecord) row.get("item")).getSchema().getName()));
    }

    assertThat(kinds)
        .containsExactly("RecordHeader", "Assessment", "Alert", "JournalLine", "RecordSeal");
  }

  @ParameterizedTest
  @ValueSource(strings = {"airport", "corridor", "drone-region"})
  void aMonitorGoesOnFromTheStoredStateAsTheOneThatStoredItDid(String kind) throws IOException {
    RecordFile record = record(kind);
    List<Assessment> replayed = new ArrayList<>();
    SiteMonitor monitor =
        new SiteMonitor(
            record.siteId(),
            state(kind),
            Sites::parse,
            new SiteMonitor.Output() {
              @Override
              public void assessment(Assessment assessment) {
                replayed.add(assessment);
              }
            });
    long storedOffset = monitor.offset();

    record.forEach(
        JournalLine.class,
        line -> {
          if (line.getOffset() > storedOffset) {
            RecordFile.apply(line, monitor);
          }
        });

    List<Assessment> published = new ArrayList<>();
    record.forEach(Assessment.class, published::add);

    assertThat(storedOffset).isGreaterThan(20);
    assertThat(replayed)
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
            record("corridor-model-2"),
            folder.resolve("signed"),
            rows -> ((JournalLine) rows.get(rows.size() - 2)).setCheckpoints(List.of(checkpoint)));

    Verification result = Verification.of(signed, null, Set.of(Checkpoints.signer(checkpoint)));

    assertThat(result.differences()).isEmpty();
    assertThat(result.outcome()).isEqualTo(Verification.Outcome.VERIFIED);
  }

  private static RecordFile record(String kind) {
    return new RecordFile(RELEASED.resolve(kind + ".avro"), kind);
  }

  /** Gzipped lines, each a key and a value in hexadecimal. */
  private static Store state(String kind) throws IOException {
    Store store = new MemoryStore();
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(RELEASED.resolve(kind + "-state.txt.gz")))) {
      new String(in.readAllBytes(), UTF_8)
          .lines()
          .map(line -> line.split(" ", -1))
          .forEach(
              pair ->
                  store.put(HexFormat.of().parseHex(pair[0]), HexFormat.of().parseHex(pair[1])));
    }
    return store;
  }
}
