package dev.skymargin.engine.monitor;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The parts of an assessment that decide whether it is kept, for some of its windows. */
final class Outline {
  private Outline() {}

  /** Adds all that may not change unrecorded. */
  static Packer pack(Assessment assessment, Predicate<String> windows, Packer out) {
    for (Figure figure : assessment.getFigures()) {
      if (figure.getStatus() != null && windows.test(figure.getWindow())) {
        out.text(figure.getName())
            .text(figure.getSubject())
            .text(figure.getWindow())
            .text(figure.getStatus().name())
            .flag(figure.getValue() != null);
      }
    }
    for (Doubt doubt : requireNonNullElse(assessment.getDoubts(), List.<Doubt>of())) {
      if (windows.test(doubt.getWindow())) {
        out.text(doubt.getKind())
            .text(doubt.getKey() != null ? doubt.getKey() : doubt.getSubject())
            .text(doubt.getWindow());
      }
    }
    return out;
  }

  /** The figures with a limit and a value. */
  static List<Figure> judged(Assessment assessment, Predicate<String> windows) {
    List<Figure> judged = new ArrayList<>();
    for (Figure figure : assessment.getFigures()) {
      if (figure.getLimit() != null
          && figure.getValue() != null
          && windows.test(figure.getWindow())) {
        judged.add(figure);
      }
    }
    return judged;
  }

  static double value(Figure judged) {
    return requireNonNull(judged.getValue());
  }

  static boolean isAbove(double value, double other, double share) {
    return value - other > share * Math.abs(other);
  }
}
