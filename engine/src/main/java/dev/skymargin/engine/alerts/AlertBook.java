package dev.skymargin.engine.alerts;

import dev.skymargin.engine.monitor.Statuses;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertKey;
import dev.skymargin.schemas.OperatorAction;
import dev.skymargin.schemas.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The operators' list, from alerts and from what operators did about them. Each of the two must
 * come in its own order, and the list is the same however they interleave.
 */
public final class AlertBook {
  private static final Comparator<OpenAlert> MOST_PRESSING_FIRST =
      Comparator.comparing((OpenAlert open) -> open.shelving() != null)
          .thenComparing(open -> !open.active())
          .thenComparing(OpenAlert::worst, Statuses.SEVERITY.reversed())
          .thenComparing(open -> open.unacknowledged() == null);

  private static final class Page {
    final NavigableMap<Status, Alert> lastRaise = new TreeMap<>(Statuses.SEVERITY);

    /** The journal offset of the last alert that cleared it. */
    long clearedOffset = -1;

    @Nullable Alert latest;
    @Nullable OperatorAction acknowledgement;
    @Nullable OperatorAction shelving;

    @Nullable Alert worstAfter(long offset) {
      return lastRaise.descendingMap().values().stream()
          .filter(raise -> raise.getJournalOffset() > offset)
          .findFirst()
          .orElse(null);
    }

    boolean isShelved(Instant now) {
      if (shelving == null || shelving.getUntil() == null || !shelving.getUntil().isAfter(now)) {
        return false;
      }
      // What comes back after it has cleared is news, which nobody has shelved.
      if (clearedOffset > shelving.getAlertOffset()) {
        return false;
      }
      Alert since = worstAfter(shelving.getAlertOffset());
      return since == null
          || Statuses.SEVERITY.compare(since.getStatus(), shelving.getStatus()) <= 0;
    }
  }

  private final Map<AlertKey, Page> pages = new LinkedHashMap<>();

  public void add(Alert alert) {
    Page page = pages.computeIfAbsent(AlertKey.of(alert), key -> new Page());
    page.latest = page.latest == null ? alert : later(page.latest, alert);
    if (AlertKey.clears(alert)) {
      page.clearedOffset = Math.max(page.clearedOffset, alert.getJournalOffset());
    }
    boolean eases = alert.getPrevious() == Status.BREACH && alert.getStatus() == Status.WARNING;
    if (!AlertKey.clears(alert) && !eases) {
      page.lastRaise.merge(alert.getStatus(), alert, AlertBook::later);
    }
  }

  public void add(OperatorAction action) {
    Page page = pages.computeIfAbsent(AlertKey.of(action), key -> new Page());
    switch (action.getKind()) {
      case ACKNOWLEDGE -> {
        // A screen that was behind must not take back another's acknowledgement.
        if (page.acknowledgement == null
            || action.getAlertOffset() >= page.acknowledgement.getAlertOffset()) {
          page.acknowledgement = action;
        }
      }
      case SHELVE -> page.shelving = action;
      case UNSHELVE -> page.shelving = null;
      case OTHER -> {}
    }
  }

  /** Most pressing first. {@code now} decides which shelvings have run out. */
  public List<OpenAlert> open(Instant now) {
    List<OpenAlert> open = new ArrayList<>();
    for (Page page : pages.values()) {
      Alert unacknowledged =
          page.worstAfter(
              page.acknowledgement == null ? -1 : page.acknowledgement.getAlertOffset());
      if (page.latest != null && (unacknowledged != null || !AlertKey.clears(page.latest))) {
        open.add(
            new OpenAlert(
                page.latest,
                !AlertKey.clears(page.latest),
                unacknowledged,
                unacknowledged == null ? page.acknowledgement : null,
                page.isShelved(now) ? page.shelving : null));
      }
    }
    open.sort(MOST_PRESSING_FIRST);
    return open;
  }

  /**
   * An imported site's past alerts have a topic of their own, so they may come after newer ones.
   */
  private static Alert later(Alert known, Alert next) {
    return next.getJournalOffset() >= known.getJournalOffset() ? next : known;
  }
}
