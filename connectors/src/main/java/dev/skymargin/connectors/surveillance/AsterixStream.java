package dev.skymargin.connectors.surveillance;

import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a recording of ASTERIX into blocks. Nothing marks their starts, so after damage it searches
 * for the next sound one.
 */
public final class AsterixStream {
  private static final int LONGEST_BLOCK = 1 << 16;

  private final InputStream in;
  private final byte[] buffer = new byte[16 * LONGEST_BLOCK];
  private final Set<String> sources = new HashSet<>();
  private int next;
  private int end;

  public AsterixStream(InputStream in) {
    this.in = in;
  }

  /** Whether the start of a file has a sound block at its very start, or two in a row anywhere. */
  public static boolean isAsterix(byte[] head) {
    return IntStream.range(0, head.length)
        .anyMatch(
            at ->
                sourceAt(head, at, head.length) != null
                    && (at == 0
                        || sourceAt(
                                head, at + Asterix.blockLength(head, at, head.length), head.length)
                            != null));
  }

  /** Decodes the next block, or passes over the next stretch of damage. False at the end. */
  public boolean decodeNext(Asterix decoder, Days days, Decoded out) throws IOException {
    fill();
    if (next == end) {
      return false;
    }
    int length = Asterix.blockLength(buffer, next, end);
    String source = sourceAt(buffer, next, end);
    boolean known = AsterixRecord.isKnown(buffer[next] & 0xff);
    // A block that was cut short can seem sound with the start of the next as its end.
    boolean whole = source != null && sourceAt(buffer, next + length, end) != null;
    if (length > 0
        && (source != null || !known)
        && (whole || IntStream.range(next + 1, next + length).noneMatch(this::startsBlock))) {
      if (source != null) {
        sources.add(source);
      }
      decoder.decode(buffer, next, next + length, days, out);
      next += length;
      return true;
    }
    do {
      next++;
      fill();
    } while (next < end && !startsBlock(next));
    out.undecodable("a block is garbled or cut short, or is of an old edition");
    return true;
  }

  private boolean startsBlock(int at) {
    String source = sourceAt(buffer, at, end);
    return source != null
        && (sources.contains(source)
            || sourceAt(buffer, at + Asterix.blockLength(buffer, at, end), end) != null);
  }

  /** Null unless a sound block of a known category starts there. */
  private static @Nullable String sourceAt(byte[] data, int at, int end) {
    int length = Asterix.blockLength(data, at, end);
    if (length == 0 || data[at + 3] >= 0 || !AsterixRecord.isKnown(data[at] & 0xff)) {
      return null;
    }
    try {
      return AsterixRecord.allOf(data, at, at + length).get(0).source();
    } catch (Garbled e) {
      return null;
    }
  }

  private void fill() throws IOException {
    if (end == 0 || (end == buffer.length && end - next < 3 * LONGEST_BLOCK)) {
      System.arraycopy(buffer, next, buffer, 0, end - next);
      end -= next;
      next = 0;
      end += in.readNBytes(buffer, end, buffer.length - end);
    }
  }
}
