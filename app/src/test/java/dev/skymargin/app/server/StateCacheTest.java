package dev.skymargin.app.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateCacheTest {
  @Test
  void onlyACheckpointOverTwelveHoursOldIsDropped(@TempDir Path state) throws IOException {
    Path checkpoint =
        Files.createFile(
            Files.createDirectories(state.resolve("skymargin/1_0")).resolve(".checkpoint"));

    StateCache.distrustIfOld(state, Instant.now().plus(Duration.ofHours(11)));
    assertThat(checkpoint).exists();

    StateCache.distrustIfOld(state, Instant.now().plus(Duration.ofHours(13)));
    assertThat(checkpoint).doesNotExist();
  }
}
