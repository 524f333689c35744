package dev.skymargin.streams.topology;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.apache.kafka.streams.errors.ProcessorStateException;
import org.apache.kafka.streams.processor.BatchingStateRestoreCallback;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.query.Position;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.Cache;
import org.rocksdb.Checkpoint;
import org.rocksdb.CompactionStyle;
import org.rocksdb.CompressionType;
import org.rocksdb.FlushOptions;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.Slice;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/**
 * A Kafka Streams store on RocksDB whose scans stop at the end of their range. Those of Kafka's own
 * go on to the next live key, over every deleted one on the way, so that a lookup gets slower as
 * traffic expires. The folder and its files are the same as Kafka's.
 */
final class BoundedRocksStore implements KeyValueStore<Bytes, byte[]> {
  static {
    RocksDB.loadLibrary();
  }

  private static final Cache BLOCKS_OF_ALL_STORES = new LRUCache(128 << 20);
  private static final BloomFilter FILTER = new BloomFilter();

  /** The changelog is the log. */
  private static final WriteOptions UNLOGGED = new WriteOptions().setDisableWAL(true);

  private static final Options OPTIONS =
      new Options()
          .setCreateIfMissing(true)
          .setWriteBufferSize(16 << 20)
          .setMaxWriteBufferNumber(3)
          .setCompactionStyle(CompactionStyle.UNIVERSAL)
          .setCompressionType(CompressionType.NO_COMPRESSION)
          .setInfoLogLevel(InfoLogLevel.ERROR_LEVEL)
          .setTableFormatConfig(
              new BlockBasedTableConfig()
                  .setBlockCache(BLOCKS_OF_ALL_STORES)
                  .setFilterPolicy(FILTER));

  private record Supplier(String name) implements KeyValueBytesStoreSupplier {
    @Override
    public KeyValueStore<Bytes, byte[]> get() {
      return new BoundedRocksStore(name);
    }

    @Override
    public String metricsScope() {
      return "rocksdb";
    }
  }

  private final String name;
  private volatile @Nullable RocksDB db;

  BoundedRocksStore(String name) {
    this.name = name;
  }

  static KeyValueBytesStoreSupplier named(String name) {
    return new Supplier(name);
  }

  @Override
  public void init(StateStoreContext context, StateStore root) {
    open(folder(context.stateDir().toPath(), name));
    context.register(root, (BatchingStateRestoreCallback) this::restore);
  }

  static Path folder(Path task, String name) {
    return task.resolve("rocksdb").resolve(name);
  }

  /** By hard links, so it takes no time. */
  void copyTo(Path folder) throws IOException {
    Files.createDirectories(requireNonNull(folder.getParent()));
    try (Checkpoint copy = Checkpoint.create(db())) {
      copy.createCheckpoint(folder.toString());
    } catch (RocksDBException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  void open(Path folder) {
    try {
      db = RocksDB.open(OPTIONS, Files.createDirectories(folder).toString());
    } catch (IOException | RocksDBException e) {
      throw failure(e);
    }
  }

  @Override
  public byte @Nullable [] get(Bytes key) {
    try {
      return db().get(key.get());
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  @Override
  public void put(Bytes key, byte @Nullable [] value) {
    try {
      if (value == null) {
        db().delete(UNLOGGED, key.get());
      } else {
        db().put(UNLOGGED, key.get(), value);
      }
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  @Override
  public byte @Nullable [] putIfAbsent(Bytes key, byte[] value) {
    byte[] old = get(key);
    if (old == null) {
      put(key, value);
    }
    return old;
  }

  @Override
  public void putAll(List<KeyValue<Bytes, byte[]>> entries) {
    entries.forEach(entry -> put(entry.key, entry.value));
  }

  @Override
  public byte @Nullable [] delete(Bytes key) {
    byte[] old = get(key);
    put(key, null);
    return old;
  }

  /** Both ends are included, and a null one is open. */
  @Override
  public KeyValueIterator<Bytes, byte[]> range(@Nullable Bytes from, @Nullable Bytes to) {
    return new Scan(db(), from, to);
  }

  @Override
  public KeyValueIterator<Bytes, byte[]> all() {
    return range(null, null);
  }

  @Override
  public long approximateNumEntries() {
    try {
      return db().getLongProperty("rocksdb.estimate-num-keys");
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  @Override
  public void flush() {
    RocksDB open = db;
    if (open != null) {
      try (FlushOptions waiting = new FlushOptions().setWaitForFlush(true)) {
        open.flush(waiting);
      } catch (RocksDBException e) {
        throw failure(e);
      }
    }
  }

  @Override
  public void close() {
    RocksDB open = db;
    db = null;
    if (open != null) {
      open.close();
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean persistent() {
    return true;
  }

  @Override
  public boolean isOpen() {
    return db != null;
  }

  /** Only interactive queries need one, and there are none. */
  @Override
  public Position getPosition() {
    return Position.emptyPosition();
  }

  void restore(Collection<KeyValue<byte[], byte[]>> changes) {
    try (WriteBatch batch = new WriteBatch()) {
      for (KeyValue<byte[], byte[]> change : changes) {
        if (change.value == null) {
          batch.delete(change.key);
        } else {
          batch.put(change.key, change.value);
        }
      }
      db().write(UNLOGGED, batch);
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  private RocksDB db() {
    RocksDB open = db;
    if (open == null) {
      throw new InvalidStateStoreException("store " + name + " is closed");
    }
    return open;
  }

  private static ProcessorStateException failure(Exception cause) {
    return new ProcessorStateException("the state store failed: " + cause.getMessage(), cause);
  }

  private static final class Scan implements KeyValueIterator<Bytes, byte[]> {
    private final ReadOptions options = new ReadOptions();
    private final @Nullable Slice bound;
    private final RocksIterator cursor;
    private @Nullable KeyValue<Bytes, byte[]> next;

    Scan(RocksDB db, @Nullable Bytes from, @Nullable Bytes to) {
      // RocksDB's bound is the first key that is left out.
      bound = to == null ? null : new Slice(Arrays.copyOf(to.get(), to.get().length + 1));
      cursor = db.newIterator(bound == null ? options : options.setIterateUpperBound(bound));
      cursor.seek(from == null ? new byte[0] : from.get());
      read();
    }

    @Override
    public boolean hasNext() {
      return next != null;
    }

    @Override
    public Bytes peekNextKey() {
      return peek().key;
    }

    @Override
    public KeyValue<Bytes, byte[]> next() {
      KeyValue<Bytes, byte[]> entry = peek();
      cursor.next();
      read();
      return entry;
    }

    @Override
    public void close() {
      cursor.close();
      options.close();
      if (bound != null) {
        bound.close();
      }
    }

    private KeyValue<Bytes, byte[]> peek() {
      if (next == null) {
        throw new NoSuchElementException();
      }
      return next;
    }

    private void read() {
      next = cursor.isValid() ? KeyValue.pair(Bytes.wrap(cursor.key()), cursor.value()) : null;
      if (next == null) {
        try {
          // A scan that a bad disk ended must not pass for a whole one.
          cursor.status();
        } catch (RocksDBException e) {
          close();
          throw failure(e);
        }
      }
    }
  }
}
