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
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.io.function.IOIntConsumer;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;

/** A file, whatever its compression, which is told from its bytes and not from its name. */
final class FileBytes {
  private static final int HEAD_BYTES = 1 << 16;

  final Path path;

  /** Its name in an archive, or nothing. */
  final String member;

  private @Nullable Charset charset;

  FileBytes(Path path, String member) {
    this.path = path;
    this.member = member;
  }

  InputStream open() throws IOException {
    String packing = packing();
    SeekableByteChannel file = Files.newByteChannel(path);
    try {
      InputStream in = new BufferedInputStream(Channels.newInputStream(file), HEAD_BYTES);
      in = packing.equals("gzip") ? new GZIPInputStream(in, HEAD_BYTES) : in;
      in = packing.equals("bzip2") ? new BZip2CompressorInputStream(in, true) : in;
      long[] bytes = {0};
      IOIntConsumer limit = read -> Refusal.withinRatio(bytes[0] += read, file.position());
      in = BoundedInputStream.builder().setInputStream(in).setAfterRead(limit).get();
      return new BufferedInputStream(in, HEAD_BYTES);
    } catch (IOException | RuntimeException e) {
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
      return formOf(in.readNBytes(6), "gzip", "bzip2");
    }
  }

  /** Which of these shapes some bytes start with, or nothing. */
  static String formOf(byte[] head, String... shapes) {
    String start = new String(head, ISO_8859_1);
    return Stream.of(shapes).filter(its -> Shapes.start(its, start) != null).findAny().orElse("");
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
