package dev.skymargin.schemas.serde;

import dev.skymargin.schemas.Movement;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/** Skymargin's records to and from Avro's binary form, with no framing. */
public final class AvroBytes {
  static {
    // Loading any record vouches for all of them.
    Movement.getClassSchema();
  }

  /** One model for all records, so that a nested record's timestamps convert as its own do. */
  private static final SpecificData MODEL = model();

  private static final Map<Schema, SpecificDatumWriter<SpecificRecord>> WRITERS =
      new ConcurrentHashMap<>();

  /** Kept for its buffer. Without one, every byte is a synchronised call. */
  private static final ThreadLocal<@Nullable BinaryEncoder> ENCODERS = new ThreadLocal<>();

  private AvroBytes() {}

  /** Lets Avro make Skymargin's records. Call it before reading them with another library. */
  public static void trustRecords() {
    // Loading this class did it.
  }

  public static Schema schemaOf(Class<? extends SpecificRecord> type) {
    return MODEL.getSchema(type);
  }

  /** For an Avro container file, which says what schema it was written with. */
  public static <T extends SpecificRecord> DatumReader<T> fileReader(Class<T> type) {
    return new SpecificDatumReader<>(null, schemaOf(type), MODEL);
  }

  public static <T extends SpecificRecord> DatumWriter<T> fileWriter(Class<T> type) {
    return new SpecificDatumWriter<>(schemaOf(type), MODEL);
  }

  /**
   * Without the marks that Java's generator puts on string types, which other languages should not
   * see.
   */
  public static String portable(Schema schema) {
    return schema
        .toString()
        .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"");
  }

  public static byte[] encode(SpecificRecord record) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(128);
    BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(out, ENCODERS.get());
    ENCODERS.set(encoder);
    try {
      WRITERS
          .computeIfAbsent(record.getSchema(), schema -> new SpecificDatumWriter<>(schema, MODEL))
          .write(record, encoder);
      encoder.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }

  /**
   * Reads what was written with one schema as today's form of a record. Safe to share between
   * threads.
   */
  public static final class Decoder<T extends SpecificRecord> {
    private final SpecificDatumReader<T> reader;
    private final Class<T> type;

    public Decoder(Schema written, Class<T> type) {
      reader = new SpecificDatumReader<>(written, schemaOf(type), MODEL);
      this.type = type;
    }

    /**
     * Reads from {@code offset} to the end.
     *
     * @throws SerializationException unless those bytes are exactly one record
     */
    public T decode(byte[] bytes, int offset) {
      String problem = "the value is not an Avro " + type.getSimpleName() + ": ";
      try {
        BinaryDecoder in =
            DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, null);
        T record = type.cast(reader.read(null, in));
        if (!in.isEnd()) {
          throw new IOException("bytes are left over after the record");
        }
        return record;
      } catch (EOFException e) {
        throw new SerializationException(problem + "it ends too soon", e);
      } catch (IOException | RuntimeException e) {
        throw new SerializationException(problem + e.getMessage(), e);
      }
    }
  }

  private static SpecificData model() {
    SpecificData model = new SpecificData(AvroBytes.class.getClassLoader());
    model.addLogicalTypeConversion(new TimeConversions.TimestampMillisConversion());
    return model;
  }
}
