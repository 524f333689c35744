package dev.skymargin.connectors.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/**
 * Opens a file, whatever its compression and encoding. Both are told from its bytes, not its name.
 */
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

  static Reader text(Path path) throws IOException {
    return text(open(path));
  }

  static Reader text(InputStream in) throws IOException {
    try {
      byte[] head = peek(in);
      if (startsWith(head, 0xef, 0xbb, 0xbf)) {
        in.skipNBytes(3);
      }
      return new InputStreamReader(in, charset(head));
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** The first 64 KB, unzipped. */
  static byte[] head(Path path) throws IOException {
    try (InputStream in = open(path)) {
      return peek(in);
    }
  }

  static String headText(Path path) throws IOException {
    byte[] head = head(path);
    String text = new String(head, charset(head));
    return text.startsWith("\ufeff") ? text.substring(1) : text;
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

  private static Charset charset(byte[] head) {
    if (startsWith(head, 0xff, 0xfe) || startsWith(head, 0xfe, 0xff)) {
      return StandardCharsets.UTF_16;
    }
    // With no mark, UTF-16 shows in the zero byte of each Latin letter.
    if (head.length >= 4 && head[0] != 0 && head[1] == 0 && head[3] == 0) {
      return StandardCharsets.UTF_16LE;
    }
    if (head.length >= 4 && head[0] == 0 && head[1] != 0 && head[2] == 0) {
      return StandardCharsets.UTF_16BE;
    }
    boolean isUtf8 =
        !UTF_8
            .newDecoder()
            .decode(
                ByteBuffer.wrap(head), CharBuffer.allocate(head.length), head.length < HEAD_BYTES)
            .isError();
    return isUtf8 ? UTF_8 : Charset.forName("windows-1252");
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
