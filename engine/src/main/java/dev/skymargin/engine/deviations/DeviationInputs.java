package dev.skymargin.engine.deviations;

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

/** The reports of flights that left their route or their level. */
public final class DeviationInputs {
  public static final Input LATERAL =
      new Deviations(
          InputTopic.DEVIATIONS, Map.of("deviation_nm", FieldRule.between(-1000, 1000, "")));
  public static final Input HEIGHT = new Heights();

  private DeviationInputs() {}

  private static class Deviations extends Input {
    Deviations(InputTopic topic, Map<String, FieldRule> rules) {
      super(topic, List.of("route"), rules);
    }

    @Override
    public Long amountIn(Fields row) {
      return DeviationTotals.NIL.equals(row.code("callsign")) ? 0L : 1L;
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

  private static final class Heights extends Deviations {
    Heights() {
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
      return bust.getCallsign().equals(DeviationTotals.NIL)
              && (requireNonNullElse(bust.getSeconds(), 0.0) > 0
                  || requireNonNullElse(bust.getLevelsCrossed(), 0) > 0)
          ? "NIL is a nil return, which has no seconds and no levels; give a flight that is not"
              + " known another callsign"
          : null;
    }
  }
}
