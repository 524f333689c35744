package dev.skymargin.engine.site;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Collection;
import java.util.zip.GZIPInputStream;

/** Estimates the memory that a site needs, before its files are read. */
public final class ReadingHeap {
  private static final int HEAD_BYTES = 1024;

  /** Of the largest map, while it is read. */
  private static final long MAP_INDEX_BYTES = 100 << 20;

  private ReadingHeap() {}

  /**
   * The heap that reading some files may take at its peak, told from their sizes alone. Text is
   * held a few times over as it is decoded, JSON and XML become trees, and a map's cells are
   * indexed and searched.
   */
  public static long bytesFor(Collection<byte[]> files) {
    long bytes = 0;
    for (byte[] file : files) {
      long plain = file.length;
      byte[] head = Arrays.copyOf(file, Math.min(file.length, HEAD_BYTES));
      if (SiteSource.isGzip(file)) {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(file))) {
          head = in.readNBytes(HEAD_BYTES);
          plain = head.length + in.skip(SiteSource.MAX_UNZIPPED_BYTES);
        } catch (IOException damaged) {
          // Its reader says so.
          continue;
        }
      }
      boolean tree = new String(head, ISO_8859_1).matches("(?s).*[{<].*");
      bytes +=
          file.length + (tree ? 16 * plain : 5 * plain + Math.min(25 * plain, MAP_INDEX_BYTES));
    }
    return bytes;
  }
}
