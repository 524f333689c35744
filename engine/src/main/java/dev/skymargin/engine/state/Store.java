package dev.skymargin.engine.state;

import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** All that a monitor may remember: bytes under keys, in unsigned byte order. */
public interface Store {
  byte @Nullable [] get(byte[] key);

  void put(byte[] key, byte[] value);

  void delete(byte[] key);

  /**
   * Visits the keys in {@code [from, to)} in order, while the visitor returns true. The visitor
   * must not change that range.
   */
  void scan(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor);

  /** Has a write done before the next commit. Use a {@link Saver}. */
  default void defer(Runnable write) {
    write.run();
  }

  /** Does the writes that were deferred. */
  default void settle() {}

  /** Whether an exception is the store's own, which no monitor may catch. */
  default boolean raised(RuntimeException e) {
    return false;
  }
}
