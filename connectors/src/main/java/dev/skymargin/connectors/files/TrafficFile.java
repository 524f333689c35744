package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A file of traffic, of any form that is read. Its records are streamed. */
public abstract sealed class TrafficFile implements AutoCloseable permits Recording, TabularFile {
  /** Takes the outcome of each row or message of a file. */
  public interface Sink {
    void record(SpecificRecord record, Row row);

    /** A record of a row that has had its outcome, such as the take-off of a turn-round. */
    default void another(SpecificRecord record, Row row) {
      record(record, row);
    }

    /** The row's count is in the record of another row. */
    default void summed(Row row) {}

    /** {@code reason} names the column and the value. */
    void reject(String reason, Row row);

    /** The same, with the fields of the row that could be read, by name. */
    default void reject(String reason, Row row, Map<String, Object> readable) {
      reject(reason, row);
    }

    /** A sound row or message with no new position of an aircraft. */
    default void passOver(Row row) {}

    default void leaveAside(LeftAside why, Row row) {
      passOver(row);
    }
  }

  private final String name;
  private final Tables tables;

  TrafficFile(String name, Tables tables) {
    this.name = name;
    this.tables = tables;
  }

  /**
   * Finds the file's form and its header.
   *
   * @param path a file that can be read more than once
   * @param name what messages call it
   * @throws FileException if it holds nothing that we read
   */
  public static TrafficFile open(Path path, String name, ReadingRules rules) {
    Tables tables = Tables.in(path, name);
    try {
      TrafficFile recording = Recording.in(tables, name, rules);
      return recording != null ? recording : new TabularFile(tables, name, rules);
    } catch (RuntimeException | Error e) {
      tables.close();
      throw e;
    }
  }

  /** Such as "movement counts". */
  public static String words(InputTopic kind) {
    return kind == InputTopic.SURVEILLANCE
        ? "positions"
        : kind.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  public String name() {
    return name;
  }

  public abstract InputTopic kind();

  /** How it was understood. That is whole once it has been read. */
  public abstract Understanding understanding();

  /** The title of one of our columns, if the file has it and names no unit. */
  public @Nullable String titleWithNoUnit(String ours) {
    return null;
  }

  /**
   * What the row that a sink is being given holds in one of our columns, though its record has no
   * such field. Null if it holds nothing.
   */
  public @Nullable String cell(Row row, String ours) {
    return null;
  }

  /**
   * Reads all of it, as a load of its own.
   *
   * @throws FileException if the rest of the file cannot be read
   */
  public void read(Sink sink) {
    read(sink, new CountSums());
  }

  /** The same, with {@code sums} shared between the files of a load. */
  public abstract void read(Sink sink, CountSums sums);

  @Override
  public void close() {
    tables.close();
  }
}
