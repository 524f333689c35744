package dev.skymargin.engine.airspace.tracks;

import dev.skymargin.engine.airspace.site.Survey;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Saver;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Stage;
import dev.skymargin.models.airspace.Span;
import dev.skymargin.schemas.EncounterStanding;
import dev.skymargin.schemas.TrackedEncounter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Pairs all aircraft of an airspace. It keeps their positions by minute, and surveys a minute again
 * whenever one comes that could change it. So there is no order to keep and no watermark to miss:
 * the journal hears of what has changed. Live positions are surveyed at each pulse, and a load's at
 * its end.
 */
final class EncounterStage implements Stage {
  /** Of what is stored. That lives for a day at most, so another format is simply dropped. */
  private static final long FORMAT = 1;

  private static final Packer STATE = Packer.of("state");
  private static final Source LIVE = new Source(null, 0);

  /** A dropped file has no end but silence, and nor has a load for another site. */
  private static final long SILENCE_MS = 20_000;

  /** A larger load is surveyed in parts, so that its oldest positions can be let go. */
  private static final long MOST_WAITING = 4_000_000;

  /**
   * One piece of work is so many reaches long, and reads one more on either side. That is the same
   * for every sky, so that a position in a busy one is read no more often than in a quiet one.
   */
  private static final int REACHES_AT_ONCE = 4;

  private static final int MOST_MINUTES = 30;

  private static final long EXPIRE_EVERY_MS = 60_000;

  /** The trails of the minutes in {@code [from, to)}, in the order of their addresses. */
  private record Sky(long from, long to, Map<String, Trail> trails) {}

  private final Survey survey;
  private final String settings;
  private final Table table;
  private final Output output;
  private final Saver saver;
  private final SightingLog sightings;
  private final PeriodBook periods;
  private final PairBook pairs;

  /**
   * A position can change the minutes within so many of its own: by its legs, and by the tests for
   * wild altitudes and echoes.
   */
  private final long reach;

  private final Map<Source, Batch> waiting = new LinkedHashMap<>();
  private final Deque<Batch> due = new ArrayDeque<>();
  private long clockMs;
  private long taken;
  private boolean pulsed;

  EncounterStage(Survey survey, Table table, Output output) {
    this.survey = survey;
    this.table = table;
    this.output = output;
    settings = survey.settings();
    reach = 2 + (survey.positionGapMs() - 1) / SightingLog.MINUTE_MS;
    saver = table.saver(this::save);
    Unpacker state = table.get(STATE);
    if (state != null) {
      taken = state.whole();
      if (state.whole() == FORMAT && state.text().equals(survey.code() + " " + settings)) {
        restore(state);
      } else {
        table.clear();
        saver.changed();
      }
    }
    sightings = new SightingLog(table.part("sightings"));
    periods = new PeriodBook(table.part("time"), survey.code(), settings);
    pairs = new PairBook(table.part("pairs"), periods::holds);
  }

  @Override
  public void take(Source source, byte[] piece) {
    long minute = sightings.add(piece);
    Batch batch = waiting.computeIfAbsent(source.load() == null ? LIVE : source, Batch::new);
    batch.minutes.add(minute);
    batch.heardMs = clockMs;
    periods.hold(minute, batch.isLoaded(), ++taken, clockMs);
    if (++batch.positions == MOST_WAITING) {
      end(batch.source);
    }
    saver.changed();
  }

  @Override
  public void end(Source source) {
    Batch batch = waiting.remove(source);
    if (batch != null) {
      batch.widen(reach);
      if (batch.isLoaded()) {
        due.addLast(batch);
      } else {
        due.addFirst(batch);
      }
      saver.changed();
    }
  }

  @Override
  public void elapse(long durationMs) {
    clockMs += durationMs;
    List.copyOf(waiting.values()).stream()
        .filter(batch -> !batch.isLoaded() || clockMs - batch.heardMs >= SILENCE_MS)
        .forEach(batch -> end(batch.source));
    if (clockMs % EXPIRE_EVERY_MS < durationMs) {
      expire();
    }
    pulsed = true;
    saver.changed();
  }

