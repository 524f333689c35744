package dev.skymargin.app.output.maps;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.kind.Layer;
import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.schemas.Assessment;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One layer of a site's map, under one window's traffic. */
public record SiteMap(
    Site site, Assessment assessment, String window, Layer.About about, Layer layer) {
  /**
   * A null layer or window is the usual one.
   *
   * @throws IllegalArgumentException with a message for the user, if the site has no such layer or
   *     window
   */
  public static SiteMap of(
      Site site, Assessment assessment, @Nullable String layerName, @Nullable String windowName) {
    Layer.About about = layerOf(site, layerName);
    String window = requireNonNullElse(windowName, site.alertOn().get(0));
    List<String> windows =
        site.kind().windowed()
            ? site.timing().windows().stream().map(Timing.Window::label).toList()
            : List.of(Site.NOW);
    if (!windows.contains(window)) {
      throw new IllegalArgumentException(
          "this site has no such window; " + Spelling.hint(window, windows));
    }
    // Another version's figures must not be drawn on this one's ground.
    Snapshot snapshot =
        assessment.getSiteVersion().equals(site.version())
            ? Snapshot.of(assessment, window)
            : new Snapshot(List.of(), List.of(), window);
    return new SiteMap(site, assessment, window, about, site.scope().layer(about, snapshot));
  }

  /** A name may be shortened to its start, or to what follows its slash. */
  public static Layer.About layerOf(Site site, @Nullable String name) {
    List<Layer.About> layers = site.scope().layers();
    return layers.stream()
        .filter(
            each ->
                name == null
                    || each.name().startsWith(name + "/")
                    || each.name().endsWith("/" + name)
                    || each.name().equals(name)
                    || each.name().equals(name + "s"))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "this site has no such layer; it has "
                        + Spelling.list(layers.stream().map(Layer.About::name).toList())));
  }

  public List<MapFeature> features() {
    return features(layer.contours());
  }

  /** With contours that were drawn before. */
  public List<MapFeature> features(List<MapFeature> contours) {
    return Stream.concat(contours.stream(), layer.ground().stream()).toList();
  }
}
