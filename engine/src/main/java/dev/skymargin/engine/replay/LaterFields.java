package dev.skymargin.engine.replay;

import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Takes out of a replayed record what the model version that published it did not write. */
final class LaterFields {
  /** Figures that came with version 2, as a name or as name/subject. */
  private static final Set<String> SINCE_2 =
      Set.of(
          "contour-area",
          "lateral-risk-upper",
          "flights-needed",
          "vertical-pairs",
          "vertical-occupancy",
          "lateral-overlap/0",
          "vertical-overlap/1000",
          "vertical-risk");

  private LaterFields() {}

  /** Whether that version did not have the figure. */
  static boolean isLater(String name, @Nullable String subject, int publishedVersion) {
    return publishedVersion < 2
        && (SINCE_2.contains(name) || SINCE_2.contains(FigureValues.key(name, subject)));
  }

  static void remove(Assessment replayed, int publishedVersion) {
    if (publishedVersion < 2) {
      replayed.setFigures(
          replayed.getFigures().stream()
              .filter(figure -> !isLater(figure.getName(), figure.getSubject(), publishedVersion))
              .toList());
      replayed.setLevels(null);
      replayed.setPairs(null);
    }
  }

  static void remove(Alert replayed, int publishedVersion) {
    if (publishedVersion < 2) {
      replayed.setFromHistory(null);
    }
  }
}
