package dev.skymargin.engine.monitor;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.kind.EventTopic;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.Discards;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.Table;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertCause;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.ConfirmedFall;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.LoadMarker;
import dev.skymargin.schemas.LoadStage;
import dev.skymargin.schemas.OperatorAction;
import dev.skymargin.schemas.Receipt;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.RulesRaised;
import dev.skymargin.schemas.SiteApplied;
import dev.skymargin.schemas.SiteChunk;
import dev.skymargin.schemas.SiteRemoved;
import dev.skymargin.schemas.Tick;
import dev.skymargin.schemas.ZoneTable;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * One site as a deterministic state machine: journal entries in, assessments and alerts out. It
 * reads no clock, and all that it remembers is in its store once that is settled.
 */
public final class SiteMonitor {

  /** Takes what a monitor says. What is not overridden is let go. */
  public interface Output {
    /**
     * False spares the assessment of a tick all but the figures with a limit, and often the windows
     * that do not alert. That changes no alert, and nothing later.
     */
    default boolean looksAt(long offset) {
      return true;
    }

    /** Sees each assessment first. A replay gives it the words with which it was published. */
    default Assessment worded(Assessment assessment) {
      return assessment;
    }

    /** One that is kept for ever. */
    default void assessment(Assessment assessment) {}

    /** One that only stands until the next. */
    default void passing(Assessment assessment) {}

    /** One that passed, and is kept after all. The next that is kept follows at once. */
    default void peak(Assessment assessment) {}

    /** Comes before the assessment that raised it, which has the same journal offset. */
    default void alert(Alert alert) {}

    default void action(OperatorAction action) {}

    /** One of the kind's own. */
    default void event(EventTopic.Event event) {}

    default void receipt(Receipt receipt) {}

    default void removed() {}

    /** It has left a table for {@link Discards} to delete. */
    default void discarded() {}
  }

  /** The journal or the state is of a later release than this one. */
  public static final class LaterRelease extends IllegalStateException {
    private static final long serialVersionUID = 1;

    LaterRelease(String what) {
      super(what + ", from a later Skymargin: upgrade this one");
    }
  }

  private final Output output;
  private final Progress progress;
  private final SiteVersions versions;
  private final Loads loads;
  private final Assessor assessor;
  private final Recorder recorder;
  private final TrendReviews reviews;
  private final OutputQueue queue;
  private final StandIn traffic;
  private final LoadGate gate;
  private final Confirmations confirmations;
  private final ConfirmedFalls falls;

  /** That of the version in force, or 0 until it is needed. */
  private long stepMs;

  /** Takes up where the last monitor of this site on this store left off. */
  public SiteMonitor(String siteId, Store store, Function<SiteSource, Site> parser, Output output) {
    Table table = Table.in(store, siteId);
    this.output = output;
    progress = new Progress(table.part("progress"));
    traffic = new StandIn(siteId, store, progress);
    versions = new SiteVersions(siteId, table.part("site"), progress.rules, parser);
    loads = new Loads(table.part("loads"));
    recorder = new Recorder(table.part("recorder"), progress);
    reviews = new TrendReviews(table.part("reviews"), progress, recorder);
    queue = new OutputQueue(output, progress, recorder);
    gate =
        new LoadGate(
            traffic,
            loads,
            versions,
            progress,
            () -> {
              recorder.keepNext();
              output.discarded();
            });
    confirmations = new Confirmations(table.part("confirmations"));
    falls = new ConfirmedFalls(table.part("falls"));
    assessor =
        new Assessor(
            siteId, store, progress, new Judge(table.part("statuses")), confirmations, queue::add);
  }

  /** The version in force. */
  public @Nullable Site site() {
    return versions.site();
  }

  /** Those that the journal has put into force. */
  public Rules rules() {
    return progress.rules;
  }

  /** This Java's table of the site's time zone, if the journal has none or an outdated one. */
  public @Nullable ZoneTable zoneToJournal() {
    return versions.zoneToJournal();
  }

  /** That of the last entry applied, or −1. */
  public long offset() {
    return progress.offset;
  }

  /** Whether a record has replaced an earlier one since this monitor was opened. */
  public boolean hasCorrected() {
    return traffic.whole().hasCorrected;
  }

  /** The assessments that have passed and may yet be kept as peaks, in order. */
  public List<Assessment> possiblePeaks() {
    return recorder.held();
  }

  /**
   * For a run that looks back: time never passes this, and a later record only takes back the one
   * that it corrects.
   */
  public void endAt(long timeMs) {
    gate.open();
    progress.endMs = timeMs;
  }

