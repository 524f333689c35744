package dev.skymargin.app.output;

import dev.skymargin.app.Failure;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Writes a file whole or not at all, so that a failure never costs the one that was there. */
public final class WholeFile {
  /** Writes a file's content, and may close the stream. */
  @FunctionalInterface
  public interface Content<T> {
    T writeTo(OutputStream out) throws IOException;
  }

  private WholeFile() {}

  public static <T> T write(Path file, Content<T> content) {
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new Failure(file + " is not a plain file", "Name a file to write.");
    }
    Path draft =
        file.resolveSibling(
            "." + file.getFileName() + "." + ProcessHandle.current().pid() + ".part");
    try {
      T result;
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(draft))) {
        result = content.writeTo(out);
      }
      try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        written.force(true);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      return result;
    } catch (IOException | UncheckedIOException e) {
      String why =
          e instanceof NoSuchFileException
              ? "no such folder"
              : e instanceof AccessDeniedException ? "no permission" : Failure.rootMessage(e);
      throw new Failure(
          "cannot write " + file + ": " + why, "Check the folder, and the space on its disk.", e);
    } finally {
      draft.toFile().delete();
    }
  }
}
