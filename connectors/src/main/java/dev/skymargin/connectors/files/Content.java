package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import org.jspecify.annotations.Nullable;

/** What a file holds, ready to be read: a table of records, or a recording of a feed. */
interface Content {
  InputTopic kind();

  /** It is whole once the file has been read. */
  Understanding understanding();

  /** The title of one of our columns, if it names no unit. */
  default @Nullable String titleWithNoUnit(String ours) {
    return null;
  }

  /** As {@link TrafficFile#cell}. */
  default @Nullable String cell(Row row, String ours) {
    return null;
  }

  void read(TrafficFile.Sink sink, CountSums sums);
}
