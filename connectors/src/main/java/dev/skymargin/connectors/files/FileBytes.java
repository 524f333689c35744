package dev.skymargin.connectors.files;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.skymargin.schemas.text.Text;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;

/** A file, whatever its compression, which is told from its bytes and not from its name. */
final class FileBytes {
  private static final int HEAD_BYTES = 1 << 16;

  final Path path;
  private @Nullable Charset charset;

  FileBytes(Path path) {
    this.path = path;
  }

  InputStream open() throws IOException {
    SeekableByteChannel file = Files.newByteChannel(path);
    try {
      String packing = packing();
      InputStream in = new BufferedInputStream(Channels.newInputStream(file), HEAD_BYTES);
      InputStream plain =
          packing.isEmpty()
              ? in
              : packing.equals("gzip")
                  ? new GZIPInputStream(in, HEAD_BYTES)
                  : new BZip2CompressorInputStream(in, true);
      return new BufferedInputStream(new Limited(plain, file::position), HEAD_BYTES);
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  /** The first 64 KB, unpacked. */
  byte[] head() throws IOException {
    try (InputStream in = open()) {
      return in.readNBytes(HEAD_BYTES);
    }
  }

  Reader text() throws IOException {
    Charset own = charset();
    return Text.reader(open(), own);
  }

  /** Enough of the start of its text to tell its form. */
  String textHead() throws IOException {
    return new String(head(), charset()).replace("\ufeff", "");
  }

  /** {@code gzip}, {@code bzip2} or nothing. */
  String packing() throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      byte[] head = in.readNBytes(6);
      return startsWith(head, "\\x1f\\x8b") ? "gzip" : startsWith(head, "BZh.1A") ? "bzip2" : "";
    }
  }

  /** In the pattern, each byte is the Latin-1 letter with its number. */
  static boolean startsWith(byte[] head, String pattern) {
    String start = new String(head, 0, Math.min(head.length, 200), ISO_8859_1);
    return Pattern.compile(pattern, Pattern.DOTALL).matcher(start).lookingAt();
  }

  private Charset charset() throws IOException {
    if (charset == null) {
      try (InputStream in = open()) {
        charset = Text.charset(in);
      }
    }
    return charset;
  }
}
