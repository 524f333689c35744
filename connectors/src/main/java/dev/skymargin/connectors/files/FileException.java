package dev.skymargin.connectors.files;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** A file as a whole cannot be read. The message names it, and says what to do. */
public final class FileException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String problem;
  private final @Nullable String entry;

  public FileException(String file, String problem) {
    this(file, problem, null);
  }

  /**
   * {@code entry} is a {@code files:} entry that would mend it. What a person must fill in is in
   * capitals.
   */
  public FileException(String file, String problem, @Nullable String entry) {
    super(
        file
            + ": "
            + problem
            + (entry == null ? "" : "\nCheck this, and put it in the site: " + entry));
    this.problem = problem;
    this.entry = entry;
  }

  public String problem() {
    return problem;
  }

  public @Nullable String entry() {
    return entry;
  }

  static FileException unreadable(String file, @Nullable IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return new FileException(file, "no such file");
    }
    if (cause instanceof AccessDeniedException) {
      return new FileException(file, "no permission to read it");
    }

    boolean damaged = cause instanceof EOFException || cause instanceof ZipException;
    return new FileException(
        file,
        damaged
            ? "the packed data is cut short or damaged"
            : String.valueOf(cause == null ? null : cause.getMessage()));
  }
}
