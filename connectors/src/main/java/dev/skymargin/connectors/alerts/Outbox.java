package dev.skymargin.connectors.alerts;

import dev.skymargin.schemas.AlertKey;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * What one receiver is still owed from one partition of the alerts, which it is given from the
 * beginning. It leaves out what is long over, and keeps each site's order.
 */
final class Outbox {
  /** Time for a load to show itself in the figures. */
  private static final Duration LEAST_HOLD = Duration.ofSeconds(5);

  /** Traffic that never catches up with the present must still page someone. */
  private static final Duration LONGEST_HOLD = Duration.ofHours(1);

  private final long deliveredBefore;
  private final Instant receiverAddedAt;
  private final NavigableMap<Long, Raised> waiting = new TreeMap<>();
  private final Map<AlertKey, Raised> lastByKey = new HashMap<>();
  private final Map<String, Long> lastLiveOffsetBySite = new HashMap<>();

  Outbox(long deliveredBefore, Instant receiverAddedAt) {
    this.deliveredBefore = deliveredBefore;
    this.receiverAddedAt = receiverAddedAt;
  }

  Instant receiverAddedAt() {
    return receiverAddedAt;
  }

  void add(Raised raised) {
    Raised before = lastByKey.put(raised.key(), raised);
    boolean past = raised.at().isBefore(receiverAddedAt);
    if (before != null
        && (past
            || raised.offset() < deliveredBefore
            || (before.isFromHistory() && raised.at().isBefore(before.at().plus(LONGEST_HOLD))))) {
      waiting.remove(before.offset());
    }
    if (!past || !AlertKey.clears(raised.alert())) {
      waiting.put(raised.offset(), raised);
    }
    if (!raised.isFromHistory()) {
      lastLiveOffsetBySite.put(raised.alert().getSite(), raised.offset());
    }
  }

  /** Takes out the last word on each figure that the receiver had before this start. */
  List<Raised> takeDelivered() {
    SortedMap<Long, Raised> delivered = waiting.headMap(deliveredBefore);
    List<Raised> taken = List.copyOf(delivered.values());
    delivered.clear();
    return taken;
  }

  /** One from history is held while its site is catching up, as the next record may end it. */
  Optional<Raised> next(Predicate<String> catchingUp, Instant now) {
    Set<String> held = new HashSet<>();
    for (Raised raised : waiting.values()) {
      String site = raised.alert().getSite();
      if (!held.contains(site) && !mustWait(raised, catchingUp, now)) {
        return Optional.of(raised);
      }
      held.add(site);
    }
    return Optional.empty();
  }

  void delivered(Raised raised) {
    waiting.remove(raised.offset());
  }

  int size() {
    return waiting.size();
  }

  /** Where a restart must go on. */
  long resumeAt(long nextToRead) {
    return Math.max(deliveredBefore, waiting.isEmpty() ? nextToRead : waiting.firstKey());
  }

  private boolean mustWait(Raised raised, Predicate<String> catchingUp, Instant now) {
    String site = raised.alert().getSite();
    return lastLiveOffsetBySite.getOrDefault(site, -1L) < raised.offset()
        && now.isBefore(raised.at().plus(LONGEST_HOLD))
        && (now.isBefore(raised.at().plus(LEAST_HOLD)) || catchingUp.test(site));
  }
}
