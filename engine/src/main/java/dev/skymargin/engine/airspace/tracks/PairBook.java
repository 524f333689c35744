package dev.skymargin.engine.airspace.tracks;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airspace.site.Survey;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.LongPredicate;
import java.util.function.Predicate;

/** Joins each pair's contacts into encounters, and knows what the journal has been told of them. */
final class PairBook {
  /**
   * A live loss whose tracks have stopped is told after this. With a pulse before it and two
   * commits, that is within 15 s. If the tracks go on after all, it is revised.
   */
  private static final long QUIET_LOSS_MS = 10_000;

  /** Longer, so that a slow radar does not revise a loss at each sweep. */
  private static final long QUIET_REVISION_MS = 20_000;

  /** A passing first waits for the tracks after it. */
  private static final long QUIET_PASSING_MS = 45_000;

  /** One that goes on is told this often, so that the figures do not wait for its end. */
  private static final long ONGOING_MS = 5 * 60_000;

  /** What to tell the journal of an encounter. */
  record News(Contact event, boolean revises, boolean withdrawn) {}

  private static final class Pair {
    final NavigableMap<Long, Contact> byMinute = new TreeMap<>();
    final List<Contact> told = new ArrayList<>(1);

    /**
     * On the stage's clock: when it first differed from what was told, and when it last changed.
     */
    long pendingMs;

    long changedMs;

    /**
     * Those that a load has surveyed. They are told even if nothing has changed, as the monitor may
     * have passed over them.
     */
    final Set<Long> reloadedMinutes = new TreeSet<>();
  }

  private final Table table;
  private final Saver saver;
  private final Map<Contact.Key, Pair> pairs = new HashMap<>();
  private final NavigableMap<Long, Set<Contact.Key>> keysByMinute = new TreeMap<>();
  private final Set<Contact.Key> pending = new TreeSet<>(Contact.Key.ORDER);
  private final Set<Contact.Key> unsaved = new TreeSet<>(Contact.Key.ORDER);

  /** {@code isHeld} says whether the stage still has a minute's positions. */
  PairBook(Table table, LongPredicate isHeld) {
    this.table = table;
    saver = table.saver(this::save);
    table.forEach(
        (stored, in) -> {
          Contact.Key key = Contact.Key.unpack(stored);
          Pair pair = new Pair();
          if (in.flag()) {
            pending.add(key);
          }
          pair.pendingMs = in.whole();
          pair.changedMs = in.whole();
          while (in.flag()) {
            long minute = in.whole();
            pair.byMinute.put(minute, Contact.unpack(key, in));
            if (isHeld.test(minute)) {
              keysByMinute.computeIfAbsent(minute, first -> new HashSet<>()).add(key);
            }
          }
          while (in.flag()) {
            pair.told.add(Contact.unpack(key, in));
          }
          while (in.hasMore()) {
            pair.reloadedMinutes.add(in.whole());
          }
          pairs.put(key, pair);
        });
  }

  /** Takes all that a minute now holds, in place of what it held. */
  void put(long minute, List<Contact> contacts, boolean loaded, long clockMs) {
    Map<Contact.Key, Contact> now = new HashMap<>();
    // Two phantoms may meet the same aircraft.
    contacts.forEach(contact -> now.merge(contact.key(), contact, Contact::and));
    Set<Contact.Key> keys = new HashSet<>(now.keySet());
    keys.addAll(keysByMinute.getOrDefault(minute, Set.of()));
    for (Contact.Key key : keys) {
      Pair pair = pairs.computeIfAbsent(key, first -> new Pair());
      Contact contact = now.get(key);
      Contact before =
          contact == null ? pair.byMinute.remove(minute) : pair.byMinute.put(minute, contact);
      if (loaded) {
        pair.reloadedMinutes.add(minute);
      }
      if (loaded || !Objects.equals(before, contact)) {
        pair.pendingMs = pending.add(key) ? clockMs : pair.pendingMs;
        pair.changedMs = clockMs;
        changed(key);
      }
    }
    keysByMinute.compute(
        minute, (same, before) -> now.isEmpty() ? null : new HashSet<>(now.keySet()));
  }

