package dev.skymargin.engine.monitor;

import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Store;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** A store with transactions, as Kafka's, that can be told to fail at an access. */
final class CrashingStore implements Store {
  static final class Crash extends RuntimeException {
    Crash() {
      super(null, null, false, false);
    }
  }

  private final Store store = new MemoryStore();
  private final Deque<Runnable> undo = new ArrayDeque<>();
  private int accessesLeft = -1;

  /** A negative number is never. */
  void crashAfter(int accesses) {
    accessesLeft = accesses;
  }

  void commit() {
    undo.clear();
  }

  void abort() {
    while (!undo.isEmpty()) {
      undo.pop().run();
    }
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    access();
    return store.get(key);
  }

  @Override
  public void put(byte[] key, byte[] value) {
    remember(key);
    store.put(key, value);
  }

  @Override
  public void delete(byte[] key) {
    remember(key);
    store.delete(key);
  }

  @Override
  public void scan(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
    access();
    store.scan(from, to, visitor);
  }

  @Override
  public boolean raised(RuntimeException e) {
    return e instanceof Crash;
  }

  private void remember(byte[] key) {
    byte[] old = get(key);
    undo.push(old == null ? () -> store.delete(key) : () -> store.put(key, old));
  }

  private void access() {
    if (accessesLeft-- == 0) {
      throw new Crash();
    }
  }
}
