package dev.skymargin.connectors.files;

import dev.skymargin.connectors.files.FileException.Refusal;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.io.function.IOSupplier;

/** Ends the reading of a file that swells without measure, or that holds nothing for ever. */
final class Limited extends FilterInputStream {
  /** Real tables pack 5 to 50 times. */
  private static final int MOST_RATIO = 200;

  private static final long ANY_RATIO_BYTES = 64 << 20;

  /** A spreadsheet may end its table with a million empty rows, and has no more. */
  private static final long MOST_BLANK_LINES = 2_000_000;

  private static final long MOST_BLANK_BYTES = 128 << 20;

  private final IOSupplier<Long> packedBytes;
  private long bytes;
  private long blankBytes;
  private long blankFeeds;
  private long blankReturns;

  /** {@code packedBytes} is how much of the file it took to give what was read so far. */
  Limited(InputStream in, IOSupplier<Long> packedBytes) {
    super(in);
    this.packedBytes = packedBytes;
  }

  static void require(boolean within, String problem) throws Refusal {
    if (!within) {
      throw new Refusal(problem);
    }
  }

  static void requireUsualRatio(long bytes, long packedBytes) throws Refusal {
    require(
        bytes <= ANY_RATIO_BYTES || bytes / MOST_RATIO <= packedBytes,
        "it unpacks to over 64 MB and over 200 times its size, which is the limit\n"
            + "If it really is traffic, unpack it or save it as CSV, and load that.");
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int from, int length) throws IOException {
    int count = in.read(buffer, from, length);
    bytes += Math.max(0, count);
    int start = from + count;
    while (start > from && isBlank(buffer[start - 1])) {
      start--;
    }
    if (start > from) {
      blankBytes = 0;
      blankFeeds = 0;
      blankReturns = 0;
    }
    for (int i = start; i < from + count; i++) {
      blankBytes++;
      blankFeeds += buffer[i] == '\n' ? 1 : 0;
      blankReturns += buffer[i] == '\r' ? 1 : 0;
    }
    require(
        Math.max(blankFeeds, blankReturns) <= MOST_BLANK_LINES && blankBytes <= MOST_BLANK_BYTES,
        "it has over 2 million blank lines, or 128 MB of blanks, in a row, which is the limit");
    requireUsualRatio(bytes, packedBytes.get());
    return count;
  }

  private static boolean isBlank(byte character) {
    return character >= 0 && (character <= ' ' || ",;|\"".indexOf(character) >= 0);
  }
}
