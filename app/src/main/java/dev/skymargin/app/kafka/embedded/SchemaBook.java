package dev.skymargin.app.kafka.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skymargin.app.Failure;
import dev.skymargin.schemas.serde.AvroBytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.kafka.common.utils.Utils;

/**
 * The subjects and schemas of the embedded registry, in one JSON file. Subjects are BACKWARD
 * compatible.
 */
final class SchemaBook {
  private static final int FORMAT = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** A refusal, with Confluent's code. Its first three digits are the HTTP status. */
  static final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    final int code;

    Refusal(int code, String message) {
      super(message);
      this.code = code;
    }
  }

  /** One version of a subject, in the API's own form. */
  record Version(String subject, int version, int id, String guid, String schema) {}

  /** Ids and versions count from 1. */
  record Contents(int format, List<String> schemas, SortedMap<String, List<Integer>> subjects) {}

  private final Path file;
  private Contents contents = new Contents(FORMAT, List.of(), new TreeMap<>());

  SchemaBook(Path file) {
    this.file = file;
    if (!Files.exists(file)) {
      return;
    }
    try {
      JsonNode stored = JSON.readTree(file.toFile());
      if (stored.path("format").asInt() > FORMAT) {
        throw new Failure(file + " was written by a later Skymargin", "Upgrade this one.");
      }
      contents = JSON.readValue(file.toFile(), Contents.class);
    } catch (IOException e) {
      throw new Failure(
          file + " cannot be read: " + Failure.rootMessage(e),
          "Restore it from a backup: the stored records need its schemas.",
          e);
    }
  }

  synchronized List<String> subjects() {
    return List.copyOf(contents.subjects.keySet());
  }

  synchronized String schema(int id) {
    if (id < 1 || id > contents.schemas.size()) {
      throw new Refusal(40403, "Schema " + id + " not found");
    }
    return contents.schemas.get(id - 1);
  }

  synchronized String schemaWithGuid(String guid) {
    return contents.schemas.stream()
        .filter(schema -> guidOf(schema).equalsIgnoreCase(guid))
        .findFirst()
        .orElseThrow(() -> new Refusal(40403, "Schema not found"));
  }

  synchronized List<Version> versions(String subject) {
    List<Integer> ids = contents.subjects.get(subject);
    if (ids == null) {
      throw new Refusal(40401, "Subject '" + subject + "' not found.");
    }
    return IntStream.range(0, ids.size())
        .mapToObj(
            i ->
                new Version(
                    subject, i + 1, ids.get(i), guidOf(schema(ids.get(i))), schema(ids.get(i))))
        .toList();
  }

  /** {@code version} is a number, or {@code latest}. */
  Version version(String subject, String version) {
    List<Version> versions = versions(subject);
    if (version.equals("latest") || version.equals("-1")) {
      return versions.get(versions.size() - 1);
    }
    if (!version.matches("[1-9]\\d{0,8}")) {
      throw new Refusal(42202, "The version must be a positive number or 'latest'.");
    }
    if (Integer.parseInt(version) > versions.size()) {
      throw new Refusal(40402, "Version " + version + " not found.");
    }
    return versions.get(Integer.parseInt(version) - 1);
  }

  Version lookUp(String subject, String schema) {
    return sameAs(subject, schema).orElseThrow(() -> new Refusal(40403, "Schema not found"));
  }

  /**
   * The marks that Java's generator puts on strings change no byte of a record, so they do not
   * count.
   */
  private Optional<Version> sameAs(String subject, String schema) {
    List<Version> versions = versions(subject);
    String text = AvroBytes.portable(parse(schema));
    return versions.stream()
        .filter(version -> AvroBytes.portable(parse(version.schema)).equals(text))
        .findFirst();
  }

  /** Gives the id only once it is on disk, as records will carry it for ever. */
  synchronized int register(String subject, String schema) throws IOException {
    String text = parse(schema).toString();
    List<Integer> ids = new ArrayList<>(contents.subjects.getOrDefault(subject, List.of()));
    Optional<Version> same = ids.isEmpty() ? Optional.empty() : sameAs(subject, schema);
    if (same.isPresent()) {
      return same.get().id;
    }
    List<String> schemas = new ArrayList<>(contents.schemas);
    if (!schemas.contains(text)) {
      schemas.add(text);
    }
    int id = schemas.indexOf(text) + 1;

    List<String> problems =
        ids.isEmpty() ? List.of() : incompatibilities(schema, version(subject, "latest"));
    if (!problems.isEmpty()) {
      throw new Refusal(
          409,
          "The schema is incompatible with an earlier one of "
              + subject
              + ": "
              + String.join("; ", problems));
    }
    ids.add(id);
    SortedMap<String, List<Integer>> subjects = new TreeMap<>(contents.subjects);
    subjects.put(subject, ids);
    store(new Contents(FORMAT, schemas, subjects));
    return id;
  }

  /** Why a schema cannot read what was written with a version. */
  static List<String> incompatibilities(String schema, Version written) {
    return SchemaCompatibility.checkReaderWriterCompatibility(parse(schema), parse(written.schema))
        .getResult()
        .getIncompatibilities()
        .stream()
        .map(
            problem ->
                problem.getType() + " at " + problem.getLocation() + ": " + problem.getMessage())
        .toList();
  }

  private static String guidOf(String schema) {
    return UUID.nameUUIDFromBytes(schema.getBytes(UTF_8)).toString();
  }

  /** One text for a schema and the versions whose types it names. */
  static String whole(String schema, List<Version> references) {
    Schema.Parser parser = new Schema.Parser();
    references.forEach(reference -> parse(parser, reference.schema));
    return parse(parser, schema).toString();
  }

  private static Schema parse(String schema) {
    return parse(new Schema.Parser(), schema);
  }

  private static Schema parse(Schema.Parser parser, String schema) {
    try {
      return parser.parse(schema);
    } catch (RuntimeException e) {
      throw new Refusal(42201, "Invalid Avro schema: " + Failure.rootMessage(e));
    }
  }

  private void store(Contents changed) throws IOException {
    Path draft = file.resolveSibling(file.getFileName() + ".new");
    Files.write(
        draft,
        JSON.writeValueAsBytes(changed),
        StandardOpenOption.CREATE,
        StandardOpenOption.TRUNCATE_EXISTING,
        StandardOpenOption.WRITE,
        StandardOpenOption.SYNC);
    Utils.atomicMoveWithFallback(draft, file.toAbsolutePath());
    contents = changed;
  }
}
