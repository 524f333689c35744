package dev.skymargin.app.kafka.embedded;

import dev.skymargin.app.Failure;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** The folder in which one monitor keeps all that it stores. It is locked while that runs. */
public final class DataDirectory implements AutoCloseable {
  private static final String BROKER = "kafka";
  private static final String STATE = "state";

  private final Path root;
  private final FileChannel lockFile;

  public DataDirectory(Path root) {
    try {
      // systemd makes it a symbolic link, on which createDirectories throws before Java 17.0.14.
      this.root = (Files.isDirectory(root) ? root : Files.createDirectories(root)).toRealPath();
      lockFile =
          FileChannel.open(
              root.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (!tryLock()) {
        lockFile.close();
        throw new Failure(
            "another Skymargin is running on " + root,
            "Stop it, or give this one its own --data-dir.");
      }
    } catch (IOException e) {
      throw new Failure(
          "cannot use " + root + " as the data directory (" + e.getClass().getSimpleName() + ")",
          "Choose a folder that you may write to with --data-dir.",
          e);
    }
  }

  /** Whether a monitor has stored anything in a folder. */
  public static boolean isUsed(Path root) {
    return Files.exists(root.resolve(BROKER)) || Files.exists(root.resolve(STATE));
  }

  public Path broker() {
    return root.resolve(BROKER);
  }

  public Path registry() {
    return root.resolve("registry.json");
  }

  public Path signingKey() {
    return root.resolve("signing-key.pem");
  }

  /** A cache of one cluster's state. Another cluster must never find it. */
  public Path state(String clusterId) {
    return root.resolve(STATE).resolve(clusterId.replaceAll("[^\\w-]", "_"));
  }

  /** Which site files this copy was last started with on one cluster. */
  public Path lastStart(String clusterId) {
    return root.resolve("last-start-" + state(clusterId).getFileName() + ".json");
  }

  /** Where release 0.1 kept what drop folders had sent to one cluster. */
  public Path feedOffsets(String clusterId) {
    return root.resolve("feeds-" + state(clusterId).getFileName() + ".offsets");
  }

  @Override
  public void close() throws IOException {
    lockFile.close();
  }

  private boolean tryLock() throws IOException {
    try {
      return lockFile.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return false;
    }
  }
}
