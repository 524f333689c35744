package dev.skymargin.engine.deviations;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Breakdown;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one window's large height deviations come to.
 *
 * @param reported whether the site has ever had such a record, be it a nil return
 */
public record LevelBusts(boolean reported, List<Cause> causes) {
  /** The reports of one category at one fix. Null stands for those that name none. */
  public record Cause(
      @Nullable String category, @Nullable String fix, double seconds, double levelsCrossed) {
    /**
     * As a contributor. Its first word keeps a sender's text from passing for the technical part.
     */
    String name() {
      return (category == null ? "no category" : "category " + category)
          + (fix == null ? "" : " at " + fix);
    }
  }

  /** Those of an assessment, where they are known by category alone. */
  public static LevelBusts in(Assessment present, String window) {
    return new LevelBusts(
        Snapshot.of(present, window).value(LevelBustFigures.TIME, null) != null,
        requireNonNullElse(present.getBreakdowns(), List.<Breakdown>of()).stream()
            .filter(breakdown -> breakdown.getWindow().equals(window))
            .flatMap(breakdown -> breakdown.getHeightDeviationsByCategory().stream())
            .map(
                group ->
                    new Cause(
                        group.getName(),
                        null,
                        group.getSeconds(),
                        (double) group.getLevelsCrossed()))
            .toList());
  }

  /** With one more report. */
  public LevelBusts plus(double seconds, double levelsCrossed) {
    List<Cause> more = new ArrayList<>(causes);
    more.add(new Cause(null, null, seconds, levelsCrossed));
    return new LevelBusts(true, more);
  }

  public LevelBusts times(double factor) {
    return new LevelBusts(
        reported,
        causes.stream()
            .map(
                cause ->
                    new Cause(
                        cause.category,
                        cause.fix,
                        factor * cause.seconds,
                        factor * cause.levelsCrossed))
            .toList());
  }

  double seconds() {
    return Sheet.total(causes.stream().map(Cause::seconds).toList());
  }

  double levelsCrossed() {
    return Sheet.total(causes.stream().map(Cause::levelsCrossed).toList());
  }
}
