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
      String siteVersion, long journalOffset, @Nullable String reason, long historyOffset) {}

  private record Made(Basis basis, SiteSummary summary) {}

  private final Backend backend;
  private Map<String, Made> bySite = Map.of();

  Summaries(Backend backend) {
    this.backend = backend;
  }

  /** Worst first. A site that has not changed has the same object as last time. */
  synchronized List<SiteSummary> all(Instant now) {
    Map<String, Made> made = new HashMap<>();
    for (Assessment site : backend.board().assessments(now)) {
      Basis basis =
          new Basis(
              site.getSiteVersion(),
              site.getJournalOffset(),
              site.getReason(),
              backend.history().journalOffset(site.getSite()));
      Made before = bySite.get(site.getSite());
      made.put(
          site.getSite(),
          before != null && before.basis.equals(basis)
              ? before
              : new Made(basis, SiteSummary.of(site, backend.history())));
    }
    bySite = made;
    return made.values().stream().map(Made::summary).sorted(SiteSummary.WORST_FIRST).toList();
  }
}
