package dev.skymargin.engine.corridor;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.input.FieldRule;
import dev.skymargin.engine.input.Fields;
import dev.skymargin.engine.input.FileReview;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Oddity;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** The records that a corridor takes. */
final class CorridorInputs {
  /** The callsign of a nil return: someone looked, and had nothing to report. */
  private static final String NIL = "NIL";

  static final Input POSITION_REPORTS = new PositionReports();
  static final Input DEVIATIONS =
      new Deviations(
          InputTopic.DEVIATIONS, Map.of("deviation_nm", FieldRule.between(-1000, 1000, "")));
  static final Input HEIGHT_DEVIATIONS = new HeightDeviations();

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

  private static class Deviations extends Input {
    Deviations(InputTopic topic, Map<String, FieldRule> rules) {
      super(topic, List.of("route"), rules);
    }

    @Override
    public Long amountIn(Fields row) {
      return NIL.equals(row.code("callsign")) ? 0L : 1L;
    }

    @Override
    public boolean isDecisive() {
      return true;
    }

    @Override
    public FileReview review(AircraftTypes types) {
      return rejectedRows ->
          rejectedRows == 0
              ? List.of()
              : List.of(
                  new Oddity.Note(
                      Oddity.Harmless.IN_THE_BOUND,
                      Decimals.counted(rejectedRows, "deviation")
                          + " could not be used, and went into the bounds as gross"));
    }
  }

  private static final class HeightDeviations extends Deviations {
    HeightDeviations() {
      super(
          InputTopic.HEIGHT_DEVIATIONS,
          Map.of(
              "seconds",
              FieldRule.between(0, 86_400, ""),
              "levels_crossed",
              FieldRule.between(0, 100, "")));
    }

    @Override
    protected @Nullable String contradiction(SpecificRecord record) {
      HeightDeviation bust = (HeightDeviation) record;
      return bust.getCallsign().equals(NIL)
              && (requireNonNullElse(bust.getSeconds(), 0.0) > 0
                  || requireNonNullElse(bust.getLevelsCrossed(), 0) > 0)
          ? "NIL is a nil return, which has no seconds and no levels; give a flight that is not"
              + " known another callsign"
          : null;
    }
  }
}
