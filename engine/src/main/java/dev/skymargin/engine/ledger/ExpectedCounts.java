package dev.skymargin.engine.ledger;

import dev.skymargin.engine.input.FieldRule;
import dev.skymargin.engine.input.Fields;
import dev.skymargin.engine.input.Input;
import dev.skymargin.schemas.ConfirmedFall;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.InputTopic;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** What a second source counted at an airport, or on a route. */
public final class ExpectedCounts extends Input {
  public static final Input INPUT = new ExpectedCounts();

  private ExpectedCounts() {
    super(
        InputTopic.EXPECTED_COUNTS,
        List.of("airport", "route"),
        Map.of("expected", FieldRule.COUNT, "source", FieldRule.AS_GIVEN));
  }

  @Override
  protected @Nullable String contradiction(SpecificRecord record) {
    ExpectedCount count = (ExpectedCount) record;
    if ((count.getAirport() == null) == (count.getRoute() == null)) {
      return "an expected count is for all of an airport, or for one route of a corridor: give"
          + " either airport or route";
    }
    return count.getRoute() != null && count.getOperation() != null
        ? "a route has no operation"
        : null;
  }

  @Override
  public boolean isTraffic() {
    return false;
  }

  @Override
  public @Nullable ConfirmedFall asFall(SpecificRecord record) {
    ExpectedCount count = (ExpectedCount) record;
    return count.getOperation() != null
        ? null
        : new ConfirmedFall(
            count.getRoute(),
            count.getFrom(),
            count.getTo(),
            count.getExpected(),
            "",
            false,
            "",
            count.getTo());
  }

  /** It could have shown any loss. */
  @Override
  public @Nullable Long amountIn(Fields row) {
    return null;
  }

  @Override
  public boolean isWellFormed(String claim) {
    return claim.matches("airport:[A-Z]{3,4}");
  }
}
