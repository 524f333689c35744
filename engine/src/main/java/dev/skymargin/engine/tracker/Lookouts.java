package dev.skymargin.engine.tracker;

import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.state.Digests;
import dev.skymargin.schemas.SiteListing;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The lookouts of all sites, by the degree of latitude and longitude that they see. Immutable. */
public final class Lookouts {
  private static final Logger LOG = LoggerFactory.getLogger(Lookouts.class);

  /** {@code geometry} is a digest: what a watch remembers is of no use under another. */
  record Post(String site, Box box, Lookout lookout, String geometry) {}

  private final Map<String, Post> bySite = new HashMap<>();
  private final Map<Integer, List<Post>> byCell = new HashMap<>();

  public Lookouts(Collection<SiteListing> sites, Function<SiteListing, @Nullable Lookout> reader) {
    for (SiteListing site : sites) {
      try {
        Lookout lookout = reader.apply(site);
        if (lookout != null) {
          add(new Post(site.getSite(), lookout.box(), lookout, Digests.shortHex(lookout.pack())));
        }
      } catch (RuntimeException e) {
        // One damaged listing must not stop the other sites' tracking.
        LOG.error(
            "The listing of site {} cannot be read, so it gets no positions; apply it again",
            site.getSite(),
            e);
      }
    }
  }

  /** A site's lookout, if it has a stage. */
  public @Nullable Lookout staged(String site) {
    Post post = bySite.get(site);
    return post != null && post.lookout.hasStage() ? post.lookout : null;
  }

  /** Those that see a place. The cost does not depend on how many are elsewhere. */
  List<Post> at(double lat, double lon) {
    List<Post> seeing = List.of();
    for (Post post : byCell.getOrDefault(cell(degree(lat), degree(lon)), List.of())) {
      if (post.box.holds(lat, lon)) {
        seeing = seeing.isEmpty() ? new ArrayList<>(2) : seeing;
        seeing.add(post);
      }
    }
    return seeing;
  }

  @Nullable Post of(String site) {
    return bySite.get(site);
  }

  private void add(Post post) {
    bySite.put(post.site, post);
    Box box = post.box;
    int west = degree(box.west());
    int east = StrictMath.min(west + 359, degree(box.east()) + (box.west() > box.east() ? 360 : 0));
    for (int lat = degree(box.south()); lat <= degree(box.north()); lat++) {
      for (int lon = west; lon <= east; lon++) {
        byCell.computeIfAbsent(cell(lat, lon), empty -> new ArrayList<>()).add(post);
      }
    }
  }

  private static int degree(double degrees) {
    return (int) StrictMath.floor(degrees);
  }

  private static int cell(int lat, int lon) {
    return 360 * lat + Math.floorMod(lon, 360);
  }
}
