package dev.skymargin.engine.alerts;

import dev.skymargin.engine.monitor.Statuses;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.OperatorAction;
import dev.skymargin.schemas.Status;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A figure that operators still have on their list: it is not yet both cleared and acknowledged.
 *
 * @param latest its last change of status, which an action should name
 * @param active false once that change has cleared it
 * @param unacknowledged the worst alert on it that nobody has acknowledged, or null
 * @param acknowledgement null while there is such an alert
 * @param shelving null unless it is shelved now
 */
public record OpenAlert(
    Alert latest,
    boolean active,
    @Nullable Alert unacknowledged,
    @Nullable OperatorAction acknowledgement,
    @Nullable OperatorAction shelving) {

  /** The worst that the list shows of it. */
  public Status worst() {
    Status now = active ? latest.getStatus() : Status.OK;
    return unacknowledged == null
        ? now
        : Collections.max(List.of(now, unacknowledged.getStatus()), Statuses.SEVERITY);
  }
}
