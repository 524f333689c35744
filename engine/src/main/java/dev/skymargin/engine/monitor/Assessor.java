package dev.skymargin.engine.monitor;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Store;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertCause;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.MixEntry;
import dev.skymargin.schemas.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a site's traffic into an assessment, and each change of status into an alert. */
final class Assessor {
  private static final Logger LOG = LoggerFactory.getLogger(Assessor.class);
  private static final String FEED = "feed";

  private static final long HISTORY_AFTER_MS = Timing.HOUR_MS;

  record Verdict(Status status, @Nullable String reason) {}

  private final String siteId;
  private final Store store;
  private final Progress progress;
  private final Judge judge;
  private final Confirmations confirmations;
  private final Consumer<Alert> alerts;
  private long wallClockMs;
  private AlertCause nextCause = AlertCause.FIGURE;
  private @Nullable List<String> changedKeys;

  Assessor(
      String siteId,
      Store store,
      Progress progress,
      Judge judge,
      Confirmations confirmations,
      Consumer<Alert> alerts) {
    this.confirmations = confirmations;
    this.siteId = siteId;
    this.store = store;
    this.progress = progress;
    this.judge = judge;
    this.alerts = alerts;
  }

  /** As the journal entry in hand gives it. */
  void wallClockIs(long timeMs) {
    wallClockMs = timeMs;
  }

  /** Says that what the next assessment changes is not the traffic's doing. */
  void nextIsCausedBy(AlertCause cause, @Nullable List<String> keys) {
    nextCause = cause;
    changedKeys = keys;
  }

  /**
   * Assesses the site at its present time.
   *
   * @param betweenReviews see {@link TrendReviews}
   * @param timePasses whether that time moves without traffic, so that the feed can be silent
   * @param fault why no figure can be trusted, whatever the feed does
   */
  Assessment assess(
      Site site,
      SiteTraffic traffic,
      Findings.Effort effort,
      boolean betweenReviews,
      boolean timePasses,
      @Nullable String fault) {
    String staleness = timePasses ? staleness(site.timing()) : null;
    String doubt = fault != null ? fault : staleness;
    Findings findings = new Findings(site, effort, wallClockMs, confirmations.byKey());
    if (betweenReviews) {
      findings.fallBetweenReviews();
    }
    List<Figure> figures = new ArrayList<>();
    List<MixEntry> mix = new ArrayList<>();
    String failure = compute(traffic, findings);
    Verdict verdict;
    if (failure == null) {
      tellOfFeed(doubt, site.version());
      boolean silent =
          staleness != null || (site.timing().staleAfterMs() != null && !progress.informed);
      judge
          .judge(
              site,
              findings.sheets(),
              effort != Findings.Effort.ALERTS_ONLY,
              new Judge.Feed(
                  silent, doubt, site.timing().live() || effort == Findings.Effort.EXACT))
          .forEach(change -> tell(change, site.version()));
      for (Sheet sheet : findings.sheets()) {
        sheet.readings().forEach(reading -> figures.add(reading.figure()));
        mix.addAll(sheet.mixEntries());
      }
      verdict = verdict(site, figures);
    } else {
      tellOfFeed(failure, site.version());
      verdict = new Verdict(Status.UNKNOWN, failure);
    }
    nextIsCausedBy(AlertCause.FIGURE, null);
    if (effort != Findings.Effort.ALERTS_ONLY) {
      progress.unassessed = false;
      progress.informed = false;
    }
    Assessment assessment = withoutFigures(site, verdict.reason);
    assessment.setStatus(verdict.status);
    assessment.setTooOld(progress.tooOld);
    assessment.setLastTrafficAt(Progress.instant(progress.lastTrafficMs));
    assessment.setStale(staleness != null);
    assessment.setAlertOn(site.alertOn());
    assessment.setFigures(figures);
    assessment.setMix(mix);
    assessment.setWarnings(findings.warnings());
    assessment.setInterim(effort == Findings.Effort.STATUS_ONLY);
    if (failure == null) {

      assessment.setDoubts(site.rules().old().knowNoDoubt() ? null : findings.doubts());
      assessment.setDays(findings.days().isEmpty() ? null : findings.days());

      findings.attachTo(assessment);
      assessment.setCovers(findings.isRead() ? covers(site, figures, mix) : null);
      assessment.setConfirmations(
          findings.confirmations().isEmpty() ? null : findings.confirmations());
    }
    return assessment;
  }

  /** The assessment of a site none of whose versions could be read. */
  Assessment unreadable(String fault) {
    tellOfFeed(fault, "");
    return withoutFigures(null, fault);
  }

  Assessment withoutFigures(@Nullable Site site, @Nullable String reason) {
    Assessment assessment = Assessments.blank(siteId, reason);
    if (site != null) {
      assessment.setKind(site.kind().name());
      assessment.setName(site.name());
      assessment.setClock(site.timing().live() ? "live" : "events");
      assessment.setSiteVersion(site.version());
    }
    assessment.setAsOf(Progress.instant(progress.asOfMs));
    assessment.setRejected(progress.rejected);
    assessment.setModelVersion(progress.rules.number());
    assessment.setJournalOffset(progress.offset);
    assessment.setJournalHash(progress.hashHex());
    return assessment;
  }

