package dev.skymargin.app.output.maps;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.skymargin.engine.kind.CostlyFigures;
import dev.skymargin.engine.kind.MapFeature;
import java.util.List;

/** The contours that were last drawn of a few maps. They stand until a flow has moved by 0.5%. */
public final class ContourCache {
  private static final int MOST_MAPS = 32;

  private record Drawn(List<Double> inputs, List<MapFeature> contours) {}

  private final Cache<List<String>, Drawn> maps =
      Caffeine.newBuilder().maximumSize(MOST_MAPS).build();

  /** One at a time, so that screens cannot take the cores from the monitor. */
  public synchronized List<MapFeature> of(SiteMap map) {
    List<String> key = List.of(map.site().version(), map.window(), map.about().name());
    Drawn drawn = maps.getIfPresent(key);
    if (drawn == null || !CostlyFigures.stillStands(drawn.inputs, map.layer().inputs())) {
      drawn = new Drawn(map.layer().inputs(), map.layer().contours());
      maps.put(key, drawn);
    }
    return drawn.contours;
  }
}
