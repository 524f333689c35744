package dev.skymargin.engine.state;

import java.util.Arrays;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A second copy of a store, which starts as the first is and then goes its own way. Nothing is
 * copied at the start. A table of the same store takes each row that either side changes, as the
 * copy is to see it.
 */
public final class Fork {
  /** A value has one more byte, as none at all marks a key that the copy lacks. */
  private static final byte[] ABSENT = {};

  private final Store store;
  private @Nullable Copy copy;

  public Fork(Store store) {
    this.store = store;
  }

  /** The store, for all writes that the copy must not see. */
  public Store original() {
    return new Side() {
      @Override
      public byte @Nullable [] get(byte[] key) {
        return store.get(key);
      }

      @Override
      public void put(byte[] key, byte[] value) {
        spareCopy(key);
        store.put(key, value);
      }

      @Override
      public void delete(byte[] key) {
        spareCopy(key);
        store.delete(key);
      }

      @Override
      public void scan(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
        store.scan(from, to, visitor);
      }
    };
  }

  /** Starts the copy on an empty table, or takes it up from the one that it had. */
  public Store open(Table changes) {
    store.settle();
    copy = new Copy(changes);
    return copy;
  }

  /** Ends the copy, and discards its table. */
  public void close() {
    store.settle();
    if (copy != null) {
      new Discards(store).add(copy.changes);
      copy = null;
    }
  }

  private void spareCopy(byte[] key) {
    if (copy != null && store.get(copy.own(key)) == null) {
      byte[] before = store.get(key);
      store.put(copy.own(key), before == null ? ABSENT : marked(before));
    }
  }

  private static byte[] marked(byte[] value) {
    return Arrays.copyOf(value, value.length + 1);
  }

  private static byte @Nullable [] valueIn(byte[] held) {
    return held.length == 0 ? null : Arrays.copyOf(held, held.length - 1);
  }

  private abstract class Side implements Store {
    @Override
    public void defer(Runnable write) {
      store.defer(write);
    }

    @Override
    public void settle() {
      store.settle();
    }

    @Override
    public boolean raised(RuntimeException e) {
      return store.raised(e);
    }
  }

  private final class Copy extends Side {
    final Table changes;

    Copy(Table changes) {
      this.changes = changes;
    }

    @Override
    public byte @Nullable [] get(byte[] key) {
      byte[] held = store.get(own(key));
      return held == null ? store.get(key) : valueIn(held);
    }

    @Override
    public void put(byte[] key, byte[] value) {
      store.put(own(key), marked(value));
    }

    @Override
    public void delete(byte[] key) {
      store.put(own(key), ABSENT);
    }

    @Override
    public void scan(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
      byte[][] next = {from};
      boolean[] goesOn = {true};
      store.scan(
          from,
          to,
          (key, value) -> {
            goesOn[0] =
                scanChanges(next[0], key, visitor)
                    && (store.get(own(key)) != null || visitor.test(key, value));
            next[0] = key;
            return goesOn[0];
          });
      if (goesOn[0]) {
        scanChanges(next[0], to, visitor);
      }
    }

    /** False if the visitor has had enough. */
    private boolean scanChanges(byte[] from, byte[] to, BiPredicate<byte[], byte[]> visitor) {
      boolean[] goesOn = {true};
      if (!Arrays.equals(from, to)) {
        store.scan(
            own(from),
            own(to),
            (key, held) -> {
              byte[] value = valueIn(held);
              goesOn[0] =
                  value == null
                      || visitor.test(
                          Arrays.copyOfRange(key, changes.start().length, key.length), value);
              return goesOn[0];
            });
      }
      return goesOn[0];
    }

    byte[] own(byte[] key) {
      byte[] prefix = changes.start();
      byte[] all = Arrays.copyOf(prefix, prefix.length + key.length);
      System.arraycopy(key, 0, all, prefix.length, key.length);
      return all;
    }
  }
}
