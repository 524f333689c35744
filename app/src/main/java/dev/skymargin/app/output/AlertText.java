package dev.skymargin.app.output;

import dev.skymargin.engine.alerts.OpenAlert;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Authorship;
import dev.skymargin.schemas.OperatorAction;

/** Open alerts and operators' actions, as a line each. */
public final class AlertText {
  /** Marks a name that no account stands behind. */
  public static final String CLAIMED = "[claimed name]";

  private AlertText() {}

  /** Nothing unless it is above the value. The reason tells of a figure that has none. */
  public static String bound(Alert alert) {
    Double bound = alert.getBound();
    return bound == null || bound.equals(alert.getValue()) ? "" : Numbers.value(bound);
  }

  public static String name(Authorship by) {
    return name(by.getAuthor(), by.getVerified());
  }

  static String name(String author, boolean verified) {
    return author + (verified ? "" : " " + CLAIMED);
  }

  public static String line(OperatorAction action) {
    String done =
        switch (action.getKind()) {
          case ACKNOWLEDGE -> "acknowledged";
          case SHELVE -> "shelved until " + Numbers.time(action.getUntil());
          case UNSHELVE -> "taken off the shelf";
          case OTHER -> "answered in a way that this release does not know";
        };
    return done
        + " by "
        + action.getOperator()
        + " ("
        + action.getReason()
        + ")"
        + (Boolean.TRUE.equals(action.getVerified()) ? "" : " " + CLAIMED);
  }

  static String line(OpenAlert open) {
    Alert latest = open.latest();
    OperatorAction acknowledgement = open.acknowledgement();
    return FigureValues.key(latest.getName(), latest.getSubject())
        + ", "
        + (open.active() ? latest.getStatus() : open.worst() + " cleared")
        + " since "
        + Numbers.time(latest.getAsOf())
        + "; "
        + (acknowledgement == null
            ? "not acknowledged"
            : line(acknowledgement) + " at " + Numbers.time(acknowledgement.getAt()))
        + (open.shelving() == null ? "" : "; " + line(open.shelving()));
  }
}
