package dev.skymargin.streams.replay;

import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;

/** Takes out of a replayed record what the model version that published it did not write. */
final class LaterFields {
  private LaterFields() {}

  static void remove(Assessment replayed, int publishedVersion) {
    if (publishedVersion < 2) {
      replayed.setLevels(null);
      replayed.setPairs(null);
    }
  }

  static void remove(Alert replayed, int publishedVersion) {
    if (publishedVersion < 2) {
      replayed.setFromHistory(null);
    }
  }
}
