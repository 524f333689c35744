package dev.skymargin.connectors.files;

/** A file as a whole cannot be read. The message names it, and says what to do. */
public final class FileException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public FileException(String file, String problem) {
    super(file + ": " + problem);
  }
}
