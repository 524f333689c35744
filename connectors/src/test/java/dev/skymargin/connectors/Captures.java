package dev.skymargin.connectors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;

/** The real captures in ../shared, which only CI is sure to have. */
public final class Captures {
  private Captures() {}

  public static Path path(String name) {
    Path file =
        Path.of(System.getProperty("skymargin.root"))
            .resolveSibling("shared/data/feeds")
            .resolve(name);
    if (System.getenv("SKYMARGIN_CI") != null) {
      assertThat(file).exists();
    }
    assumeTrue(Files.exists(file), "needs ../shared/data/feeds");
    return file;
  }

  public static byte[] bytes(String name) throws IOException {
    try (InputStream in = Files.newInputStream(path(name))) {
      return (name.endsWith(".gz") ? new GZIPInputStream(in) : in).readAllBytes();
    }
  }

  /** The first blocks of a sound ASTERIX recording. */
  public static List<byte[]> blocks(byte[] recording, int most) {
    List<byte[]> blocks = new ArrayList<>();
    for (int at = 0;
        at < recording.length && blocks.size() < most;
        at += blocks.get(blocks.size() - 1).length) {
      blocks.add(
          Arrays.copyOfRange(recording, at, at + ByteBuffer.wrap(recording).getChar(at + 1)));
    }
    return blocks;
  }
}
