package dev.skymargin.streams.topology;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.ReadingHeap;
import dev.skymargin.engine.site.SiteSource;
import java.util.Collection;
import java.util.function.Supplier;

/** Keeps a site out of a process whose heap it would not fit. */
public final class Heap {
  /** What is smaller is not worth a wait or a question. */
  public static final long LARGE_BYTES = 16 << 20;

  /** An eighth of the heap is left to the traffic and to the collector. */
  private static final int RESERVE = 8;

  /** A site does not fit. */
  public static final class NoRoom extends RuntimeException {
    private static final long serialVersionUID = 1;

    public NoRoom(long neededBytes, long spareBytes) {
      super(
          "it needs about "
              + ((neededBytes >> 20) + 1)
              + " MB of the monitor's heap, which has "
              + (spareBytes >> 20)
              + " MB to spare. Cut its map, remove another site, or raise -Xmx in the monitor's"
              + " JAVA_OPTS");
    }
  }

  private Heap() {}

  /**
   * Reads a site whose files are all at hand.
   *
   * @throws NoRoom before it starts
   */
  public static Site parse(SiteSource source) {
    return reading(source.files().values(), () -> Sites.parse(source));
  }

  /** The same for any reader of some files. Large ones take turns, as each counts on the room. */
  public static Site reading(Collection<byte[]> files, Supplier<Site> reader) {
    long neededBytes = ReadingHeap.bytesFor(files);
    if (neededBytes < LARGE_BYTES) {
      require(neededBytes);
      return reader.get();
    }
    synchronized (Heap.class) {
      require(neededBytes);
      return reader.get();
    }
  }

  /** It is exact where it is less than is needed, as garbage is then collected first. */
  static long spareBytes(long neededBytes) {
    if (spareBytes() < neededBytes) {
      System.gc();
    }
    return spareBytes();
  }

  private static void require(long neededBytes) {
    long spareBytes = spareBytes(neededBytes);
    if (spareBytes < neededBytes) {
      throw new NoRoom(neededBytes, spareBytes);
    }
  }

  private static long spareBytes() {
    Runtime java = Runtime.getRuntime();
    long usedBytes = java.totalMemory() - java.freeMemory();
    return Math.max(0, java.maxMemory() - java.maxMemory() / RESERVE - usedBytes);
  }
}
