package dev.skymargin.streams.topology;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.replay.Prose;
import dev.skymargin.engine.state.Unpacker;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.StreamSupport;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * Marks a record on the journal topic as part of an import. None counts until its attempt's commit,
 * and that only if it is the first commit, and before the site's first ordinary entry. These
 * headers are a stored format.
 *
 * @param attempt differs for each run of the command
 * @param offset of an entry in the exported record, or that of the last one
 * @param hash the record's last hash
 * @param checkpoints those of an entry, as values of their topic
 * @param prose of what was published at an entry, which those checkpoints have signed
 */
public record ImportPart(
    String attempt,
    Kind kind,
    long offset,
    String hash,
    List<byte[]> checkpoints,
    @Nullable Prose prose) {
  private static final String ATTEMPT = "skymargin.import";
  private static final String KIND = "skymargin.import.part";
  private static final String OFFSET = "skymargin.import.offset";
  private static final String HASH = "skymargin.import.hash";
  private static final String CHECKPOINT = "skymargin.import.checkpoint";
  private static final String PROSE = "skymargin.import.prose";

  /** What a part is. The value of the last two is a tick that only fills the place. */
  public enum Kind {
    ENTRY,
    /** An entry that could not be decoded where it was written, and must not be here either. */
    UNREADABLE,
    /** Asks for a receipt, which says whether the monitor has every entry and could go on. */
    CHECK,
    COMMIT
  }

  static boolean isMarked(Headers headers) {
    return headers.lastHeader(ATTEMPT) != null;
  }

  /** Null for an ordinary entry. */
  public static @Nullable ImportPart of(Headers headers) {
    String attempt = OriginHeaders.text(headers, ATTEMPT);
    if (attempt == null) {
      return null;
    }
    String name = OriginHeaders.text(headers, KIND);
    Kind kind =
        Arrays.stream(Kind.values())
            .filter(each -> each.name().equals(name))
            .findFirst()
            .orElse(null);
    Long offset = OriginHeaders.number(headers, OFFSET);
    if (kind == null || offset == null) {
      return null;
    }
    Header prose = headers.lastHeader(PROSE);
    return new ImportPart(
        attempt,
        kind,
        offset,
        requireNonNullElse(OriginHeaders.text(headers, HASH), ""),
        StreamSupport.stream(headers.headers(CHECKPOINT).spliterator(), false)
            .map(Header::value)
            .filter(Objects::nonNull)
            .toList(),
        prose == null ? null : Prose.unpack(Unpacker.of(prose.value())));
  }

  public Headers headers() {
    Headers headers = new RecordHeaders();
    OriginHeaders.put(headers, ATTEMPT, attempt);
    OriginHeaders.put(headers, KIND, kind);
    OriginHeaders.put(headers, OFFSET, offset);
    OriginHeaders.put(headers, HASH, isEntry() ? null : hash);
    checkpoints.forEach(checkpoint -> headers.add(CHECKPOINT, checkpoint));
    if (prose != null) {
      headers.add(PROSE, prose.pack().toBytes());
    }
    return headers;
  }

  public boolean isEntry() {
    return kind == Kind.ENTRY || kind == Kind.UNREADABLE;
  }

  /**
   * For a commit: what to add to the Kafka offset of each later entry, so that it follows the
   * record's. Those keep their own, as hashes and alert ids rest on them.
   */
  public long shift(long kafkaOffset) {
    return Math.max(0, offset - kafkaOffset);
  }
}