  @Override
  public boolean work() {
    Batch batch = due.peekFirst();
    if (batch == null && !pulsed) {
      return false;
    }
    pulsed = false;
    Sky sky = batch == null ? new Sky(0, 0, Map.of()) : surveyPartOf(batch);
    if (batch != null && batch.minutes.isEmpty()) {
      due.removeFirst();
    }
    // A live encounter that seems over may go on in the minutes that are left.
    if (batch == null || batch.isLoaded() || batch.minutes.isEmpty()) {
      tell(batch == null ? null : batch.source.load(), sky);
    }
    if (batch != null && batch.isLoaded() && batch.minutes.isEmpty()) {
      expire();
    }
    saver.changed();
    return true;
  }

  @Override
  public boolean isEmpty() {
    return periods.isEmpty();
  }

  private Sky surveyPartOf(Batch batch) {
    long first = batch.minutes.first();
    long end = first + 1;
    while (batch.minutes.contains(end)
        && end - first < Math.min(REACHES_AT_ONCE * reach, MOST_MINUTES)) {
      end++;
    }
    Sky sky = sky(first - reach, end + reach, address -> true);
    for (long minute = first; minute < end; minute++) {
      Minute surveyed = new Minute(survey, sky.trails, minute);
      periods.put(minute, surveyed.flown, batch.isLoaded(), taken, clockMs);
      pairs.put(minute, surveyed.contacts, batch.isLoaded(), clockMs);
      batch.minutes.remove(minute);
    }
    return sky;
  }

  /**
   * In the order of time, so that the site's history steps through a load as it would have live.
   */
  private void tell(@Nullable String load, Sky atHand) {
    double openMs =
        due.stream()
            .filter(Batch::isLoaded)
            .mapToDouble(batch -> (double) batch.minutes.first() * SightingLog.MINUTE_MS)
            .findFirst()
            .orElse(Double.MAX_VALUE);
    List<SpecificRecord> records =
        new ArrayList<>(periods.news(load == null ? Double.MAX_VALUE : openMs, clockMs));
    List<PairBook.News> news = pairs.news(openMs, clockMs);
    news.sort(Comparator.comparingDouble(each -> each.event().spell().closest().first().timeMs()));
    Set<String> involved = new HashSet<>();
    news.forEach(
        each ->
            Collections.addAll(involved, each.event().key().first(), each.event().key().second()));
    Sky sky = atHand;

    for (PairBook.News each : news) {
      Span shown = Evidence.period(each.event().spell(), each.event().key().loss());
      long from = SightingLog.minuteOf(shown.fromMs()) - reach + 1;
      long to = SightingLog.minuteOf(shown.toMs()) + reach;
      sky = sky.from <= from && sky.to >= to ? sky : sky(from, to + reach, involved::contains);
      TrackedEncounter found = Evidence.of(each.event(), survey, settings, sky.trails::get);
      found.setRevises(each.revises());
      found.setStanding(each.withdrawn() ? EncounterStanding.WITHDRAWN : found.getStanding());

      records.add(found);
    }
    records.sort(Comparator.comparingLong(record -> EventTime.of(record).toMs()));
    records.forEach(record -> output.found(load, record));
  }

  private Sky sky(long from, long to, Predicate<String> wanted) {
    Map<String, Trail> trails = new LinkedHashMap<>();
    sightings.read(
        from, to, wanted, (address, heard) -> trails.put(address, new Trail(survey, heard)));
    return new Sky(from, to, trails);
  }

  private void expire() {
    List<Batch> open = Stream.concat(waiting.values().stream(), due.stream()).toList();
    for (long first :
        periods.expire(
            clockMs,
            minute ->
                open.stream()
                    .anyMatch(
                        batch ->
                            !batch
                                .minutes
                                .subSet(minute - 2 * reach, minute + PeriodBook.MINUTES + 2 * reach)
                                .isEmpty()))) {
      sightings.forget(first, first + PeriodBook.MINUTES);
      pairs.forget(first, first + PeriodBook.MINUTES);
    }
  }

  private void restore(Unpacker state) {
    clockMs = state.whole();
    pulsed = state.flag();
    while (state.hasMore()) {
      boolean isDue = state.flag();
      Batch batch = Batch.unpack(state.nested());
      if (isDue) {
        due.add(batch);
      } else {
        waiting.put(batch.source, batch);
      }
    }
  }

  private void save() {
    Packer state =
        Packer.of(taken)
            .whole(FORMAT)
            .text(survey.code() + " " + settings)
            .whole(clockMs)
            .flag(pulsed);
    waiting.values().forEach(batch -> state.flag(false).nested(batch.pack()));
    due.forEach(batch -> state.flag(true).nested(batch.pack()));
    table.put(STATE, state);
  }
}
