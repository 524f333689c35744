package dev.skymargin.engine.replay;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** A cursor that decodes its next rows on another core, as a replay can use only one. */
final class ReadAhead<T> implements AutoCloseable {
  private static final int BATCH_ROWS = 256;

  private final RecordFile.Rows<T> rows;
  private Deque<T> batch = new ArrayDeque<>();
  private CompletableFuture<Deque<T>> next;

  ReadAhead(RecordFile.Rows<T> rows) {
    this.rows = rows;
    next = CompletableFuture.supplyAsync(this::read);
  }

  /** Its result, or the very exception that it threw. */
  static <R> R resultOf(CompletableFuture<R> work) {
    try {
      return work.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException own ? own : e;
    }
  }

  /** The next row, which stays the next. Null at the end. */
  @Nullable T peek() {
    if (batch.isEmpty()) {
      batch = resultOf(next);
      if (!batch.isEmpty()) {
        next = CompletableFuture.supplyAsync(this::read);
      }
    }
    return batch.peek();
  }

  @Nullable T take() {
    return peek() == null ? null : batch.pop();
  }

  @Override
  public void close() {
    next.exceptionally(unwanted -> batch).join();
    rows.close();
  }

  private Deque<T> read() {
    Deque<T> read = new ArrayDeque<>(BATCH_ROWS);
    for (T row = rows.take(); row != null; row = read.size() < BATCH_ROWS ? rows.take() : null) {
      read.add(row);
    }
    return read;
  }
}
