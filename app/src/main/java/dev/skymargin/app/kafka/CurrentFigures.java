package dev.skymargin.app.kafka;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.monitor.Assessments;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.Topics;
import dev.skymargin.streams.topology.Hold;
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
    sites.forEach(
        (id, site) ->
            current.put(id, of(site, latest.get(id), latest.get(Hold.keyOf(id)), Instant.now())));
    return current;
  }

  /** {@code last} is the site's latest assessment, and {@code hold} its {@link Hold}, if any. */
  public static Assessment of(
      SiteListing site, @Nullable Assessment last, @Nullable Assessment hold, Instant now) {
    boolean stands =
        last != null
            && (last.getSiteVersion().equals(site.getVersion())
                || last.getStatus() == Status.UNKNOWN
                || last.getStatus() == Status.BREACH);
    Assessment known = last != null && stands ? last : unassessed(site);
    return hold == null
        ? Freshness.checked(known, now)
        : Freshness.doubted(known, requireNonNull(hold.getReason()));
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
