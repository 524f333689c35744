package dev.skymargin.engine.site;

/** A site file is wrong. The message names the file, the line and the key. */
public final class SiteException extends RuntimeException {
  private static final long serialVersionUID = 1;

  SiteException(String message) {
    super(message);
  }
}
