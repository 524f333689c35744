package dev.skymargin.connectors.alerts;

import dev.skymargin.schemas.Alert;
import java.io.IOException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides what a receiver is sent next, and what becomes of a failure. It knows nothing of Kafka.
 */
final class Dispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
  private static final int REFUSALS_FOR_GOOD = 3;

  private record Due(Outbox outbox, Raised raised) {}

  private final Receiver receiver;
  private final Courier.Watch watch;
  private final InstantSource clock;
  private final Attempts alerts;

  /** Apart, so that a heartbeat that fails holds up no alert. */
  private final Attempts heartbeats;

  private long delivered;
  private long setAside;
  private @Nullable String lastSetAside;
  private @Nullable Raised lastRefused;
  private int refusals;

  Dispatcher(Receiver receiver, Courier.Watch watch, InstantSource clock) {
    this.receiver = receiver;
    this.watch = watch;
    this.clock = clock;
    alerts = new Attempts("Alerts", receiver.name());
    heartbeats = new Attempts("Heartbeats", receiver.name());
  }

  /** Sends at most one alert, that which has waited longest, and says whether more may be due. */
  boolean send(Collection<Outbox> outboxes) throws InterruptedException {
    Instant now = clock.instant();
    boolean sent = false;
    if (alerts.isDue(now)) {
      Optional<Due> next = oldest(outboxes, outbox -> outbox.next(watch::isCatchingUp, now));
      Optional<Due> again = oldest(outboxes, outbox -> outbox.nextSetAside(now));
      if (next.isPresent()) {
        sent = deliver(next.get());
      } else if (again.isPresent()) {
        sent = offerAgain(again.get());
      } else if (outboxes.stream().allMatch(outbox -> outbox.size() == 0)) {
        alerts.recovered();
      }
    }
    keepUp();
    return sent;
  }

  /** Of what lies before the receiver: Kafka, or the registry. */
  void failed(String problem) {
    alerts.failed(problem, clock.instant());
  }

  Courier.Progress progress(Collection<Outbox> outboxes) {
    Attempts.Trouble trouble = alerts.trouble() != null ? alerts.trouble() : heartbeats.trouble();
    return new Courier.Progress(
        receiver.name(),
        delivered,
        alerts.failures() + heartbeats.failures(),
        outboxes.stream().mapToLong(Outbox::size).sum(),
        trouble == null ? null : trouble.since(),
        trouble == null ? null : trouble.problem(),
        setAside,
        outboxes.stream().mapToLong(Outbox::setAsideCount).sum(),
        lastSetAside);
  }

  private boolean deliver(Due due) throws InterruptedException {
    try {
      hand(due);
      return true;
    } catch (IOException e) {
      failed(String.valueOf(e.getMessage()));
      if (e instanceof Refused) {
        refusals = due.raised.equals(lastRefused) ? refusals + 1 : 1;
        lastRefused = due.raised;
        if (refusals >= REFUSALS_FOR_GOOD && due.outbox.setAside(due.raised, clock.instant())) {
          setAside++;
          lastSetAside = describe(due.raised.alert(), e);
          LOG.error("An alert for {} is set aside: {}", receiver.name(), lastSetAside);
          alerts.skipPause();
          return true;
        }
      }
      return false;
    }
  }

  private boolean offerAgain(Due due) throws InterruptedException {
    try {
      hand(due);
    } catch (IOException e) {
      due.outbox.setAside(due.raised, clock.instant());
      lastSetAside = describe(due.raised.alert(), e);
    }
    return true;
  }

  private void hand(Due due) throws IOException, InterruptedException {
    receiver.deliver(due.raised, clock.instant());
    due.outbox.delivered(due.raised);
    delivered++;
    alerts.recovered();
    heartbeats.skipPause();
  }

  private void keepUp() throws InterruptedException {
    if (!watch.isInTouch()) {
      receiver.mayHaveHandedOver();
    }
    try {
      if (heartbeats.isDue(clock.instant())
          && receiver.keepUp(watch.isHealthy(), clock.instant())) {
        heartbeats.recovered();
      }
    } catch (IOException e) {
      heartbeats.failed(String.valueOf(e.getMessage()), clock.instant());
    }
  }

  private static Optional<Due> oldest(
      Collection<Outbox> outboxes, Function<Outbox, Optional<Raised>> pick) {
    return outboxes.stream()
        .flatMap(outbox -> pick.apply(outbox).map(raised -> new Due(outbox, raised)).stream())
        .min(Comparator.comparing(due -> due.raised.at()));
  }

  private static String describe(Alert alert, IOException refusal) {
    return (Receiver.summary(alert) + " (id " + alert.getId() + "), as " + refusal.getMessage())
        .replaceAll("\\p{Cntrl}", " ");
  }
}
