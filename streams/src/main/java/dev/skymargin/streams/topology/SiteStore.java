package dev.skymargin.streams.topology;

import dev.skymargin.engine.state.Store;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * One site's view of its task's store, for another thread than the task's. It reads the store, as
 * an interactive query does. Its writes stay in memory until the task takes them, so that a turn
 * counts whole or not at all.
 */
final class SiteStore implements Store {
  /** No other value is this very array. */
  private static final byte[] DELETED = new byte[0];

  private final Store shared;
  private final NavigableMap<byte[], byte[]> writes = new TreeMap<>(Arrays::compareUnsigned);
  private volatile boolean closed;

  SiteStore(Store shared) {
    this.shared = shared;
  }

  @Override
  public synchronized byte @Nullable [] get(byte[] key) {
    requireOpen();
    byte[] own = writes.get(key);
    return own == null ? shared.get(key) : own == DELETED ? null : own;
  }

  @Override
  public void put(byte[] key, byte[] value) {
    requireOpen();
    StreamsSettings.requireSendable(key.length + value.length, "a value of its state");
    writes.put(key, value);
  }

  @Override
  public void delete(byte[] key) {
    writes.put(key, DELETED);
  }

  @Override
  public synchronized void scan(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
    requireOpen();
    Merge merge = new Merge(from, visitor);
    shared.scan(from, to, merge::visitStored);
    merge.visitOwnBefore(to);
  }

  @Override
  public boolean raised(RuntimeException e) {
    return e instanceof CancellationException || shared.raised(e);
  }

  /** On the task's thread, between two turns. */
  void writeThrough() {
    writes.forEach(
        (key, value) -> {
          if (value == DELETED) {
            shared.delete(key);
          } else {
            shared.put(key, value);
          }
        });
    writes.clear();
  }

  /** Once it returns, the store is never read again. A turn under way ends at its next access. */
  void close() {
    closed = true;
    synchronized (this) {
      // RocksDB must not be closed under a read.
      closed = true;
    }
  }

  void requireOpen() {
    if (closed) {
      throw new CancellationException("the site's turn was ended");
    }
  }

  /** Puts the writes among the stored rows. It steps by key, as a visitor may write elsewhere. */
  private final class Merge {
    final BiPredicate<byte[], byte[]> visitor;
    Map.@Nullable Entry<byte[], byte[]> own;
    boolean wanted = true;

    Merge(byte[] from, BiPredicate<byte[], byte[]> visitor) {
      this.visitor = visitor;
      own = writes.ceilingEntry(from);
    }

    boolean visitStored(byte[] key, byte[] value) {
      requireOpen();
      visitOwnBefore(key);
      if (wanted && (own == null || !Arrays.equals(own.getKey(), key))) {
        wanted = visitor.test(key, value);
      }
      return wanted;
    }

    void visitOwnBefore(byte[] end) {
      while (wanted && own != null && Arrays.compareUnsigned(own.getKey(), end) < 0) {
        byte[] key = own.getKey();
        wanted = own.getValue() == DELETED || visitor.test(key, own.getValue());
        own = writes.higherEntry(key);
      }
    }
  }
}
