package dev.skymargin.app.output;

import java.io.PrintWriter;
import java.util.function.Supplier;

/**
 * Tells of a long task: in place on a terminal, and a line now and then in a log. A short one shows
 * nothing.
 */
public final class ProgressLine implements AutoCloseable {
  private static final long QUIET_AT_FIRST_NS = 2_000_000_000L;

  private final PrintWriter err;
  private final boolean inPlace;
  private long nextNs = System.nanoTime() + QUIET_AT_FIRST_NS;
  private boolean shown;

  public ProgressLine(PrintWriter err) {
    this.err = err;
    // The launcher knows whether standard error is a terminal, and Java 17 cannot ask.
    inPlace = Boolean.getBoolean("skymargin.terminal");
  }

  public void show(Supplier<String> text) {
    long nowNs = System.nanoTime();
    if (nowNs - nextNs >= 0) {
      nextNs = nowNs + (inPlace ? 200_000_000L : 5_000_000_000L);
      err.print(
          inPlace
              ? "\r" + Terminal.safe(text.get()) + "\u001b[K"
              : Terminal.safe(text.get()) + System.lineSeparator());
      err.flush();
      shown = true;
    }
  }

  @Override
  public void close() {
    if (inPlace && shown) {
      err.print("\r\u001b[K");
      err.flush();
    }
  }
}
