package dev.skymargin.app.kafka;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skymargin.app.Failure;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.SiteApplied;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Topics;
import dev.skymargin.streams.topology.ImportPart;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Utils;

/**
 * Applies the site files that a monitor is started with, but only those that are news, so that a
 * restart undoes no edit. A file is news if it has changed since this copy last started, and nobody
 * has applied that version in the meantime.
 */
public final class StartingSites {
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * What a copy remembers. Without it, a file is news only if the journal never had its version.
   *
   * @param versions of the files, by site
   * @param journalEnds by partition
   */
  record LastStart(Map<String, String> versions, Map<Integer, Long> journalEnds) {}

  private final Cluster cluster;
  private final SiteCatalog catalog;
  private final Path memory;

  public StartingSites(Cluster cluster, Path memory) {
    this.cluster = cluster;
    this.memory = memory;
    catalog = new SiteCatalog(cluster);
  }

  /** {@code notes} hears of each file that is not in force afterwards. */
  public void apply(List<Site> sites, Consumer<String> notes) {
    if (sites.isEmpty()) {
      return;
    }
    LastStart last = recall();
    Map<String, SiteListing> listed = catalog.list();
    List<Site> differing =
        sites.stream().filter(site -> !SiteCatalog.isInForce(site, listed)).toList();
    Map<String, String> news = new HashMap<>();
    differing.forEach(site -> news.put(site.id(), site.version()));
    last.versions.forEach(news::remove);

    try (TopicReader journal = new TopicReader(cluster, Topics.JOURNAL)) {
      journal.skipTo(partition -> last.journalEnds.get(partition.partition()));
      journal.readSettled(
          news::isEmpty,
          record -> {
            if (news.containsKey(record.key())
                // An import that was abandoned put nothing into force.
                && (listed.containsKey(record.key()) || ImportPart.of(record.headers()) == null)
                && catalog.bodyOf(record.value()) instanceof SiteApplied applied) {
              news.remove(record.key(), applied.getVersion());
            }
          });
      List<Site> toApply = new ArrayList<>();
      for (Site site : differing) {
        if (news.containsKey(site.id())) {
          toApply.add(site);
        } else {
          notes.accept(
              "The file of "
                  + site.id()
                  + " is not applied, because the site was "
                  + (listed.containsKey(site.id()) ? "edited" : "removed")
                  + " after that version. To go back to it, use `skymargin site apply`.");
        }
      }
      catalog.applyAll(toApply, Authors.user("applied as a monitor started"));

      LastStart now = new LastStart(new TreeMap<>(last.versions), new TreeMap<>());
      sites.forEach(site -> now.versions.put(site.id(), site.version()));
      journal.ends().forEach((partition, end) -> now.journalEnds.put(partition.partition(), end));
      remember(now);
    }
  }

  private LastStart recall() {
    try {
      return JSON.readValue(memory.toFile(), LastStart.class);
    } catch (IOException none) {
      return new LastStart(Map.of(), Map.of());
    }
  }

  private void remember(LastStart start) {
    Path draft = memory.resolveSibling(memory.getFileName() + ".new");
    try {
      Utils.atomicMoveWithFallback(Files.write(draft, JSON.writeValueAsBytes(start)), memory);
    } catch (IOException e) {
      throw new Failure(
          "cannot write " + memory + ": " + Failure.rootMessage(e),
          "Check the folder and its disk.",
          e);
    }
  }
}