  /** Closes all that subscribers were told of. */
  void retire(String reason, String siteVersion) {
    judge.retireAll(reason).forEach(change -> tell(change, siteVersion));
    if (progress.stale) {
      progress.stale = false;
      tell(AlertCause.RETIRED, Status.UNKNOWN, feed(Status.UNKNOWN, reason), null, siteVersion);
    }
  }

  /** A fault in one site's sums must show, and must not stop the sites that share its thread. */
  private @Nullable String compute(SiteTraffic traffic, Findings findings) {
    try {
      traffic.assess(findings.site(), findings);
      findings.suspectSite(progress.timeMs());
      return null;
    } catch (RuntimeException e) {
      if (store.raised(e)) {
        throw e;
      }
      LOG.error("The figures of {} could not be computed", siteId, e);
      return "the figures could not be computed ("
          + e.getClass().getSimpleName()
          + "); the monitor's log has the details";
    }
  }

  private @Nullable String staleness(Timing timing) {
    Long staleAfterMs = timing.staleAfterMs();
    Long heardMs = progress.lastTrafficMs != null ? progress.lastTrafficMs : progress.firstTickMs;
    if (staleAfterMs == null || heardMs == null || progress.timeMs() - heardMs <= staleAfterMs) {
      return null;
    }
    return "the feed is stale: no traffic for "
        + Decimals.duration(progress.timeMs() - heardMs)
        + ", and staleAfter is "
        + Decimals.duration(staleAfterMs);
  }

  static Verdict verdict(Site site, List<Figure> figures) {
    Verdict worst = null;
    for (Figure figure : figures) {
      Status status = figure.getStatus();
      if (status != null
          && site.alertOn().contains(figure.getWindow())
          && (worst == null || Statuses.SEVERITY.compare(status, worst.status) > 0)) {
        worst = new Verdict(status, figure.getReason());
      }
    }
    return worst != null
        ? worst
        : new Verdict(
            Status.UNKNOWN,
            "no figure has a limit, so nothing is judged: add points or limits to the site");
  }

  static @Nullable String covers(Site site, List<Figure> figures, List<MixEntry> mix) {
    return site.rules().old().sayNothingOfCover()
        ? null
        : String.join("; ", site.scope().covers(new Snapshot(figures, mix, site.alertOn().get(0))));
  }

  private void tellOfFeed(@Nullable String doubt, String siteVersion) {
    if (progress.stale != (doubt != null)) {
      Status previous = progress.stale ? Status.UNKNOWN : Status.OK;
      progress.stale = doubt != null;
      tell(
          AlertCause.FEED,
          previous,
          feed(progress.stale ? Status.UNKNOWN : Status.OK, doubt),
          null,
          siteVersion);
    }
  }

  private @Nullable String reason(AlertCause cause, Figure figure) {
    String origin =
        cause == AlertCause.SITE
            ? "the site was edited (" + Spelling.list(requireNonNull(changedKeys)) + ")"
            : cause == AlertCause.RULES
                ? "the rules are now those of model version " + progress.rules.number()
                : null;
    return origin == null
        ? figure.getReason()
        : figure.getReason() == null ? origin : origin + "; " + figure.getReason();
  }

  private static Figure feed(Status status, @Nullable String reason) {
    return Figure.newBuilder()
        .setName(FEED)
        .setWindow("")
        .setStatus(status)
        .setReason(reason)
        .build();
  }

  private void tell(Judge.Change change, String siteVersion) {
    tell(
        change.cause() == AlertCause.FIGURE ? nextCause : change.cause(),
        change.previous(),
        change.figure(),
        change.figure().getWindow(),
        siteVersion);
  }

  private void tell(
      AlertCause cause,
      Status previous,
      Figure figure,
      @Nullable String window,
      String siteVersion) {
    Status status = requireNonNull(figure.getStatus());
    String id =
        Digests.shortHex(
            Packer.of(progress.hashHex())
                .text(cause.name())
                .text(figure.getName())
                .text(figure.getSubject())
                .text(window)
                .text(status.name()));
    // Silence alone brings no traffic, so a feed that goes stale is news of the present.
    boolean fromHistory =
        progress.unassessed
            && progress.lastEventMs != null
            && wallClockMs - progress.lastEventMs > HISTORY_AFTER_MS;
    alerts.accept(
        Alert.newBuilder()
            .setId(id)
            .setSite(siteId)
            .setAsOf(Progress.instant(progress.asOfMs))
            .setCause(cause)
            .setName(figure.getName())
            .setSubject(figure.getSubject())
            .setWindow(window)
            .setPrevious(previous)
            .setStatus(status)
            .setValue(figure.getValue())
            .setUnit(figure.getUnit())
            .setLimit(figure.getLimit())
            .setBound(figure.getBound())
            .setChangedKeys(cause == AlertCause.SITE ? changedKeys : null)
            .setReason(reason(cause, figure))
            .setContributors(figure.getContributors())
            .setSiteVersion(siteVersion)
            .setJournalOffset(progress.offset)
            .setFromHistory(fromHistory)
            .build());
  }
}
