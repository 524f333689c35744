package dev.skymargin.app.server;

import dev.skymargin.app.Failure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** Clears out the stores that a copy cannot go on from. Kafka Streams then rebuilds them. */
final class StateCache {
  /**
   * Kafka drops a changelog's deletions after a day, so an older store would keep totals that other
   * copies have since removed.
   */
  private static final Duration OLDEST = Duration.ofHours(12);

  private StateCache() {}

  /**
   * A crash leaves a store with no checkpoint. Kafka Streams would clear that one too, at the cost
   * of a second rebalance.
   */
  static void dropUnusable(Path stateDirectory, Instant now) {
    if (!Files.isDirectory(stateDirectory)) {
      return;
    }
    try (Stream<Path> folders =
        Files.find(stateDirectory, 2, (path, about) -> about.isDirectory())) {
      for (Path task :
          folders
              .filter(path -> String.valueOf(path.getFileName()).matches("\\d+_\\d+"))
              .toList()) {
        Path checkpoint = task.resolve(".checkpoint");
        if (!Files.exists(checkpoint)
            || Files.getLastModifiedTime(checkpoint).toInstant().isBefore(now.minus(OLDEST))) {
          // First, so that a crash in between leaves no checkpoint on half a store.
          Files.deleteIfExists(checkpoint);
          Utils.delete(task.toFile());
        }
      }
    } catch (IOException | UncheckedIOException e) {
      throw new Failure(
          "cannot check " + stateDirectory + ": " + Failure.rootMessage(e),
          "Delete that folder: it is rebuilt from Kafka.",
          e);
    }
  }
}
