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
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/**
 * The running SHA-256 of a site's journal. It covers each entry's content, not its Avro bytes, so
 * it outlives a registry, and a schema that gains an optional field. docs/audit.md gives the bytes.
 */
public final class JournalHash {
  private final MessageDigest sha256 = Digests.sha256();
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
    Packer fields = Packer.of(offset).flag(content instanceof JournalEntry);
    pack(content, fields);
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
    if (value instanceof SpecificRecord record) {
      out.text(record.getSchema().getName());
      for (Schema.Field field : record.getSchema().getFields()) {
        Object part = record.get(field.pos());
        if (part != null) {
          pack(part, out.text(field.name()));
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
    } else if (value instanceof CharSequence || value instanceof Enum<?>) {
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
