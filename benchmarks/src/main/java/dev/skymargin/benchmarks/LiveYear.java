package dev.skymargin.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.replay.RecordWriter;
import dev.skymargin.engine.signing.Notary;
import dev.skymargin.engine.signing.SigningKey;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.WriteBehind;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Checkpoint;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.Tick;
import dev.skymargin.schemas.serde.AvroBytes;
import dev.skymargin.schemas.serde.WireFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.record.ControlRecordType;
import org.apache.kafka.common.record.EndTransactionMarker;
import org.apache.kafka.common.record.MemoryRecords;
import org.apache.kafka.common.record.SimpleRecord;

/**
 * A year of a live airport with 1,000 simulated movements a day, on a simulated clock. The real
 * monitor takes the journal that intake would write. Disk is the size of Kafka's own batches and
 * markers, with a transaction for each moment.
 */
public final class LiveYear implements SiteMonitor.Output {
  static final int DAYS = 365;
  private static final int MOVEMENTS_A_DAY = 1000;
  private static final long DAY_MS = 86_400_000;
  private static final long NIGHT_MS = 5 * 3_600_000;
  private static final long IDLE_TICK_MS = 60_000;

  /** Of the assessments that pass, only these are made whole, for their size. */
  private static final int SAMPLE_EVERY = 1000;

  private static final String ID = "year";
  private static final Site SITE = Simulated.site(Simulated.yaml("airport", ID));
  private static final long MARKER_BYTES =
      MemoryRecords.withEndTransactionMarker(
              1, (short) 0, new EndTransactionMarker(ControlRecordType.COMMIT, 0))
          .sizeInBytes();

  private final Store store = WriteBehind.inMemory();
  private final SiteMonitor monitor = new SiteMonitor(ID, store, Sites::parse, this);
  private final RecordWriter record;
  private final Set<Long> keptOffsets = keptOffsets();
  private final Notary notary;
  private final List<Assessment> keptNow = new ArrayList<>();
  private final List<Alert> alerts = new ArrayList<>();
  private long nowMs;
  private long journalBytes;
  private long outputBytes;
  private long kept;
  private long passed;
  private long passedBytes;

  private LiveYear(RecordWriter record) {
    this.record = record;
    notary = new Notary(ID, store, SigningKey.generate(), () -> nowMs, this::checkpoint);
  }

  /** Takes the file for the record, and one for the result. */
  public static void main(String[] files) throws IOException {
    try (RecordWriter record =
        new RecordWriter(Files.newOutputStream(Path.of(files[0])), ID, Instant.now(), 1)) {
      LiveYear year = new LiveYear(record);
      forEachMoment(year::take);
      year.alerts.forEach(record::add);
      long[] offset = {0};
      forEachMoment(entries -> entries.forEach(entry -> record.add(offset[0]++, entry)));
      record.seal();
      Files.writeString(Path.of(files[1]), year.result());
    }
  }

  /** A first run that looks at nothing, which is many times faster than one that looks at all. */
  private static Set<Long> keptOffsets() {
    Set<Long> offsets = new HashSet<>();
    SiteMonitor.Output output =
        new SiteMonitor.Output() {
          @Override
          public boolean looksAt(long offset) {
            return false;
          }

          @Override
          public void assessment(Assessment assessment) {
            offsets.add(assessment.getJournalOffset());
          }

          @Override
          public void peak(Assessment assessment) {
            assessment(assessment);
          }
        };
    SiteMonitor blind = new SiteMonitor(ID, WriteBehind.inMemory(), Sites::parse, output);
    forEachMoment(moment -> moment.forEach(entry -> blind.apply(blind.offset() + 1, entry)));
    return offsets;
  }

  @Override
  public boolean looksAt(long offset) {
    return passed % SAMPLE_EVERY == 0 || keptOffsets.contains(offset);
  }

  @Override
  public void assessment(Assessment assessment) {
    keptNow.add(assessment);
    notary.assessment(assessment);
  }

