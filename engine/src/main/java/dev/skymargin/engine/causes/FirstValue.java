package dev.skymargin.engine.causes;

import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.Contributor;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Explains a figure that has no earlier value: as a rise from nothing, by its largest parts. */
final class FirstValue {
  private static final int MOST_PARTS = 3;

  /** A smaller share would be printed as 0%. */
  private static final double LEAST_SHARE = 0.005;

  private FirstValue() {}

  static Explanation explain(Figure figure, Instant time) {
    double value = requireNonNull(figure.getValue());
    List<Explanation.Cause> causes = new ArrayList<>();
    double rest = value;
    for (Contributor part : figure.getContributors()) {
      if (causes.size() < MOST_PARTS && part.getShare() >= LEAST_SHARE && value != 0) {
        causes.add(new Explanation.Cause("part", part.getName(), part.getShare() * value, null));
        rest -= part.getShare() * value;
      }
    }
    if (StrictMath.abs(rest) > 1e-9 * StrictMath.abs(value)) {
      causes.add(
          new Explanation.Cause(
              "rest", causes.isEmpty() ? "the traffic so far" : "all else", rest, null));
    }
    String parts =
        causes.stream()
            .filter(cause -> cause.amount() / value >= LEAST_SHARE)
            .map(
                cause -> StrictMath.round(100 * cause.amount() / value) + "% from " + cause.label())
            .collect(Collectors.joining(", "));
    return new Explanation(
        figure.getName(),
        figure.getSubject(),
        figure.getWindow(),
        figure.getUnit(),
        figure.getLimit(),
        time,
        time,
        0,
        value,
        "There is no earlier value to compare with. "
            + (parts.isEmpty() ? "It is 0." : "It comes " + parts + "."),
        causes,
        figure.getStatus() == Status.UNKNOWN
            ? List.of("the figure is in doubt: " + figure.getReason())
            : List.of());
  }
}
