package dev.skymargin.connectors.alerts;

import dev.skymargin.schemas.AlertKey;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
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

  /** Their offsets must fit in the 4 KB that Kafka keeps with a group's place. */
  private static final int MOST_SET_ASIDE = 100;

  private static final Duration OFFER_AGAIN_AFTER = Duration.ofMinutes(5);

  private record Aside(Raised raised, Instant offerAt) {}

  private final List<Long> setAsideBefore;
  private final Map<AlertKey, Aside> aside = new LinkedHashMap<>();
  private final long deliveredBefore;
  private final Instant receiverAddedAt;
  private final NavigableMap<Long, Raised> waiting = new TreeMap<>();
  private final Map<AlertKey, Raised> lastByKey = new HashMap<>();
  private final Map<String, Long> lastLiveOffsetBySite = new HashMap<>();

  Outbox(long deliveredBefore, Instant receiverAddedAt) {
    this(new Place(deliveredBefore, receiverAddedAt, List.of()));
  }

  Outbox(Place place) {
    deliveredBefore = place.deliveredBefore();
    receiverAddedAt = place.receiverAddedAt();
    setAsideBefore = place.setAside();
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
    List<Raised> taken = new ArrayList<>();
    for (Raised raised : delivered.values()) {
      if (setAsideBefore.contains(raised.offset())) {
        aside.put(raised.key(), new Aside(raised, Instant.MIN));
      } else {
        taken.add(raised);
      }
    }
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

  /** An earlier one of its figure that was set aside would now mislead. */
  void delivered(Raised raised) {
    waiting.remove(raised.offset());
    aside.remove(raised.key());
  }

  /** Lets those behind it pass. False if so many are refused that the fault is the receiver's. */
  boolean setAside(Raised raised, Instant now) {
    if (aside.size() >= MOST_SET_ASIDE && !aside.containsKey(raised.key())) {
      return false;
    }
    waiting.remove(raised.offset());
    aside.put(raised.key(), new Aside(raised, now.plus(OFFER_AGAIN_AFTER)));
    return true;
  }

  Optional<Raised> nextSetAside(Instant now) {
    return aside.values().stream()
        .filter(each -> !now.isBefore(each.offerAt))
        .map(Aside::raised)
        .findFirst();
  }

  int setAsideCount() {
    return aside.size();
  }

  Place place(long nextToRead) {
    return new Place(
        resumeAt(nextToRead),
        receiverAddedAt,
        aside.values().stream().map(each -> each.raised.offset()).toList());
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
