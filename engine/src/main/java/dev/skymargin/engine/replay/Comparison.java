package dev.skymargin.engine.replay;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.past.Reading;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How the same traffic comes out under two site files.
 *
 * @param figures those whose value, limit or status differs
 * @param alertsLost raised under the recorded site alone
 * @param alertsGained raised under the other alone
 */
public record Comparison(
    Reading recorded,
    Reading other,
    List<Change> figures,
    List<Alert> alertsLost,
    List<Alert> alertsGained) {
  /** One figure under each site. It is null under a site that does not have it. */
  public record Change(@Nullable Figure recorded, @Nullable Figure other) {
    public Figure either() {
      return requireNonNull(recorded != null ? recorded : other);
    }
  }

  public static Comparison of(Reading recorded, Reading other) {
    Map<List<String>, Figure> before = byKey(recorded.assessment());
    Map<List<String>, Figure> after = byKey(other.assessment());
    List<Change> changes =
        Stream.concat(before.keySet().stream(), after.keySet().stream())
            .distinct()
            .filter(key -> !verdict(before.get(key)).equals(verdict(after.get(key))))
            .map(key -> new Change(before.get(key), after.get(key)))
            .toList();
    return new Comparison(
        recorded,
        other,
        changes,
        without(recorded.alerts(), other.alerts()),
        without(other.alerts(), recorded.alerts()));
  }

  private static Map<List<String>, Figure> byKey(Assessment assessment) {
    Map<List<String>, Figure> figures = new LinkedHashMap<>();
    assessment
        .getFigures()
        .forEach(
            figure ->
                figures.put(
                    Arrays.asList(figure.getName(), figure.getSubject(), figure.getWindow()),
                    figure));
    return figures;
  }

  private static List<?> verdict(@Nullable Figure figure) {
    return figure == null
        ? List.of()
        : Arrays.asList(figure.getValue(), figure.getLimit(), figure.getStatus());
  }

  /** Two alerts are the same if they tell of the same change at the same time. */
  private static List<Alert> without(List<Alert> alerts, List<Alert> others) {
    Function<Alert, List<?>> key =
        alert ->
            Arrays.asList(
                alert.getAsOf(),
                alert.getCause(),
                alert.getName(),
                alert.getSubject(),
                alert.getWindow(),
                alert.getStatus());
    Map<List<?>, Integer> unpaired = new HashMap<>();
    others.forEach(alert -> unpaired.merge(key.apply(alert), 1, Integer::sum));
    List<Alert> alone = new ArrayList<>();
    for (Alert alert : alerts) {
      if (unpaired.merge(key.apply(alert), -1, Integer::sum) < 0) {
        alone.add(alert);
      }
    }
    return alone;
  }
}
