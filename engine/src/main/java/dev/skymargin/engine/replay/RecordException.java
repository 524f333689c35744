package dev.skymargin.engine.replay;

/** A record cannot be read, or cannot answer what was asked. The message is one or two lines. */
public final class RecordException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public RecordException(String message) {
    super(message);
  }

  RecordException(String message, Throwable cause) {
    super(message, cause);
  }
}
