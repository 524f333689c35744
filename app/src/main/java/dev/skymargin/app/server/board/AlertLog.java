package dev.skymargin.app.server.board;

import dev.skymargin.engine.alerts.AlertBook;
import dev.skymargin.engine.alerts.OpenAlert;
import dev.skymargin.schemas.ActionKind;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertKey;
import dev.skymargin.schemas.OperatorAction;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The latest alerts of every site, what operators did about them, and the list that follows. */
public final class AlertLog {
  public static final int KEPT_PER_SITE = 1000;

  /** An alert, the broker's time for it, and the actions that name it. */
  public record Entry(Alert alert, Instant publishedAt, List<OperatorAction> actions) {}

  private final AlertBook book = new AlertBook();
  private final Map<String, Deque<Entry>> alertsBySite = new HashMap<>();
  private final Map<String, Deque<OperatorAction>> actionsBySite = new HashMap<>();
  private long changes;

  synchronized void add(Alert alert, Instant publishedAt) {
    book.add(alert);
    // An imported site's past may be read after its present, and must not push that out.
    Deque<Entry> kept = alertsBySite.getOrDefault(alert.getSite(), new ArrayDeque<>());
    Deque<Entry> newer = new ArrayDeque<>();
    while (!kept.isEmpty() && kept.getLast().alert.getJournalOffset() > alert.getJournalOffset()) {
      newer.push(kept.removeLast());
    }
    newer.push(new Entry(alert, publishedAt, List.of()));
    newer.forEach(entry -> keep(alertsBySite, alert.getSite(), entry));
  }

  synchronized void add(OperatorAction action) {
    book.add(action);
    keep(actionsBySite, action.getSite(), action);
    notifyAll();
  }

  public synchronized List<OpenAlert> open(Instant now) {
    return book.open(now);
  }

  /** Differs whenever either list does. */
  public synchronized String revision(Instant now) {
    return changes + "." + book.open(now).stream().filter(open -> open.shelving() != null).count();
  }

  /** Latest first. A null site is all. */
  public synchronized List<Entry> latest(@Nullable String site, int most) {
    Map<String, List<OperatorAction>> actions =
        of(actionsBySite, site).collect(Collectors.groupingBy(OperatorAction::getAlert));
    return of(alertsBySite, site)
        .sorted(
            Comparator.comparing(Entry::publishedAt)
                .thenComparingLong(entry -> entry.alert.getJournalOffset())
                .reversed())
        .limit(most)
        .map(
            entry ->
                new Entry(
                    entry.alert,
                    entry.publishedAt,
                    actions.getOrDefault(entry.alert.getId(), List.of())))
        .toList();
  }

  /** One that is open is found however old it is. */
  public synchronized Optional<Alert> find(String id, Instant now) {
    return Stream.concat(
            book.open(now).stream()
                .flatMap(open -> Stream.of(open.latest(), open.unacknowledged())),
            of(alertsBySite, null).map(Entry::alert))
        .filter(alert -> alert != null && alert.getId().equals(id))
        .findFirst();
  }

  /** The first acknowledgement that covers an alert. */
  public synchronized Optional<OperatorAction> firstAcknowledgement(Alert alert) {
    return of(actionsBySite, alert.getSite())
        .filter(
            action ->
                action.getKind() == ActionKind.ACKNOWLEDGE
                    && AlertKey.of(action).equals(AlertKey.of(alert))
                    && action.getAlertOffset() >= alert.getJournalOffset())
        .findFirst();
  }

  /** Waits until an action has come through the monitor, and says whether it did in time. */
  public synchronized boolean await(OperatorAction action, Duration patience)
      throws InterruptedException {
    long deadlineNs = System.nanoTime() + patience.toNanos();
    while (of(actionsBySite, action.getSite()).noneMatch(action::equals)) {
      if (System.nanoTime() - deadlineNs >= 0) {
        return false;
      }
      TimeUnit.NANOSECONDS.timedWait(this, deadlineNs - System.nanoTime());
    }
    return true;
  }

  private <T> void keep(Map<String, Deque<T>> bySite, String site, T item) {
    changes++;
    Deque<T> items = bySite.computeIfAbsent(site, absent -> new ArrayDeque<>());
    items.addLast(item);
    if (items.size() > KEPT_PER_SITE) {
      items.removeFirst();
    }
  }

  private static <T> Stream<T> of(Map<String, Deque<T>> bySite, @Nullable String site) {
    return site == null
        ? bySite.values().stream().flatMap(Deque::stream)
        : bySite.getOrDefault(site, new ArrayDeque<>()).stream();
  }
}
