package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;

/** A file of traffic, of any form that is read. Its records are streamed. */
public final class TrafficFile {
  /** Takes each row or message of a file, in order. */
  public interface Sink {
    void record(SpecificRecord record, Row row);

    /** {@code reason} names the column and the value. */
    void reject(String reason, Row row);

    /** The same, with the fields of the row that could be read, by name. */
    default void reject(String reason, Row row, Map<String, Object> readable) {
      reject(reason, row);
    }

    /** A sound row or message with no new position of an aircraft. */
    default void passOver(Row row) {}
  }

  private final String name;
  private final Content content;

  private TrafficFile(String name, Content content) {
    this.name = name;
    this.content = content;
  }

  /**
   * Finds the file's form and its header.
   *
   * @param path a file that can be read more than once
   * @param name what messages call it
   * @throws FileException if it holds nothing that we read
   */
  public static TrafficFile open(Path path, String name, ReadingRules rules) {
    Content recording = Recording.open(path, name, rules);
    return new TrafficFile(
        name,
        recording != null ? recording : TabularContent.open(Tables.in(path, name), name, rules));
  }

  public String name() {
    return name;
  }

  public InputTopic kind() {
    return content.kind();
  }

  /** What is set aside or assumed in reading it. */
  public List<String> warnings() {
    return content.warnings();
  }

  /**
   * Reads all of it.
   *
   * @throws FileException if the rest of the file cannot be read
   */
  public void read(Sink sink) {
    content.read(sink);
  }
}
