package dev.skymargin.engine.state;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A table whose values end in costly fields. Those are computed only when they are read or saved,
 * so a replay is spared the ones that are replaced unseen.
 */
public final class LazyTable {
  private record Pending(Packer key, Packer start, Consumer<Packer> rest) {}

  private final Table table;
  private final Saver saver;
  private final Map<byte[], Pending> pending = new TreeMap<>(Arrays::compareUnsigned);

  public LazyTable(Table table) {
    this.table = table;
    saver =
        table.saver(
            () -> {
              pending.values().forEach(this::complete);
              pending.clear();
            });
  }

  /** {@code rest} must give the same fields whenever it runs. */
  public void putLazily(Packer key, Packer start, Consumer<Packer> rest) {
    pending.put(key.toBytes(), new Pending(key, start, rest));
    saver.changed();
  }

  /** A value that may lack its costly fields. */
  public @Nullable Unpacker start(Packer key) {
    Pending value = pending.get(key.toBytes());
    return value == null ? table.get(key) : Unpacker.of(value.start.toBytes());
  }

  /** One that has a start. */
  public Unpacker whole(Packer key) {
    Pending value = pending.remove(key.toBytes());
    if (value != null) {
      complete(value);
    }
    return requireNonNull(table.get(key));
  }

  private void complete(Pending value) {
    value.rest.accept(value.start);
    table.put(value.key, value.start);
  }
}
