package dev.skymargin.connectors.files;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.io.EOFException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.zip.ZipException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/** A file as a whole cannot be read. The message names it, and says what to do. */
public final class FileException extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final String BEFORE_ENTRY = "\nCheck this, and put it in the site: ";

  private final String problem;
  private final @Nullable String entry;
  private transient @Nullable Preview preview;

  public FileException(String file, String problem) {
    this(file, problem, null);
  }

  /** {@code entry} is one for {@code files:} that would mend it, with any gap in capitals. */
  public FileException(String file, String problem, @Nullable String entry) {
    super(file + ": " + problem + (entry == null ? "" : BEFORE_ENTRY + entry));
    this.problem = problem;
    this.entry = entry;
  }

  public String problem() {
    return problem;
  }

  public @Nullable String entry() {
    return entry;
  }

  /** Null unless the file has a table, whose columns do not say enough. */
  public @Nullable Preview preview() {
    return preview;
  }

  FileException over(Preview table) {
    preview = table;
    return this;
  }

  /** Libraries wrap what went wrong. {@code damage} is what to say of all but a refusal. */
  static FileException unreadable(String file, Exception failure, @Nullable String damage) {
    Throwable cause = ExceptionUtils.getRootCause(failure);
    String problem = String.valueOf(cause.getMessage());
    if (cause instanceof NoSuchFileException) {
      problem = "no such file";
    } else if (cause instanceof AccessDeniedException) {
      problem = "no permission to read it";
    } else if (damage != null && !(cause instanceof Refusal)) {
      problem = damage;
    } else if (cause instanceof EOFException || cause instanceof ZipException) {
      problem = "the packed data is cut short or damaged";
    } else if (cause instanceof StreamConstraintsException) {
      problem = "a record is over 1 MB, or is nested over 64 deep";
    } else if (cause instanceof JsonProcessingException json && json.getLocation() != null) {
      String place =
          json.getLocation().getLineNr() + ", column " + json.getLocation().getColumnNr();
      problem = "the JSON is cut short or damaged on line " + place;
    }
    return new FileException(file, problem);
  }
}
