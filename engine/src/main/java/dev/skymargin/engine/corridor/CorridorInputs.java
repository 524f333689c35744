package dev.skymargin.engine.corridor;

import dev.skymargin.engine.input.FieldRule;
import dev.skymargin.engine.input.Input;
import dev.skymargin.schemas.InputTopic;
import java.util.List;
import java.util.Map;

/** The records that a corridor takes. */
final class CorridorInputs {
  static final Input POSITION_REPORTS = new PositionReports();

  private CorridorInputs() {}

  private static final class PositionReports extends Input {
    PositionReports() {
      super(
          InputTopic.POSITION_REPORTS,
          List.of("fix", "route"),
          Map.of(
              "level", FieldRule.between(0, 700, " (a flight level, such as 350)"),
              "speed", FieldRule.between(1, 2000, " kt").orZeroIfUnknown()));
    }

    @Override
    public boolean isWellFormed(String claim) {
      return claim.matches("fix:[A-Z]{5}");
    }
  }
}
