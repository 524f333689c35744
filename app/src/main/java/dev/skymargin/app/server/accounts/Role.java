package dev.skymargin.app.server.accounts;

import java.util.Locale;

/** What an account may do. */
public enum Role {
  /** Posts records, and sees nothing. */
  FEEDER,
  VIEWER,
  /** Also answers alerts and confirms falls. */
  OPERATOR,
  /** Also changes sites, and posts records. */
  ADMIN;

  public boolean includes(Role other) {
    return this == other || this == ADMIN || (this == OPERATOR && other == VIEWER);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
