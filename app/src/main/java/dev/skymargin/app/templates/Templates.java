package dev.skymargin.app.templates;

import dev.skymargin.app.Resources;

/** The commented site files that {@code site new} starts from. */
public final class Templates {
  private Templates() {}

  /** With {@code %1$s} for the site's code and {@code %2$s} for its id. */
  public static String text(String kind) {
    return Resources.text(Templates.class, kind + ".yaml");
  }
}
