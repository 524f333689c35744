package dev.skymargin.engine.past;

/** A journal has nothing to say of a time. The message says why, in one line. */
public final class NoSuchMoment extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean knownNow;

  NoSuchMoment(String message, boolean knownNow) {
    super(message);
    this.knownNow = knownNow;
  }

  /** Whether nothing was known then, but traffic of that time has been loaded since. */
  public boolean isKnownNow() {
    return knownNow;
  }
}