  /**
   * Assesses what has been applied, at the end time if there is one. For runs that publish nothing.
   */
  public @Nullable Assessment conclude(Findings.Effort effort) {
    if (progress.endMs != null) {
      // A breach at the last record must be known, to stay one through the silence after it.
      if (progress.unassessed && progress.asOfMs != null) {
        publish(Findings.Effort.STATUS_ONLY);
      }
      progress.moveTo(progress.endMs);
    }
    return publish(effort);
  }

  /** Applies the next entry. */
  public void apply(long offset, JournalEntry entry) {
    SpecificRecord body = Entries.content(entry);
    long writtenAtMs = entry.getWrittenAt().toEpochMilli();
    assessor.wallClockIs(writtenAtMs);
    Input input = Inputs.find(body);
    boolean afterTheEnd =
        input != null && progress.endMs != null && EventTime.of(body).isAfter(progress.endMs);
    if (input != null && input.isTraffic() && !afterTheEnd) {
      // Before the entry counts, so that the step rests on what came before it alone.
      stepTowards(EventTime.of(body).toMs());
    }
    if (body instanceof SiteApplied
        && progress.unassessed
        && !rules().old().blameTrafficForEdits()) {
      // What the traffic has changed must not be put down to the edit.
      publish(Findings.Effort.STATUS_ONLY);
    }
    progress.chain(offset, entry);
    if (entry.getAction() != null) {
      output.action(entry.getAction());
    }
    if (entry.getAction() != null || body instanceof LoadMarker) {
      // A signature is owed for these, and needs an assessment that is kept.
      recorder.keepNext();
    }
    if (afterTheEnd) {
      traffic.whole().retract(versions.site(), body);
    } else if (body instanceof Tick tick) {
      tick(writtenAtMs);
      gate.openIfKilled(writtenAtMs);
      if (!Boolean.TRUE.equals(tick.getBrief()) || changesAStatus()) {
        publish(output.looksAt(offset) ? Findings.Effort.USUAL : Findings.Effort.UNSEEN);
      }
    } else if (body instanceof LoadMarker marker) {
      mark(requireNonNullElse(entry.getLoad(), ""), marker, writtenAtMs);
    } else if (body instanceof SiteChunk chunk) {
      versions.add(chunk);
    } else if (body instanceof SiteApplied applied) {
      applyVersion(applied.getVersion());
    } else if (body instanceof RulesRaised raised) {
      raiseRules(raised.getVersion());
    } else if (body instanceof ZoneTable zone) {
      if (versions.learn(zone)) {
        assessUnderNewRules();
      }
    } else if (body instanceof Confirmation confirmation) {
      confirmations.take(confirmation);
      progress.informed = true;
      publish(Findings.Effort.EXACT);
    } else if (body instanceof SiteRemoved) {
      remove();
    } else if (body instanceof Rejection rejection) {
      Origin origin = new Origin(entry.getLoad(), entry.getFile(), null);
      gate.give(
          entry, rejection.getCount(), each -> each.reject(versions.site(), rejection, origin));
    } else {
      Loads.Count outcome = gate.give(entry, 1, each -> each.take(versions.site(), body));
      ConfirmedFall fall = input == null ? null : input.asFall(body);
      if (fall != null && outcome != Loads.Count.IGNORED && !rules().old().nameNoFalls()) {
        falls.take(fall, entry);
      }
      traffic.whole().events().forEach(output::event);
    }
    progress.changed();
  }

  /** Passes an entry that cannot be decoded. It counts as rejected, and is part of the hash. */
  public void skip(long offset, ByteBuffer value) {
    progress.chain(offset, value);
    traffic.countUnreadable();
    progress.changed();
  }

  /**
   * Drops the version in force from a store, for a site that cannot be opened or go on, and is to
   * be removed. Its entries up to the removal are then {@linkplain #passOver passed over}.
   */
  public static void abandon(String siteId, Store store) {
    Table.in(store, siteId).part("site").clear();
  }

  /** The entry is part of the hash, and does nothing. A replay would not give the same. */
  public void passOver(long offset, JournalEntry entry) {
    progress.chain(offset, entry);
    progress.changed();
  }

  private void stepTowards(long eventMs) {
    Site site = versions.site();
    if (site != null && !site.timing().live() && progress.unassessed) {
      stepMs = stepMs > 0 ? stepMs : site.stepMs();
      if (Math.floorDiv(eventMs, stepMs) > Math.floorDiv(progress.timeMs(), stepMs)) {
        publish(Findings.Effort.STATUS_ONLY);
      }
    }
  }

