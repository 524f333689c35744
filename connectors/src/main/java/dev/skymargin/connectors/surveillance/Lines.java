package dev.skymargin.connectors.surveillance;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a text, with any line end. One that is too long is cut, so that it cannot fill the
 * memory.
 */
public final class Lines {
  private final Reader in;
  private final int mostChars;
  private final char[] buffer = new char[1 << 14];
  private int next;
  private int end;
  private boolean afterReturn;
  private boolean cut;
  private long number;

  public Lines(Reader in, int mostChars) {
    this.in = in;
    this.mostChars = mostChars;
  }

  /** Null at the end. */
  public @Nullable String next() throws IOException {
    StringBuilder line = new StringBuilder();
    cut = false;
    number++;
    while (true) {
      if (next == end) {
        next = 0;
        end = Math.max(0, in.read(buffer));
        if (end == 0) {
          return line.isEmpty() ? null : line.toString();
        }
      }
      char letter = buffer[next++];
      boolean secondHalf = afterReturn && letter == '\n';
      afterReturn = letter == '\r';
      if (letter == '\r' || letter == '\n') {
        if (!secondHalf) {
          return line.toString();
        }
      } else if (line.length() < mostChars) {
        line.append(letter);
      } else {
        cut = true;
      }
    }
  }

  /** Whether the last line was longer than what was given of it. */
  public boolean wasCut() {
    return cut;
  }

  /** Of the last line, from 1. */
  public long number() {
    return number;
  }
}
