package dev.skymargin.app.output;

import java.io.PrintWriter;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Tells of a long task, a few times a second. */
public final class ProgressLine implements AutoCloseable {
  private static final long QUIET_AT_FIRST_NS = 2_000_000_000L;
  private static final long EVERY_NS = 200_000_000L;

  private final Consumer<String> listener;
  private final boolean isHeard;
  private long nextNs;
  private boolean shown;

  /** In place, if standard error is a terminal. A short task shows nothing. */
  public ProgressLine(PrintWriter err) {
    this(
        text -> err.append("\r" + Terminal.safe(text) + "\u001b[K").flush(),
        // The launcher knows whether standard error is a terminal, and Java 17 cannot ask.
        Boolean.getBoolean("skymargin.terminal"),
        QUIET_AT_FIRST_NS);
  }

  private ProgressLine(Consumer<String> listener, boolean isHeard, long quietNs) {
    this.listener = listener;
    this.isHeard = isHeard;
    nextNs = System.nanoTime() + quietNs;
  }

  /** The listener hears an empty text at the end. */
  public static ProgressLine to(Consumer<String> listener) {
    return new ProgressLine(listener, true, 0);
  }

  public static ProgressLine unheard() {
    return new ProgressLine(text -> {}, false, 0);
  }

  public void show(Supplier<String> text) {
    if (isHeard && System.nanoTime() - nextNs >= 0) {
      nextNs = System.nanoTime() + EVERY_NS;
      listener.accept(text.get());
      shown = true;
    }
  }

  @Override
  public void close() {
    if (shown) {
      listener.accept("");
    }
  }
}
