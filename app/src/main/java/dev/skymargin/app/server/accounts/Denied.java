package dev.skymargin.app.server.accounts;

/** Why somebody is not let in, in words that they may be shown. */
public final class Denied extends Exception {
  private static final long serialVersionUID = 1;

  public Denied(String reason) {
    super(reason, null, false, false);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
