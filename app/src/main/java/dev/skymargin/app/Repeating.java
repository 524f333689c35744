package dev.skymargin.app;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A thread that does one thing again and again, with a pause between. A failure does not end it.
 */
public final class Repeating implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Repeating.class);
  private static final Duration CLOSING = Duration.ofSeconds(10);

  private final Thread thread;
  private volatile boolean closed;

  public Repeating(String name, Duration pause, Runnable work) {
    thread = new Thread(() -> repeat(name, pause, work), name);
    thread.setDaemon(true);
    thread.start();
  }

  /** Interrupts the work, and waits for it to end. */
  @Override
  public void close() {
    closed = true;
    thread.interrupt();
    try {
      thread.join(CLOSING.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void repeat(String name, Duration pause, Runnable work) {
    String told = null;
    while (!closed) {
      try {
        work.run();
        told = null;
      } catch (RuntimeException e) {
        String problem = Failure.rootMessage(e);
        if (!closed && !problem.equals(told)) {
          LOG.warn("The {} thread tries again after: {}", name, problem);
          LOG.debug("In detail", e);
        }
        told = problem;
      }
      if (!closed) {
        LockSupport.parkNanos(pause.toNanos());
      }
    }
  }
}
