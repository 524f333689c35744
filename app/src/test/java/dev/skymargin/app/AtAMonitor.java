package dev.skymargin.app;

import java.nio.file.Path;

/** Tests that borrow the monitor of the class that implements them, as one takes long to start. */
interface AtAMonitor {
  Room room();

  /** Where the room keeps its sites' files. */
  Path folder();

  default Api api() {
    return room().api;
  }
}
