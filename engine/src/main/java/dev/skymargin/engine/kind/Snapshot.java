package dev.skymargin.engine.kind;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.MixEntry;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One window of an assessment: all that a map or a projection starts from. */
public final class Snapshot {
  private final Map<String, Figure> figures = new HashMap<>();
  private final List<MixEntry> mix;

  private final @Nullable Assessment whole;

  public Snapshot(List<Figure> all, List<MixEntry> allMix, String window) {
    this(all, allMix, window, null);
  }

  private Snapshot(
      List<Figure> all, List<MixEntry> allMix, String window, @Nullable Assessment whole) {
    this.whole = whole;
    all.stream()
        .filter(figure -> figure.getWindow().equals(window))
        .forEach(
            figure -> figures.put(FigureValues.key(figure.getName(), figure.getSubject()), figure));
    mix = allMix.stream().filter(entry -> entry.getWindow().equals(window)).toList();
  }

  public static Snapshot of(Assessment assessment, String window) {
    return new Snapshot(assessment.getFigures(), assessment.getMix(), window, assessment);
  }

  /** The assessment that it is of. Null for one made of figures alone. */
  public @Nullable Assessment whole() {
    return whole;
  }

  public @Nullable Figure figure(String name, @Nullable String subject) {
    return figures.get(FigureValues.key(name, subject));
  }

  public @Nullable Double value(String name, @Nullable String subject) {
    Figure figure = figure(name, subject);
    return figure == null ? null : figure.getValue();
  }

  public boolean isPinned(String name, @Nullable String subject) {
    Figure figure = figure(name, subject);
    return figure != null && figure.getPinned();
  }

  /** Whether any subject of a figure has a limit. */
  public boolean isJudged(String name) {
    return figures.values().stream()
        .anyMatch(figure -> figure.getName().equals(name) && figure.getLimit() != null);
  }

  /** A count, which is 0 where there is none. */
  public double amount(String name, @Nullable String subject) {
    return requireNonNullElse(value(name, subject), 0.0);
  }

  public List<MixEntry> mix() {
    return mix;
  }

  public long coveredMs(Timing.Window window) {
    return StrictMath.round(amount("coverage", null) * (double) window.lengthMs());
  }
}
