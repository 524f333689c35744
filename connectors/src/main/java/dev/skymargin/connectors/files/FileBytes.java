package dev.skymargin.connectors.files;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/** Opens a file, whatever its compression, which is told from its bytes, not its name. */
final class FileBytes {
  private static final int HEAD_BYTES = 1 << 16;

  private FileBytes() {}

  static InputStream open(Path path) throws IOException {
    SeekableByteChannel file = Files.newByteChannel(path);
    try {
      InputStream in = new BufferedInputStream(Channels.newInputStream(file), HEAD_BYTES);
      byte[] head = peek(in);
      InputStream plain =
          isGzip(head)
              ? new GZIPInputStream(in, HEAD_BYTES)
              : isBzip2(head) ? new BZip2CompressorInputStream(in, true) : in;
      return new BufferedInputStream(new Limited(plain, file::position), HEAD_BYTES);
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  /** The first 64 KB, unzipped. */
  static byte[] head(Path path) throws IOException {
    try (InputStream in = open(path)) {
      return peek(in);
    }
  }

  static boolean isPacked(Path path) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      byte[] head = in.readNBytes(6);
      return isGzip(head) || isBzip2(head);
    }
  }

  static boolean isZip(byte[] head) {
    return startsWith(head, 'P', 'K', 3, 4) || startsWith(head, 'P', 'K', 5, 6);
  }

  private static boolean isGzip(byte[] head) {
    return startsWith(head, 0x1f, 0x8b);
  }

  private static boolean isBzip2(byte[] head) {
    return startsWith(head, 'B', 'Z', 'h') && head.length > 5 && head[4] == '1' && head[5] == 'A';
  }

  private static byte[] peek(InputStream in) throws IOException {
    in.mark(HEAD_BYTES);
    byte[] head = in.readNBytes(HEAD_BYTES);
    in.reset();
    return head;
  }

  static boolean startsWith(byte[] bytes, int... start) {
    return bytes.length >= start.length
        && IntStream.range(0, start.length).allMatch(i -> bytes[i] == (byte) start[i]);
  }
}
