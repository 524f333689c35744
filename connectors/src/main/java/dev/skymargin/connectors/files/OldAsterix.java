package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.Limited.require;

import dev.skymargin.connectors.surveillance.Capture;
import dev.skymargin.connectors.surveillance.Decoded;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;

/**
 * Tells CAT021 of editions 0.23 and 0.26, whose items stand in another order than in 2.x, so that
 * it is refused by its name and not taken for damage.
 */
final class OldAsterix {
  /**
   * The octets of each item in edition 0.23, up to the first compound one. 0 is extended by its
   * last bit. In edition 0.26 the position has two more.
   */
  private static final int[] OCTETS = {
    2, 2, 3, 6, 3, 2, 2, 1, 2, 2, 2, 2, 2, 2, 2, 4, 0, 6, 1, 1, 1, 1
  };

  private static final int POSITION = 3;
  private static final int BLOCKS_TRIED = 50;

  private OldAsterix() {}

  /** Those at the start of a capture, end to end. */
  private static byte[] datagrams(byte[] head) {
    ByteArrayOutputStream blocks = new ByteArrayOutputStream();
    try {
      Capture.read(
          new ByteArrayInputStream(head),
          (time, frame, from, end) -> blocks.write(frame, from, end - from),
          Decoded.to(position -> {}, () -> {}, why -> {}));
    } catch (IOException cutShort) {
      // The head ends anywhere.
    }
    return blocks.toByteArray();
  }

  static void refuse(byte[] startOfFile) throws IOException {
    byte[] head = Capture.isCapture(startOfFile) ? datagrams(startOfFile) : startOfFile;
    for (int extra : new int[] {0, 2}) {
      int blocks = 0;
      int fitting = 0;
      for (int at = 0, end; at + 3 < head.length && blocks < BLOCKS_TRIED; at = end) {
        end = at + ByteBuffer.wrap(head).getChar(at + 1);
        if (end <= at + 3 || end > head.length) {
          break;
        }
        blocks += head[at] == 21 || head[at] == 48 || head[at] == 62 ? 1 : 0;
        fitting += head[at] == 21 && fills(head, at + 3, end, extra) ? 1 : 0;
      }
      String edition = extra == 0 ? "0.23" : "0.26";
      require(fitting <= 0.8 * blocks, new Findings("").text("old-asterix", edition));
    }
  }

  /**
   * Whether records of the old layout, each with a source and a time of day, end with the block.
   */
  private static boolean fills(byte[] data, int from, int end, int extra) {
    int at = from;
    while (at < end) {
      int spec = at;
      int first = afterExtended(data, spec, end);
      at = first;
      if ((data[spec] & 0xe0) != 0xe0 || first + 7 > end || (data[first + 4] & 0xff) > 0xa8) {
        return false;
      }
      for (int item = 0; item < 7 * (Math.min(first, end) - spec); item++) {
        if ((data[spec + item / 7] & (0x80 >> (item % 7))) != 0) {
          if (item >= OCTETS.length) {
            return false;
          }
          at =
              OCTETS[item] == 0
                  ? afterExtended(data, at, end)
                  : at + OCTETS[item] + (item == POSITION ? extra : 0);
        }
      }
    }
    return at == end;
  }

  private static int afterExtended(byte[] data, int from, int end) {
    int at = from;
    while (at < end && (data[at] & 1) == 1) {
      at++;
    }
    return at + 1;
  }
}
