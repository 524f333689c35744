package dev.skymargin.app;

import org.jspecify.annotations.Nullable;

/** Ends a command with exit code 1. The message is one or two lines: the cause, and the fix. */
public final class Failure extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Failure(String cause, String fix) {
    this(cause, fix, null);
  }

  public Failure(String cause, String fix, @Nullable Throwable origin) {
    super(cause + "\n" + fix, origin);
  }

  /** The message of the deepest cause that has one. */
  public static String rootMessage(Throwable error) {
    String message = error.toString();
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      message = cause.getMessage() != null ? cause.getMessage() : message;
    }
    return message.lines().findFirst().orElse("");
  }
}
