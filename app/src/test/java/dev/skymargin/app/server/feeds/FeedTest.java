package dev.skymargin.app.server.feeds;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FeedTest {
  private static final String ROOF = "{name: roof, type: sbs, host: a}";
  private static final String SKY =
      "{name: sky, type: json, url: 'http://127.0.0.1:1/a', tokenUrl: 'http://127.0.0.1:1/t',"
          + " clientId: me, clientSecret: old}";

  @TempDir Path folder;

  @Test
  void copiesShareFeedsOnlyIfTheyReadTheSameSources() throws IOException {
    assertThat(group(ROOF, SKY))
        .startsWith("skymargin")
        .isEqualTo(group(SKY, ROOF))
        .isEqualTo(group(ROOF, SKY.replace("old", "new")))
        .isNotEqualTo(group(ROOF))
        .isNotEqualTo(group(ROOF.replace("host: a", "host: b"), SKY))
        .isNotEqualTo(group(ROOF, SKY.replace("1/a", "1/b")));
  }

  private String group(String... feeds) throws IOException {
    return Feed.groupOf(
        Feed.readAll(
            Files.writeString(
                folder.resolve("feeds.yaml"), "feeds: [" + String.join(", ", feeds) + "]")));
  }
}
