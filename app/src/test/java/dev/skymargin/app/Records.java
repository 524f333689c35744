package dev.skymargin.app;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.monitor.SiteMonitor;
import dev.skymargin.engine.replay.RecordWriter;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.JournalEntry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** Exported records, made with no broker. */
public final class Records {
  private Records() {}

  /** Writes a site's journal, with all that a monitor publishes from it. */
  public static Path write(Path file, List<JournalEntry> journal) throws IOException {
    String site = journal.get(0).getSite();
    try (RecordWriter writer =
        new RecordWriter(Files.newOutputStream(file), site, journal.get(0).getWrittenAt(), 1)) {
      SiteMonitor monitor =
          new SiteMonitor(
              site,
              new MemoryStore(),
              Sites::parse,
              new SiteMonitor.Output() {
                @Override
                public void assessment(Assessment assessment) {
                  writer.add(assessment);
                }

                @Override
                public void alert(Alert alert) {
                  writer.add(alert);
                }
              });
      IntStream.range(0, journal.size())
          .forEach(offset -> monitor.apply(offset, journal.get(offset)));
      IntStream.range(0, journal.size()).forEach(offset -> writer.add(offset, journal.get(offset)));
      writer.seal();
    }
    return file;
  }
}
