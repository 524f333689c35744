package dev.skymargin.connectors.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/**
 * Opens a file as text, whatever its compression and encoding. Both are told from its bytes, not
 * its name.
 */
final class TextFile {
  private static final int HEAD_BYTES = 1 << 16;

  private TextFile() {}

  static Reader open(Path path) throws IOException {
    InputStream in = new BufferedInputStream(Files.newInputStream(path), HEAD_BYTES);
    try {
      if (startsWith(peek(in), 0x1f, 0x8b)) {
        in = new BufferedInputStream(new GZIPInputStream(in, HEAD_BYTES), HEAD_BYTES);
      }
      byte[] head = peek(in);
      if (startsWith(head, 'P', 'K', 3, 4) || startsWith(head, 0xd0, 0xcf, 0x11, 0xe0)) {
        throw new IOException("this is a workbook or an archive; save the sheet as CSV");
      }
      if (startsWith(head, 0xef, 0xbb, 0xbf)) {
        in.skipNBytes(3);
      }
      return new InputStreamReader(in, charset(head));
    } catch (IOException e) {
      in.close();
      throw e;
    }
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

  private static boolean startsWith(byte[] bytes, int... start) {
    return bytes.length >= start.length
        && IntStream.range(0, start.length).allMatch(i -> bytes[i] == (byte) start[i]);
  }
}
