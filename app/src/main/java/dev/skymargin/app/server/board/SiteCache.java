package dev.skymargin.app.server.board;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.SiteListing;
import java.util.Map;
import java.util.function.Function;

/** The listed version of each site, read from the journal when it is first asked for. */
public final class SiteCache {
  private final Function<SiteListing, Site> reader;

  /** An eighth of the heap, in kilobytes. These are copies of what the monitors hold. */
  private final Map<String, Site> sites =
      Caffeine.newBuilder()
          .maximumWeight(Runtime.getRuntime().maxMemory() / 8 / 1024)
          .weigher((String id, Site site) -> (int) (site.heapBytes() >> 10))
          .build()
          .asMap();

  public SiteCache(Function<SiteListing, Site> reader) {
    this.reader = reader;
  }

  public Site get(SiteListing listing) {
    Site site = sites.get(listing.getSite());
    if (site == null || !site.version().equals(listing.getVersion())) {
      site = reader.apply(listing);
      sites.put(listing.getSite(), site);
    }
    return site;
  }
}
