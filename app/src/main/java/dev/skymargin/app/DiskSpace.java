package dev.skymargin.app;

import java.io.File;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The room on the disk that holds a folder, at one moment. */
public record DiskSpace(long freeBytes, long totalBytes) {
  /**
   * Enough for a start, after which Kafka's memory-mapped indexes would fail with no clear error.
   */
  public static final long TO_START_BYTES = 64L << 20;

  /** Enough to stop cleanly. */
  public static final long TO_GO_ON_BYTES = 16L << 20;

  private static final long AMPLE_BYTES = 10L << 30;

  /** The folder need not exist yet. */
  public static DiskSpace of(Path folder) {
    File place = folder.toAbsolutePath().toFile();
    while (!place.exists() && place.getParentFile() != null) {
      place = place.getParentFile();
    }
    return new DiskSpace(place.getUsableSpace(), place.getTotalSpace());
  }

  /** Fails if a folder's disk has less room than is needed. One that tells no size passes. */
  public static void require(Path folder, long neededBytes) {
    DiskSpace disk = of(folder);
    if (disk.totalBytes > 0 && disk.freeBytes < neededBytes) {
      throw new Failure(
          "the disk is full: " + folder + " has " + (disk.freeBytes >> 20) + " MB left",
          "Make room or enlarge the disk, and start again. Delete nothing in that folder but"
              + " state/.");
    }
  }

  /** Null while a tenth of it is free, or 10 GB. */
  public @Nullable String warning() {
    long wantedBytes = Math.max(2 * TO_START_BYTES, Math.min(totalBytes / 10, AMPLE_BYTES));
    return totalBytes == 0 || freeBytes >= wantedBytes
        ? null
        : "the monitor's disk is nearly full, with "
            + (freeBytes >> 20)
            + " MB left. The monitor stops when it is full";
  }
}
