package dev.skymargin.streams.monitor;

import dev.skymargin.schemas.Figure;
import dev.skymargin.streams.site.FigureCatalog;
import dev.skymargin.streams.site.FigureValues;
import dev.skymargin.streams.site.Timing;
import dev.skymargin.streams.state.Table;
import dev.skymargin.streams.tracker.Lookout;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one site watches: the part of its settings that belongs to its kind. Immutable. */
public interface Scope {
  /** The records that are this site's, from {@link Claims#of(String, String)}. */
  List<String> claims();

  /** For a field of its records, the only values that the site takes. */
  default Map<String, List<String>> accepts() {
    return Map.of();
  }

  /** The values that a file's rows take where they have none, such as the airport. */
  default Map<String, String> rowDefaults() {
    return Map.of();
  }

  FigureCatalog figures();

  /** What the tracker looks for on its behalf, or null if it takes no positions. */
  @Nullable Lookout lookout();

  /** What its settings lack to make the best of positions, or any use of them. */
  default @Nullable String trackingAdvice() {
    return null;
  }

  /** What looks wrong in the settings, but may be meant. */
  default List<String> doubts() {
    return List.of();
  }

  /** One line for people, such as "2 runways, 8 points". */
  String summary();

  Growth growth();

  /**
   * What can be drawn of it. {@code figures} are those of one window, by {@link FigureValues#key}.
   */
  default List<MapFeature> map(Map<String, Figure> figures) {
    return List.of();
  }

  /** Opens the traffic held in {@code table}, under these settings, at the site's present time. */
  Traffic open(Table table, Timing timing, long asOfMs);
}
