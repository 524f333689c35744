package dev.skymargin.engine.state;

/**
 * Writes something that is kept in memory: once before the store's next commit, however often it
 * has changed. Until then the store is behind, so the owner must not read it back.
 */
public final class Saver {
  private final Store store;
  private final Runnable write;
  private boolean unsaved;
  private boolean deferred;

  Saver(Store store, Runnable write) {
    this.store = store;
    this.write = write;
  }

  /** Call it after the change. */
  public void changed() {
    unsaved = true;
    if (!deferred) {
      deferred = true;
      store.defer(
          () -> {
            deferred = false;
            saveNow();
          });
    }
  }

  public void saveNow() {
    if (unsaved) {
      unsaved = false;
      write.run();
    }
  }
}
