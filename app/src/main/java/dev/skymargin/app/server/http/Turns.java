package dev.skymargin.app.server.http;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/**
 * Lets requests do costly work one at a time, and rests as long as each took. So screens get half
 * of one core at most, and the monitor has the rest.
 */
final class Turns {
  private static final Duration PATIENCE = Duration.ofSeconds(20);
  private static final int MOST_WAITING = 16;

  private final String work;
  private final ReentrantLock turn = new ReentrantLock(true);
  private long restedNs = System.nanoTime();

  /** {@code work} names it in a refusal, as "what-if" does. */
  Turns(String work) {
    this.work = work;
  }

  <T> T take(Supplier<T> task) {
    try {
      return awaitAndRun(task);
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
      throw new Refusal(503, "the monitor is stopping");
    }
  }

  private <T> T awaitAndRun(Supplier<T> task) throws InterruptedException {
    if (turn.getQueueLength() >= MOST_WAITING
        || !turn.tryLock(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
      throw busy();
    }
    try {
      if (restedNs - System.nanoTime() > PATIENCE.toNanos()) {
        throw busy();
      }
      TimeUnit.NANOSECONDS.sleep(restedNs - System.nanoTime());
      long startNs = System.nanoTime();
      try {
        return task.get();
      } finally {
        restedNs = 2 * System.nanoTime() - startNs;
      }
    } finally {
      turn.unlock();
    }
  }

  private Refusal busy() {
    return new Refusal(429, "another " + work + " is being computed; try again");
  }
}
