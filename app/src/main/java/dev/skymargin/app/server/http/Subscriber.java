package dev.skymargin.app.server.http;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One client of the event stream, and the few events that it has not yet taken. */
final class Subscriber {
  private static final Duration FURTHEST_BEHIND = Duration.ofSeconds(5);
  private static final long MOST_WAITING_BYTES = 8 << 20;

  @SuppressWarnings("ArrayRecordComponent") // Never compared, and shared by all clients.
  private record Waiting(byte[] events, long sinceNs) {}

  private final Runnable cutOff;
  private final Runnable onDrop;

  /** The first stays here while it is being written. */
  private final Deque<Waiting> queue = new ArrayDeque<>();

  private long waitingBytes;
  private boolean ended;

  /**
   * {@code cutOff} closes the connection, which ends a write that is stuck. {@code onDrop} runs
   * before it if the client was too slow.
   */
  Subscriber(Runnable cutOff, Runnable onDrop) {
    this.cutOff = cutOff;
    this.onDrop = onDrop;
  }

  /** Never blocks. False if the client has gone, or is too far behind and has now been dropped. */
  synchronized boolean offer(byte[] events) {
    if (ended) {
      return false;
    }
    Waiting oldest = queue.peek();
    if (oldest != null
        && (System.nanoTime() - oldest.sinceNs > FURTHEST_BEHIND.toNanos()
            || waitingBytes > MOST_WAITING_BYTES)) {
      onDrop.run();
      end();
      return false;
    }
    queue.add(new Waiting(events, System.nanoTime()));
    waitingBytes += events.length;
    notifyAll();
    return true;
  }

  synchronized void end() {
    ended = true;
    cutOff.run();
    notifyAll();
  }

  /** Returns when it is dropped, or is no longer {@code admitted}. */
  void writeTo(OutputStream out, BooleanSupplier admitted)
      throws IOException, InterruptedException {
    for (byte[] events = next(); events != null && admitted.getAsBoolean(); events = next()) {
      out.write(events);
      out.flush();
      written();
    }
  }

  private synchronized byte @Nullable [] next() throws InterruptedException {
    while (queue.isEmpty() && !ended) {
      wait();
    }
    return ended ? null : queue.element().events;
  }

  private synchronized void written() {
    waitingBytes -= queue.remove().events.length;
  }
}
