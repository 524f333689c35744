package dev.skymargin.app.kafka.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skymargin.app.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataDirectoryTest {
  @TempDir Path folder;

  /** As systemd's DynamicUser lays it out. */
  @Test
  void aLinkIsFollowedOnceSoThatNoPartMeetsIt() throws IOException {
    Path real = Files.createDirectories(folder.resolve("private/skymargin")).toRealPath();
    Path link = Files.createSymbolicLink(folder.resolve("skymargin"), Path.of("private/skymargin"));

    try (DataDirectory data = new DataDirectory(link)) {
      assertThat(data.broker()).isEqualTo(real.resolve("kafka"));
      assertThat(data.state("cluster")).isEqualTo(real.resolve("state/cluster"));
      assertThatThrownBy(() -> new DataDirectory(real)).hasMessageContaining("another Skymargin");
    }
  }

  @Test
  void aLinkToNothingIsAClearError() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("skymargin"), Path.of("unmounted"));

    assertThatThrownBy(() -> new DataDirectory(link))
        .isInstanceOf(Failure.class)
        .hasMessageContaining("cannot use " + link);
  }
}
