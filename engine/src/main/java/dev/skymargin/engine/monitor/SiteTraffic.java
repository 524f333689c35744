package dev.skymargin.engine.monitor;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.doubt.LoadSuspicions;
import dev.skymargin.engine.doubt.LostPositions;
import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.input.Fields;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.intake.Losses;
import dev.skymargin.engine.kind.EventTopic;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Traffic;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Discards;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.Table;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.Tracked;
import java.time.Instant;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Brings a site's records to its traffic, and moves an events clock with them. */
final class SiteTraffic {
  private final Store store;
  private final Table table;
  private final Progress progress;
  private EventClock clock;
  private LoadSuspicions suspicions;
  private @Nullable LostPositions lostPositions;
  private @Nullable Traffic traffic;
  boolean hasCorrected;

  SiteTraffic(Store store, Table table, Progress progress) {
    this.store = store;
    this.table = table;
    this.progress = progress;
    clock = new EventClock(trafficTable().part("strays"));
    suspicions = new LoadSuspicions(trafficTable().part("suspicions"));
  }

  Loads.Count take(@Nullable Site site, SpecificRecord record) {
    // A record can be on its way while its site is removed, or changes its kind.
    Input input = Inputs.find(record);
    if (site == null
        || input == null
        || !site.claims().contains(input.claimOf(Input.event(record)))) {
      return Loads.Count.IGNORED;
    }
    Traffic held = open(site);
    if (!input.isTraffic()) {
      return note(held.weigh(record, progress.offset), true);
    }
    Timing timing = site.timing();
    EventTime event = EventTime.of(record);
    if (!progress.rules.old().holdAnyNumberOfRecords() && !held.hasRoomFor(record)) {
      return reject(
          site,
          Losses.of(input, Fields.of(Input.event(record)), Instant.ofEpochMilli(event.toMs())),
          Origin.NONE);
    }
    long eventMs = StrictMath.min(event.toMs(), requireNonNullElse(progress.endMs, Long.MAX_VALUE));
    if (!timing.live()) {
      follow(site, new EventTime(event.fromMs(), eventMs));
      held = open(site);
      eventMs = StrictMath.min(eventMs, progress.timeMs());
    }
    progress.lastEventMs = Progress.later(progress.lastEventMs, eventMs);
    // Even one that is too old may correct one that is not.
    Traffic.Outcome outcome = held.add(record, progress.offset);
    hasCorrected |= outcome == Traffic.Outcome.REPLACED;
    progress.unassessed = true;
    if (record instanceof Tracked
        && outcome == Traffic.Outcome.ADDED
        && !progress.rules.old().knowNoSlips()) {
      lostPositions(site).found(eventMs, 1, progress.timeMs());
    }
    if (held.isSignOfLife(record)) {
      progress.lastTrafficMs = Progress.later(progress.lastTrafficMs, eventMs);
    }
    if ((site.kind().windowed() || record instanceof Tracked)
        && eventMs < timing.edgeMs(timing.longest(), progress.timeMs())) {
      progress.tooOld++;
      return Loads.Count.TOO_OLD;
    }
    return note(outcome, held.informs(record));
  }

  /** What the last record has given to publish. */
  List<EventTopic.Event> events() {
    return traffic == null ? List.of() : traffic.events();
  }

  /** Moves an events clock. */
  private void follow(Site site, EventTime event) {
    long timeMs =
        !site.kind().windowed() || progress.rules.old().knowNoDoubt()
            ? StrictMath.max(event.toMs(), progress.timeMs())
            : clock.timeAfter(site, event, progress.timeMs());
    if (timeMs < progress.timeMs()) {
      progress.lastEventMs = null;
      progress.lastTrafficMs = null;
      close();
    }
    progress.asOfMs = timeMs;
  }

  Loads.Count reject(@Nullable Site site, Rejection loss, Origin origin) {
    progress.rejected += loss.getCount();
    Instant from = loss.getFrom();
    if (site != null
        && !progress.rules.old().knowNoDoubt()
        && (progress.endMs == null || from == null || from.toEpochMilli() <= progress.endMs)) {
      hold(site, loss, origin);
      if (!progress.rules.old().knowNoSlips() && Topics.SURVEILLANCE.equals(loss.getTopic())) {
        lostPositions(site).lose(loss, origin);
      }
      progress.unassessed = true;
    }
    return Loads.Count.REJECTED;
  }

  private void hold(Site site, Rejection loss, Origin origin) {
    open(site).lose(loss, origin, progress.timeMs(), progress.offset);
    if (!progress.rules.old().knowNoSlips()) {
      suspicions.add(site, loss, origin, progress.timeMs());
    }
  }

  private LostPositions lostPositions(Site site) {
    if (lostPositions == null) {
      lostPositions =
          new LostPositions(
              trafficTable().part("positions"), site, (loss, origin) -> hold(site, loss, origin));
    }
    return lostPositions;
  }

  private Loads.Count note(Traffic.Outcome outcome, boolean informs) {
    progress.unassessed = true;
    progress.informed |= informs && outcome != Traffic.Outcome.IGNORED;
    return switch (outcome) {
      case ADDED -> Loads.Count.ADDED;
      case REPLACED -> Loads.Count.REPLACED;
      case IGNORED -> Loads.Count.IGNORED;
    };
  }

  void retract(@Nullable Site site, SpecificRecord record) {
    if (site != null
        && Inputs.of(record).isTraffic()
        && site.claims().contains(Inputs.claimOf(record))) {
      open(site).retract(record);
    }
  }

  /** Writes all figures, and then what is odd in the records as a whole. */
  void assess(Site site, Findings findings) {
    open(site).assess(progress.timeMs(), findings);
    suspicions.suspect(findings, progress.timeMs());
    String stray = site.timing().live() ? null : clock.warning(progress.timeMs());
    if (stray != null) {
      findings.note(Oddity.Harmless.ERRS_HIGH, stray);
    }
  }

  void forget() {
    close();
    new Discards(store).add(trafficTable());
    progress.reset();
    clock = new EventClock(trafficTable().part("strays"));
    suspicions = new LoadSuspicions(trafficTable().part("suspicions"));
  }

  Traffic open(Site site) {
    if (traffic == null) {
      traffic = site.scope().open(trafficTable(), site, progress.timeMs());
    }
    return traffic;
  }

  /** It is opened again from the store, which must have all of it. */
  void close() {
    store.settle();
    traffic = null;
    lostPositions = null;
  }

  /** A new one for each life, as the last may still be on its way out. */
  private Table trafficTable() {
    return table.part(progress.lives == 0 ? "traffic" : "traffic " + progress.lives);
  }
}
