package dev.skymargin.app.server;

import dev.skymargin.app.Failure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;

/**
 * Keeps a copy from catching up on state that is too old for that. Kafka drops a changelog's
 * deletions after a day, so the copy would keep totals that others have since removed.
 */
final class StateCache {
  private static final Duration OLDEST = Duration.ofHours(12);

  private StateCache() {}

  /** Kafka Streams rebuilds a store that has no checkpoint. */
  static void distrustIfOld(Path stateDirectory, Instant now) {
    if (!Files.isDirectory(stateDirectory)) {
      return;
    }
    try (Stream<Path> old =
        Files.find(
            stateDirectory,
            3,
            (file, about) ->
                file.endsWith(".checkpoint")
                    && about.lastModifiedTime().toInstant().isBefore(now.minus(OLDEST)))) {
      for (Path checkpoint : old.toList()) {
        Files.delete(checkpoint);
      }
    } catch (IOException | UncheckedIOException e) {
      throw new Failure(
          "cannot check " + stateDirectory + ": " + Failure.rootMessage(e),
          "Delete that folder: it is rebuilt from Kafka.",
          e);
    }
  }
}
