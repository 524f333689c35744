package dev.skymargin.app.output;

import java.io.PrintWriter;
import java.util.function.Supplier;

/** Tells of a long task, in place, if standard error is a terminal. A short one shows nothing. */
public final class ProgressLine implements AutoCloseable {
  private static final long QUIET_AT_FIRST_NS = 2_000_000_000L;

  private final PrintWriter err;
  private final boolean onTerminal;
  private long nextNs = System.nanoTime() + QUIET_AT_FIRST_NS;
  private boolean shown;

  public ProgressLine(PrintWriter err) {
    this.err = err;
    // The launcher knows whether standard error is a terminal, and Java 17 cannot ask.
    onTerminal = Boolean.getBoolean("skymargin.terminal");
  }

  public void show(Supplier<String> text) {
    long nowNs = System.nanoTime();
    if (onTerminal && nowNs - nextNs >= 0) {
      nextNs = nowNs + 200_000_000L;
      err.print("\r" + Terminal.safe(text.get()) + "\u001b[K");
      err.flush();
      shown = true;
    }
  }

  @Override
  public void close() {
    if (shown) {
      err.print("\r\u001b[K");
      err.flush();
    }
  }
}
