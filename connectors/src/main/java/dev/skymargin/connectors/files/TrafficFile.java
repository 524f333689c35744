package dev.skymargin.connectors.files;

import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Oddity;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** A file of traffic, of any form that is read. Its records are streamed. */
public abstract sealed class TrafficFile implements AutoCloseable permits Recording, TabularFile {
  /** Takes the outcome of each row or message of a file. */
  public interface Sink {
    /** One record stands for its row. The row may have others, as a turn-round has its take-off. */
    void record(SpecificRecord record, Row row, boolean standsForRow);

    /** {@code reason} names the column and the value. {@code readable} is the rest, by field. */
    void reject(String reason, Row row, Map<String, Object> readable);

    default void leaveAside(LeftAside why, Row row) {}

    /** A row has had its outcome, but may stand for a record with these fields that is lost. */
    default void mayBeLost(Map<String, Object> fields) {}
  }

  /**
   * How a file was understood.
   *
   * @param form what a row of it is, or what kind of recording it is
   * @param columns such as {@code ARRS as count@landing}
   * @param unread the titles of the other columns, and the other files of an archive
   * @param remarks what else was done to read it
   * @param oddities what was assumed or set aside: notes that are harmless, and doubts
   * @param entry its plan as a {@code files:} entry, or null
   */
  public record Understanding(
      String form,
      List<String> columns,
      List<String> unread,
      List<String> remarks,
      List<Oddity> oddities,
      @Nullable String entry) {}

  public final SiteRules rules;
  final Tables tables;
  final Findings findings;

  TrafficFile(Tables tables, SiteRules rules) {
    this.tables = tables;
    this.rules = rules;
    findings = new Findings(rules.fileName());
  }

  /**
   * Finds the file's form and its header.
   *
   * @param path a file that can be read more than once
   * @param name what messages call it
   * @param rules narrowed to this file
   * @throws FileException if it holds nothing that we read
   */
  public static TrafficFile open(Path path, String name, SiteRules rules) {
    Tables tables = Tables.in(path, name);
    try {
      TrafficFile recording = Recording.in(tables, rules);
      return recording != null ? recording : new TabularFile(tables, rules);
    } catch (UncheckedIOException | Refusal e) {
      tables.close();
      throw FileException.unreadable(name, e, null);
    } catch (RuntimeException | Error e) {
      tables.close();
      throw e;
    }
  }

  /** Such as "movement counts". */
  public static String words(InputTopic kind) {
    String name = kind.label().replace('-', ' ');
    return kind == InputTopic.SURVEILLANCE ? "positions" : name;
  }

  public String name() {
    return tables.name;
  }

  public abstract InputTopic kind();

  /** It is whole once the file has been read. */
  public abstract Understanding understanding();

  /** Of its first table. Null for a recording. */
  public @Nullable Preview preview() {
    return null;
  }

  /** The title of the altitudes, if the file has them and names no unit. */
  public @Nullable String bareAltitude() {
    return null;
  }

  /** The registration or address in the row that a sink is being given, or null. */
  public @Nullable String aircraft(Row row) {
    return null;
  }

  /**
   * Reads all of it. The files of one load share their {@code sums}.
   *
   * @throws FileException if the rest of the file cannot be read
   */
  public void read(Sink sink, CountSums sums) {
    try {
      readAll(sink, sums);
    } catch (IOException | Refusal e) {
      throw FileException.unreadable(name(), e, null);
    }
  }

  abstract void readAll(Sink sink, CountSums sums) throws IOException;

  @Override
  public void close() {
    tables.close();
  }
}
