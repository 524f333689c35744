package dev.skymargin.app.server.http;

import dev.skymargin.app.server.board.SiteSummary;
import dev.skymargin.schemas.Assessment;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The overview's line for each site, made again only when the site has changed. */
final class Summaries {
  /** An outdated assessment has the same offset and another reason. */
  private record Basis(
      String siteVersion,
      long journalOffset,
      @Nullable String reason,
      Trends.@Nullable Made trend) {}

  private record Made(Basis basis, SiteSummary summary) {}

  private final Backend backend;
  private final Trends trends;
  private Map<String, Made> bySite = Map.of();

  Summaries(Backend backend, Trends trends) {
    this.trends = trends;
    this.backend = backend;
  }

  /** Worst first. A site that has not changed has the same object as last time. */
  synchronized List<SiteSummary> all(Instant now) {
    trends.refreshSoon();
    Map<String, Made> made = new HashMap<>();
    for (Assessment site : backend.board().assessments(now)) {
      Trends.Made trend = trends.of(site.getSite());
      Basis basis =
          new Basis(site.getSiteVersion(), site.getJournalOffset(), site.getReason(), trend);
      Made before = bySite.get(site.getSite());
      made.put(
          site.getSite(),
          before != null && before.basis.equals(basis)
              ? before
              : new Made(basis, SiteSummary.of(site, trend == null ? null : trend.span())));
    }
    bySite = made;
    return made.values().stream().map(Made::summary).sorted(SiteSummary.WORST_FIRST).toList();
  }
}
