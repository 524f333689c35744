package dev.skymargin.streams.topology;

import dev.skymargin.engine.state.Store;
import java.nio.file.Path;

/** A store on disk, outside Kafka Streams. A crash takes it back to an earlier moment, whole. */
public final class LocalStore implements AutoCloseable {
  private final BoundedRocksStore files = new BoundedRocksStore("local");

  /**
   * Opens a folder, or makes it.
   *
   * @throws ProcessorStateException if it is damaged
   */
  public LocalStore(Path folder) {
    files.open(folder);
  }

  public Store store() {
    return new KafkaStore(files);
  }

  /** Makes this the moment that a crash goes back to. */
  public void flush() {
    files.flush();
  }

  @Override
  public void close() {
    files.close();
  }
}