  @Override
  public void passing(Assessment assessment) {
    passedBytes += passed++ % SAMPLE_EVERY == 0 ? SAMPLE_EVERY * bytesOf(List.of(assessment)) : 0;
    notary.passing();
  }

  @Override
  public void peak(Assessment assessment) {
    keptNow.add(assessment);
    notary.peak(assessment);
  }

  @Override
  public void alert(Alert alert) {
    alerts.add(alert);
    outputBytes += bytesOf(List.of(alert));
    notary.alert(alert);
  }

  private void checkpoint(Checkpoint checkpoint) {
    record.add(checkpoint);
    outputBytes += bytesOf(List.of(checkpoint));
  }

  private void take(List<JournalEntry> moment) {
    nowMs = moment.get(0).getWrittenAt().toEpochMilli();
    moment.forEach(entry -> notary.witness(monitor, monitor.offset() + 1, entry));
    journalBytes += bytesOf(moment);
    outputBytes += keptNow.isEmpty() ? 0 : bytesOf(keptNow);
    kept += keptNow.size();
    keptNow.forEach(record::add);
    keptNow.clear();
  }

  private String result() {
    long[] stateBytes = {0};
    store.settle();
    store.scan(
        new byte[0],
        new byte[] {-1},
        (key, value) -> (stateBytes[0] += key.length + value.length) > 0);
    return Benchmarks.format(
        "A live airport's year: %.0f MB, of which the journal is %.0f, %,d assessments with their"
            + " alerts and checkpoints %.0f, and the compacted state %.0f. With all %,d assessments"
            + " it would be %,.0f MB",
        (journalBytes + outputBytes + stateBytes[0]) / 1e6,
        journalBytes / 1e6,
        kept,
        outputBytes / 1e6,
        stateBytes[0] / 1e6,
        kept + passed,
        (journalBytes + outputBytes + stateBytes[0] + passedBytes) / 1e6);
  }

  /** Each is the entries of one transaction. The last comes an hour late, and so is kept. */
  private static void forEachMoment(Consumer<List<JournalEntry>> visitor) {
    long tickedMs = Simulated.START.toEpochMilli();
    visitor.accept(entries(tickedMs, SITE.firstJournalBodies()));
    SplittableRandom random = new SplittableRandom(1);
    long number = 0;
    for (int day = 0; day < DAYS; day++) {
      long dayMs = Simulated.START.toEpochMilli() + day * DAY_MS;
      for (long timeMs :
          random.longs(MOVEMENTS_A_DAY, dayMs + NIGHT_MS, dayMs + DAY_MS).sorted().toArray()) {
        for (; tickedMs + IDLE_TICK_MS < timeMs; tickedMs += IDLE_TICK_MS) {
          visitor.accept(entries(tickedMs + IDLE_TICK_MS, List.of(new Tick())));
        }
        tickedMs = timeMs;
        SpecificRecord movement =
            Simulated.movement("YEAR", number++, Instant.ofEpochMilli(timeMs));
        visitor.accept(entries(timeMs, List.of(movement, new Tick())));
      }
    }
    visitor.accept(entries(tickedMs + 60 * IDLE_TICK_MS, List.of(new Tick())));
  }

  private static List<JournalEntry> entries(long timeMs, List<SpecificRecord> contents) {
    return contents.stream()
        .map(each -> Entries.of(ID, Instant.ofEpochMilli(timeMs), each))
        .toList();
  }

  private static long bytesOf(List<? extends SpecificRecord> batch) {
    SimpleRecord[] records =
        batch.stream()
            .map(
                each ->
                    new SimpleRecord(
                        0, ID.getBytes(UTF_8), WireFormat.frame(1, AvroBytes.encode(each))))
            .toArray(SimpleRecord[]::new);
    return MARKER_BYTES
        + MemoryRecords.withTransactionalRecords(
                Compression.lz4().build(), 1, (short) 0, 0, records)
            .sizeInBytes();
  }
}
