package dev.skymargin.engine.intake;

import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.input.Positions;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.site.Box;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.SurveillancePosition;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Which sites want a record. Immutable. */
public final class SiteDirectory {
  private final SortedMap<String, SiteListing> byId = new TreeMap<>();
  private final Map<String, List<SiteListing>> byClaim = new HashMap<>();

  public SiteDirectory(Collection<SiteListing> listings) {
    listings.forEach(listing -> byId.put(listing.getSite(), listing));
    for (SiteListing listing : byId.values()) {
      listing
          .getClaims()
          .forEach(
              claim -> byClaim.computeIfAbsent(claim, absent -> new ArrayList<>()).add(listing));
    }
  }

  public Collection<SiteListing> all() {
    return Collections.unmodifiableCollection(byId.values());
  }

  public @Nullable SiteListing get(String siteId) {
    return byId.get(siteId);
  }

  /** The sites that claim a screened record, by id. */
  public List<SiteListing> claimants(SpecificRecord record) {
    if (record instanceof SurveillancePosition position) {
      return byId.values().stream().filter(site -> isInView(site, position)).toList();
    }
    return byClaim.getOrDefault(Inputs.claimOf(record), List.of());
  }

  /** The sites that a message which cannot be decoded may have been meant for. */
  public List<SiteListing> mayClaim(Input input, @Nullable String key) {
    if (input.equals(Positions.INPUT)) {
      return byId.values().stream().filter(site -> site.getOutlook() != null).toList();
    }
    List<SiteListing> named = key == null ? null : byClaim.get(input.claimOfKey(key));
    return named != null
        ? named
        : byId.values().stream().filter(site -> input.suits(site.getClaims())).toList();
  }

  public static boolean isInView(SiteListing site, SurveillancePosition position) {
    return site.getOutlook() != null
        && Box.of(site.getOutlook()).holds(position.getLatitude(), position.getLongitude());
  }

  /** Why a site cannot use a screened record that it claims, or null. */
  public static @Nullable String refusal(SiteListing site, SpecificRecord record) {
    if (record instanceof SurveillancePosition) {
      return null;
    }
    for (Map.Entry<String, List<String>> accepted : site.getAccepts().entrySet()) {
      Schema.Field field = record.getSchema().getField(accepted.getKey());
      Object value = field == null ? null : record.get(field.pos());
      if (value != null && !accepted.getValue().contains(value.toString())) {
        return accepted.getKey()
            + " '"
            + value
            + "' is not known at "
            + site.getSite()
            + ", which has "
            + Spelling.list(accepted.getValue());
      }
    }
    return null;
  }
}