  /**
   * What the journal does not know yet, which is then taken as told.
   *
   * @param openMs the start of what has yet to be surveyed, and may continue an encounter
   */
  List<News> news(double openMs, long clockMs) {
    List<News> news = new ArrayList<>();
    pending.removeIf(key -> addNews(key, requireNonNull(pairs.get(key)), openMs, clockMs, news));
    return news;
  }

  /**
   * Drops the pairs that had a contact in some minutes that were let go, unless they have one in a
   * minute that is held.
   */
  void forget(long fromMinute, long toMinute) {
    Map<Long, Set<Contact.Key>> gone = keysByMinute.subMap(fromMinute, toMinute);
    List<Contact.Key> keys = gone.values().stream().flatMap(Set::stream).distinct().toList();
    gone.clear();
    for (Contact.Key key : keys) {
      if (requireNonNull(pairs.get(key)).byMinute.keySet().stream()
          .noneMatch(minute -> keysByMinute.getOrDefault(minute, Set.of()).contains(key))) {
        pairs.remove(key);
        pending.remove(key);
        changed(key);
      }
    }
  }

  /** False while some of it must wait. */
  private boolean addNews(
      Contact.Key key, Pair pair, double openMs, long clockMs, List<News> news) {

    List<Contact> events = events(pair);
    boolean done = true;
    int known = news.size();
    for (Contact old : List.copyOf(pair.told)) {
      if (events.stream().noneMatch(event -> areOne(event, old))) {
        pair.told.remove(old);
        news.add(new News(old, true, true));
      }
    }
    for (Contact event : events) {
      List<Contact> earlier = pair.told.stream().filter(old -> areOne(event, old)).toList();
      long first = SightingLog.minuteOf(event.spell().fromMs());
      Predicate<Long> during =
          minute -> minute >= first && minute <= SightingLog.minuteOf(event.spell().toMs());
      boolean loaded = pair.reloadedMinutes.stream().anyMatch(during);
      if (!loaded && earlier.size() == 1 && earlier.get(0).digest().equals(event.digest())) {
        continue;
      }
      long quietMs =
          !key.loss() ? QUIET_PASSING_MS : earlier.isEmpty() ? QUIET_LOSS_MS : QUIET_REVISION_MS;
      boolean overdue =
          clockMs - pair.changedMs >= quietMs || clockMs - pair.pendingMs >= ONGOING_MS;
      if (loaded
          ? event.spell().toMs() + Survey.ONE_EVENT_MS > openMs
          : !event.over() && !overdue) {
        done = false;
        continue;
      }
      pair.told.removeAll(earlier);
      pair.told.add(event);
      pair.reloadedMinutes.removeIf(during);
      news.add(new News(event, !earlier.isEmpty(), false));
    }
    if (events.isEmpty()) {
      pairs.remove(key);
    }
    if (news.size() > known || done) {
      changed(key);
    }
    return done;
  }

  private static List<Contact> events(Pair pair) {
    List<Contact> events = new ArrayList<>();
    for (Contact contact : pair.byMinute.values()) {
      int last = events.size() - 1;
      if (last >= 0 && areOne(events.get(last), contact)) {
        events.set(last, events.get(last).and(contact));
      } else {
        events.add(contact);
      }
    }
    return events;
  }

  private static boolean areOne(Contact one, Contact other) {
    return one.spell().fromMs() - other.spell().toMs() < Survey.ONE_EVENT_MS
        && other.spell().fromMs() - one.spell().toMs() < Survey.ONE_EVENT_MS;
  }

  private void changed(Contact.Key key) {
    unsaved.add(key);
    saver.changed();
  }

  private void save() {
    for (Contact.Key key : unsaved) {
      Pair pair = pairs.get(key);
      if (pair == null) {
        table.delete(key.pack());
        continue;
      }
      Packer out =
          new Packer().flag(pending.contains(key)).whole(pair.pendingMs).whole(pair.changedMs);
      pair.byMinute.forEach((minute, contact) -> contact.packInto(out.flag(true).whole(minute)));
      out.flag(false);
      pair.told.forEach(event -> event.packInto(out.flag(true)));
      out.flag(false);
      pair.reloadedMinutes.forEach(out::whole);
      table.put(key.pack(), out);
    }
    unsaved.clear();
  }
}
