package dev.skymargin.engine.journal;

import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.JournalEntry;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecordBase;

/**
 * The running SHA-256 of a site's journal. It covers each entry's content, not its Avro bytes, so
 * it outlives a registry, and a schema that gains an optional field. docs/audit.md gives the bytes.
 */
public final class JournalHash {
  /** The name of each kind of record, and then those of its fields. */
  private static final ClassValue<Packer[]> NAMES =
      new ClassValue<>() {
        @Override
        protected Packer[] computeValue(Class<?> type) {
          Schema schema = SpecificData.get().getSchema(type);
          return Stream.concat(
                  Stream.of(schema.getName()), schema.getFields().stream().map(Schema.Field::name))
              .map(Packer::of)
              .toArray(Packer[]::new);
        }
      };

  private final MessageDigest sha256 = Digests.sha256();
  private final Packer fields = new Packer();
  private byte[] hash;

  public JournalHash() {
    this(new byte[32]);
  }

  public JournalHash(byte[] hash) {
    this.hash = hash;
  }

  /**
   * {@code content} is a {@link JournalEntry}, or the {@link ByteBuffer} of one that cannot be
   * decoded.
   */
  public void add(long offset, Object content) {
    pack(content, fields.reset().whole(offset).flag(content instanceof JournalEntry));
    sha256.update(hash);
    hash = Digests.of(sha256, fields);
  }

  public String hex() {
    return HexFormat.of().formatHex(hash);
  }

  public byte[] bytes() {
    return hash;
  }

  /** Writes a value in the form that is hashed. */
  public static void pack(Object value, Packer out) {
    // Classes first, as Java tests for an interface by a search.
    if (value instanceof String text) {
      out.text(text);
    } else if (value instanceof SpecificRecordBase record) {
      Packer[] names = NAMES.get(record.getClass());
      out.append(names[0]);
      for (int field = 1; field < names.length; field++) {
        Object part = record.get(field - 1);
        if (part != null) {
          pack(part, out.append(names[field]));
        }
      }
      out.text(null);
    } else if (value instanceof Instant time) {
      out.whole(time.toEpochMilli());
    } else if (value instanceof Double number) {
      out.real(number);
    } else if (value instanceof Number number) {
      out.whole(number.longValue());
    } else if (value instanceof Boolean flag) {
      out.flag(flag);
    } else if (value instanceof ByteBuffer bytes) {
      out.bytes(Unpacker.bytesIn(bytes));
    } else if (value instanceof Enum<?> || value instanceof CharSequence) {
      out.text(value.toString());
    } else if (value instanceof List<?> items) {
      out.whole(items.size());
      for (Object item : items) {
        out.flag(item != null);
        if (item != null) {
          pack(item, out);
        }
      }
    } else {
      throw new IllegalArgumentException("the journal's hash has no form for " + value.getClass());
    }
  }
}
