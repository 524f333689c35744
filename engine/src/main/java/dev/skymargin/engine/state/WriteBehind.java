package dev.skymargin.engine.state;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** A store whose deferred writes wait. It is whole only just after {@link #settle}. */
public final class WriteBehind implements Store {
  private final Store store;
  private final Queue<Runnable> deferred = new ArrayDeque<>();

  public WriteBehind(Store store) {
    this.store = store;
  }

  /** For a run that keeps nothing. */
  public static Store inMemory() {
    return new WriteBehind(new MemoryStore());
  }

  @Override
  public void defer(Runnable write) {
    deferred.add(write);
  }

  @Override
  public void settle() {
    while (!deferred.isEmpty()) {
      deferred.remove().run();
    }
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return store.get(key);
  }

  @Override
  public void put(byte[] key, byte[] value) {
    store.put(key, value);
  }

  @Override
  public void delete(byte[] key) {
    store.delete(key);
  }

  @Override
  public void scan(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
    store.scan(from, to, visitor);
  }

  @Override
  public boolean raised(RuntimeException e) {
    return store.raised(e);
  }
}
