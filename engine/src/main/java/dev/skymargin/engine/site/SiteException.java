package dev.skymargin.engine.site;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A site file is wrong. The message names the file, the line and the key. */
public final class SiteException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What is wrong with one key, for a form, which has no file and no line. */
  public record Fault(String key, String problem, @Nullable Range range) implements Serializable {}

  /** A number, and the ends between which it had to be. */
  public record Range(double value, double least, double most) implements Serializable {}

  private final @Nullable Fault fault;

  SiteException(String message) {
    super(message);
    fault = null;
  }

  SiteException(String place, Fault fault) {
    super(place + ": " + (fault.key.isEmpty() ? "" : fault.key + ": ") + fault.problem);
    this.fault = fault;
  }

  /** Null if it is not one key's. */
  public @Nullable Fault fault() {
    return fault;
  }
}
