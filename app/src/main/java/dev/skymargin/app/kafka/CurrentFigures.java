package dev.skymargin.app.kafka;

import dev.skymargin.engine.monitor.Assessments;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Topics;
import java.time.Instant;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The latest assessment of each site, read once. */
public final class CurrentFigures {
  private CurrentFigures() {}

  /** A site that no monitor has assessed in its present version is there too, as UNKNOWN. */
  public static SortedMap<String, Assessment> read(Cluster cluster) {
    SortedMap<String, SiteListing> sites = new SiteCatalog(cluster).list();
    SortedMap<String, Assessment> latest =
        TopicReader.snapshot(cluster, Topics.LATEST, Assessment.class);
    SortedMap<String, Assessment> current = new TreeMap<>();
    sites.forEach((id, site) -> current.put(id, of(site, latest.get(id), Instant.now())));
    return current;
  }

  /** {@code last} is the site's latest assessment, if it has one. */
  public static Assessment of(SiteListing site, @Nullable Assessment last, Instant now) {
    boolean stands =
        last != null
            && (last.getSiteVersion().equals(site.getVersion())
                || last.getStatus() == Status.UNKNOWN
                || last.getStatus() == Status.BREACH);
    return last != null && stands ? Freshness.checked(last, now) : unassessed(site);
  }

  private static Assessment unassessed(SiteListing site) {
    Assessment assessment =
        Assessments.blank(site.getSite(), "no monitor has assessed this version of the site yet");
    assessment.setKind(site.getKind());
    assessment.setName(site.getName());
    assessment.setClock(SiteCatalog.clockOf(site));
    assessment.setSiteVersion(site.getVersion());
    return assessment;
  }
}
