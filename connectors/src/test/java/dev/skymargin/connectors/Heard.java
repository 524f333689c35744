package dev.skymargin.connectors;

import dev.skymargin.connectors.files.CountSums;
import dev.skymargin.connectors.files.LeftAside;
import dev.skymargin.connectors.files.Row;
import dev.skymargin.connectors.files.SiteRules;
import dev.skymargin.connectors.files.TrafficFile;
import dev.skymargin.connectors.surveillance.Decoded;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.SurveillancePosition;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/** All that a decoder or a file gave. */
public final class Heard implements Decoded, TrafficFile.Sink {
  public final List<SpecificRecord> records = new ArrayList<>();
  public final List<SurveillancePosition> positions = new ArrayList<>();
  public final List<String> lost = new ArrayList<>();
  public final List<String> warnings = new ArrayList<>();
  public int skipped;

  /** {@code files} is a site's key of that name, as JSON. */
  public static Heard of(Path file, String files) {
    Heard heard = new Heard();
    SiteRules rules =
        SiteRules.parse(
            "{\"defaults\": {\"airport\": \"XTST\"}, \"known\": {\"class\": [\"light\"],"
                + " \"airport\": [\"XTST\"]}, \"files\": "
                + files.replace('\'', '"')
                + "}");
    try (TrafficFile opened = TrafficFile.open(file, "file", rules.forFile("file"))) {
      opened.read(heard, new CountSums());
      heard.warnings.addAll(opened.understanding().oddities().stream().map(Oddity::text).toList());
    }
    return heard;
  }

  @Override
  public void position(SurveillancePosition position) {
    positions.add(position);
  }

  @Override
  public void skipped() {
    skipped++;
  }

  @Override
  public void undecodable(String why) {
    lost.add(why);
  }

  @Override
  public void record(SpecificRecord record, Row row, boolean standsForRow) {
    records.add(record);
    if (record instanceof SurveillancePosition position) {
      position(position);
    }
  }

  @Override
  public void reject(String reason, Row row, Map<String, Object> readable) {
    lost.add(row.line() + ": " + reason);
  }

  @Override
  public void leaveAside(LeftAside why, Row row) {
    skipped += why == LeftAside.SUMMED ? 0 : 1;
  }
}
