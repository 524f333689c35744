package dev.skymargin.engine.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Store;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.JournalLine;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.avro.specific.SpecificRecord;

/**
 * A site of simulated traffic as a release stored it: its exported record, and for most the
 * monitor's store part of the way through that journal. These files never change.
 */
record Released(String name) {
  private static final Path FOLDER =
      Path.of(System.getProperty("skymargin.root"), "engine/src/test/resources/released");

  static List<Released> all() throws IOException {
    try (Stream<Path> files = Files.walk(FOLDER)) {
      return files
          .map(file -> FOLDER.relativize(file).toString())
          .filter(file -> file.endsWith(".avro"))
          .sorted()
          .map(file -> new Released(file.replace(".avro", "")))
          .toList();
    }
  }

  static List<Released> withState() throws IOException {
    return all().stream().filter(each -> Files.exists(each.stateFile())).toList();
  }

  Path recordFile() {
    return FOLDER.resolve(name + ".avro");
  }

  RecordFile record() {
    return new RecordFile(recordFile(), name);
  }

  /** Today's monitor, which has gone from the stored state to the end of the journal. */
  Run fromState() throws IOException {
    Store store = new MemoryStore();
    try (InputStream in = new GZIPInputStream(Files.newInputStream(stateFile()))) {
      new String(in.readAllBytes(), UTF_8)
          .lines()
          .map(line -> line.split(" ", -1))
          .forEach(
              pair ->
                  store.put(HexFormat.of().parseHex(pair[0]), HexFormat.of().parseHex(pair[1])));
    }
    return new Run(record(), store);
  }

  Run fromNothing() {
    return new Run(record(), new MemoryStore());
  }

  /** Gzipped lines, each a key and a value in hexadecimal. */
  private Path stateFile() {
    return FOLDER.resolve(name + "-state.txt.gz");
  }

  static final class Run implements SiteMonitor.Output {
    final List<Assessment> kept = new ArrayList<>();
    final SiteMonitor monitor;
    final long storedOffset;
    private final String siteId;
    private final NavigableMap<Long, Prose> published = new TreeMap<>();
    private Instant wallClock = Instant.EPOCH;
    private Assessment latest;

    private Run(RecordFile record, Store store) {
      siteId = record.siteId();
      monitor = new SiteMonitor(siteId, store, Sites::parse, this);
      storedOffset = monitor.offset();
      record.forEach(
          Assessment.class,
          each -> published.put(each.getJournalOffset(), Prose.of(each, List.of())));
      record.forEach(
          JournalLine.class,
          line -> {
            if (line.getOffset() > storedOffset) {
              RecordFile.apply(line, monitor);
              wallClock = line.getEntry().getWrittenAt();
            }
          });
    }

    Assessment latest() {
      return latest;
    }

    /** Goes on with the journal, at the time of its last entry. */
    Assessment send(List<? extends SpecificRecord> bodies) {
      bodies.forEach(
          body -> monitor.apply(monitor.offset() + 1, Entries.of(siteId, wallClock, body)));
      return latest;
    }

    @Override
    public Assessment worded(Assessment assessment) {
      return published.floorEntry(assessment.getJournalOffset()).getValue().restore(assessment);
    }

    @Override
    public void assessment(Assessment assessment) {
      kept.add(assessment);
      latest = assessment;
    }

    @Override
    public void peak(Assessment assessment) {
      kept.add(assessment);
    }

    @Override
    public void passing(Assessment assessment) {
      latest = assessment;
    }
  }
}
