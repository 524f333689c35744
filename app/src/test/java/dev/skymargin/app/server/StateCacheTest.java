package dev.skymargin.app.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateCacheTest {
  @TempDir Path folder;

  @Test
  void onlyAStoreWithARecentCheckpointIsKept() throws IOException {
    Instant now = Instant.now();
    Path recent = task("2_0", now.minus(Duration.ofHours(11)));
    Path old = task("2_1", now.minus(Duration.ofHours(13)));
    Path crashed = task("2_2", now);
    Files.delete(crashed.resolve(".checkpoint"));

    StateCache.dropUnusable(folder, now);

    assertThat(recent.resolve("rocksdb")).exists();
    assertThat(old).doesNotExist();
    assertThat(crashed).doesNotExist();
  }

  private Path task(String id, Instant checkpointed) throws IOException {
    Path task = folder.resolve("skymargin").resolve(id);
    Files.createDirectories(task.resolve("rocksdb"));
    Files.setLastModifiedTime(
        Files.createFile(task.resolve(".checkpoint")), FileTime.from(checkpointed));
    return task;
  }
}
