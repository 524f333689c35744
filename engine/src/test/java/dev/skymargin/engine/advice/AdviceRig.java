package dev.skymargin.engine.advice;

import dev.skymargin.engine.Driver;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.serde.AvroBytes;
import org.junit.jupiter.api.BeforeAll;

/**
 * Each remedy is applied to the records or the site file, and a monitor that knows nothing of
 * advice judges it.
 */
abstract class AdviceRig {

  @BeforeAll
  static void trustTheSchemas() throws ClassNotFoundException {
    Class.forName(AvroBytes.class.getName());
  }

  static Advice advise(String yaml, Assessment present) {
    return Adviser.advise(Driver.site(yaml), present);
  }

  static double tightest(Assessment assessment) {
    return assessment.getFigures().stream()
        .filter(
            figure ->
                figure.getLimit() != null && assessment.getAlertOn().contains(figure.getWindow()))
        .mapToDouble(AdviceRig::share)
        .max()
        .orElseThrow();
  }

  static double share(Figure figure) {
    return figure.getValue() / figure.getLimit();
  }
}