  private void tick(long wallClockMs) {
    Site site = versions.site();
    if (site != null && site.timing().live()) {
      if (progress.asOfMs != null && !rules().old().keepEveryTick()) {
        recorder.timePasses(progress.asOfMs, wallClockMs);
      }
      progress.moveTo(wallClockMs);
      progress.firstTickMs = requireNonNullElse(progress.firstTickMs, wallClockMs);
    }
  }

  /** Judges the windows that alert. Where it cannot, it says yes. */
  private boolean changesAStatus() {
    Site site = versions.site();
    if (site == null || rules().old().keepEveryTick()) {
      return true;
    }
    assess(site, Findings.Effort.ALERTS_ONLY, false);
    return queue.hasAlerts();
  }

  private void mark(String load, LoadMarker marker, long nowMs) {
    // That of another site's load has the loader's time, which must not move this site's.
    boolean own = marker.getMarkers() > 0;
    if (own) {
      tick(nowMs);
    }
    Receipt receipt = loads.mark(load, marker, nowMs);
    if (receipt == null) {
      return;
    }
    if (marker.getStage() == LoadStage.END) {
      gate.openAtEndOf(load);
      receipt.setAssessment(conclude(Findings.Effort.EXACT));
    }
    if (own) {
      output.receipt(receipt);
    }
  }

  private void applyVersion(String version) {
    Site before = versions.site();
    versions.apply(version);
    gate.openUnlessLive();
    Site site = versions.site();
    if (before != null && site != null && !before.kind().name().equals(site.kind().name())) {
      forgetTraffic(before, "the site is now of another kind", site.version());
    } else if (before != null && site != null && before.timing().live() && !site.timing().live()) {
      // Its time goes back, as it is another clock's.
      progress.asOfMs = progress.lastEventMs;
    }
    reopen();
    progress.informed = true;
    if (before != null
        && site != null
        && !before.version().equals(site.version())
        && !rules().old().blameTrafficForEdits()) {
      assessor.nextIsCausedBy(AlertCause.SITE, site.source().changedKeys(before.source()));
    }
    publish(Findings.Effort.EXACT);
  }

  private void raiseRules(int version) {
    if (version > progress.rules.number()) {
      progress.rules = Progress.known(version);
      versions.raiseTo(progress.rules);
      assessUnderNewRules();
    }
  }

  private void assessUnderNewRules() {
    // Its totals are made again from its facts, as after an edit.
    reopen();
    if (versions.site() != null) {
      assessor.nextIsCausedBy(AlertCause.RULES, null);
    }
    publish(Findings.Effort.EXACT);
  }

  /** Under another version, or other rules. */
  private void reopen() {
    traffic.close();
    stepMs = 0;
  }

  private void remove() {
    Site site = versions.site();
    String reason = "the site was removed";
    Assessment last = assessor.withoutFigures(site, reason);
    forgetTraffic(site, reason, last.getSiteVersion());
    versions.clear();
    queue.send(last, false);
    output.removed();
  }

  private void forgetTraffic(@Nullable Site site, String reason, String siteVersion) {
    if (site != null) {
      site.kind().eventTopics().forEach(topic -> output.event(new EventTopic.Event(topic, null)));
    }
    assessor.retire(reason, siteVersion);
    gate.open();
    traffic.whole().forget();
    output.discarded();
    confirmations.clear();
    falls.clear();
  }

  private @Nullable Assessment publish(Findings.Effort effort) {
    Site site = versions.site();
    if (site == null) {
      return publishFault();
    }
    boolean mayPass =
        site.timing().live()
            && (effort == Findings.Effort.USUAL || effort == Findings.Effort.UNSEEN);
    boolean betweenReviews = mayPass && reviews.isBetween(site.timing());
    Assessment assessment = assess(site, effort, betweenReviews);
    if (!betweenReviews) {
      reviews.review(assessment);
    }
    queue.send(assessment, mayPass);
    return assessment;
  }

  /** Null unless the site has had a version, and none could be read. */
  private @Nullable Assessment publishFault() {
    String fault = versions.fault();
    if (fault == null) {
      return null;
    }
    Assessment assessment = assessor.unreadable(fault);
    queue.send(assessment, false);
    return assessment;
  }

  private Assessment assess(Site site, Findings.Effort effort, boolean betweenReviews) {
    boolean timePasses =
        site.timing().live() || (progress.endMs != null && progress.timeMs() == progress.endMs);
    // Outside the sums, whose faults are caught: a store that cannot be opened must stop the
    // monitor.
    traffic.judged().open(site);
    Assessment assessment =
        assessor.assess(
            site, traffic.judged(), effort, betweenReviews, timePasses, versions.fault());
    assessment.setWaitingRecords(traffic.waitingRecords());
    assessment.setConfirmedFalls(falls.within(site.timing(), progress.timeMs()));
    return assessment;
  }
}
