package dev.skymargin.app.server.http;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** For work that outlasts the request which began it. */
final class Background {
  private Background() {}

  /** It starts with its first task, and keeps no process alive. */
  static ExecutorService thread(String name) {
    return Executors.newSingleThreadExecutor(
        work -> {
          Thread daemon = new Thread(work, name);
          daemon.setDaemon(true);
          return daemon;
        });
  }
}
