package dev.skymargin.schemas;

import org.jspecify.annotations.Nullable;

/** What a run of alerts is about: one figure of one site in one window, or that site's feed. */
public record AlertKey(
    String site, String name, @Nullable String subject, @Nullable String window) {
  public static AlertKey of(Alert alert) {
    return new AlertKey(alert.getSite(), alert.getName(), alert.getSubject(), alert.getWindow());
  }

  public static AlertKey of(OperatorAction action) {
    return new AlertKey(
        action.getSite(), action.getName(), action.getSubject(), action.getWindow());
  }

  /** Whether an alert says that nothing is wrong any more. A retired figure's status is UNKNOWN. */
  public static boolean clears(Alert alert) {
    return alert.getStatus() == Status.OK || alert.getCause() == AlertCause.RETIRED;
  }
}
