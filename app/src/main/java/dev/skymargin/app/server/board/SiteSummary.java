package dev.skymargin.app.server.board;

import dev.skymargin.app.output.AssessmentTable;
import dev.skymargin.app.output.Doubts;
import dev.skymargin.app.server.history.FigureHistory;
import dev.skymargin.app.server.history.FigureId;
import dev.skymargin.app.server.history.Trend;
import dev.skymargin.engine.monitor.Statuses;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the overview shows of a site. Fields that an assessment has too are as they are there.
 *
 * @param tightest the figure that sets the status, or null
 * @param trend that figure as a share of its limit over time, with null for a gap
 * @param assumed the shares of traffic for which something is assumed, and the coverage
 * @param doubts those of the alerting windows. Null under model version 2
 * @param missingTrafficNow whether a live feed is dead or thin at present
 */
public record SiteSummary(
    String site,
    String kind,
    @Nullable String name,
    String clock,
    @Nullable Instant asOf,
    Status status,
    @Nullable String reason,
    boolean stale,
    @Nullable Instant lastTrafficAt,
    long rejected,
    long tooOld,
    List<String> warnings,
    String siteVersion,
    long journalOffset,
    @Nullable Figure tightest,
    List<Trend.Point> trend,
    List<Figure> assumed,
    @Nullable List<Doubt> doubts,
    boolean missingTrafficNow,
    @Nullable String covers,
    @Nullable Long waitingRecords) {

  public static final Comparator<SiteSummary> WORST_FIRST =
      Comparator.comparing(SiteSummary::status, Statuses.SEVERITY)
          .thenComparingDouble(
              site -> site.tightest == null ? 0 : Verdicts.decidingShare(site.tightest))
          .reversed()
          .thenComparing(SiteSummary::site);

  /** {@code history} is null while it is not known. */
  public static SiteSummary of(Assessment site, FigureHistory.@Nullable Span history) {
    Figure tightest = Verdicts.judged(site).findFirst().orElse(null);
    return new SiteSummary(
        site.getSite(),
        site.getKind(),
        site.getName(),
        site.getClock(),
        site.getAsOf(),
        site.getStatus(),
        site.getReason(),
        site.getStale(),
        site.getLastTrafficAt(),
        site.getRejected(),
        site.getTooOld(),
        site.getWarnings(),
        site.getSiteVersion(),
        site.getJournalOffset(),
        tightest,
        tightest == null || history == null
            ? List.of()
            : Trend.shares(history, FigureId.of(tightest)),
        site.getFigures().stream()
            .filter(figure -> AssessmentTable.isAboutQuality(site, figure))
            .toList(),
        site.getDoubts() == null ? null : Doubts.alerting(site),
        Doubts.isMissingTrafficNow(site),
        site.getCovers(),
        site.getWaitingRecords());
  }
}
