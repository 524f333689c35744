package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import java.util.List;

/** What a file holds, ready to be read: a table of records, or a recording of a feed. */
interface Content {
  InputTopic kind();

  /** What was set aside or assumed. */
  default List<String> warnings() {
    return List.of();
  }

  void read(TrafficFile.Sink sink);
}
