package dev.skymargin.benchmarks;

import dev.skymargin.connectors.files.CountSums;
import dev.skymargin.connectors.files.Row;
import dev.skymargin.connectors.files.SiteRules;
import dev.skymargin.connectors.files.TrafficFile;
import java.nio.file.Path;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/** The baseline of assess: reads a file's records, and does nothing with them. */
public final class ParseOnly {
  private ParseOnly() {}

  public static void main(String[] arguments) {
    TrafficFile.open(
            Path.of(arguments[0]),
            "log",
            SiteRules.parse("{\"defaults\": {\"airport\": \"X\"}}").forFile("log"))
        .read(
            new TrafficFile.Sink() {
              @Override
              public void record(SpecificRecord record, Row row, boolean standsForRow) {}

              @Override
              public void reject(String reason, Row row, Map<String, Object> readable) {
                throw new IllegalStateException(reason);
              }
            },
            new CountSums());
  }
}
