package dev.skymargin.app.server.http;

import static dev.skymargin.app.Assessments.START;
import static dev.skymargin.app.server.http.OddityRoutes.requireConfirmedByAnOperator;
import static dev.skymargin.app.server.http.OddityRoutes.requireInDoubt;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skymargin.app.Assessments;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.Doubt;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What may be confirmed and taken back. DoubtIT does both on a real monitor. */
class OddityRoutesTest {
  private final Assessment site = Assessments.of("a", START, 50);

  @Test
  void onlyADoubtThatStandsNowCanBeConfirmed() {
    Doubt doubt = DoubtKind.AGAINST_TYPE.doubt("1d", null, 0, 0, null, "too light");
    doubt.setKey("mass/A320");
    site.setDoubts(List.of(DoubtKind.FALL.doubt("1d", null, 0, 0, 9.0, "too few"), doubt));

    assertThatNoException().isThrownBy(() -> requireInDoubt(site, "mass/A320", START));
    assertThatThrownBy(() -> requireInDoubt(site, "mass/B738", START))
        .hasMessageContaining("no doubt with the key 'mass/B738'");
    assertThatThrownBy(() -> requireInDoubt(site, "mass/A320", START.plusSeconds(600)))
        .hasMessageContaining("out of date");
  }

  @Test
  void anOperatorTakesBackNothingThatTheSiteFileSays() {
    site.setConfirmations(
        List.of(
            new Confirmation("heading/09", "surveyed", false, null, null),
            new Confirmation("mass/A320", "weighed", false, "ana", true)));

    assertThatNoException().isThrownBy(() -> requireConfirmedByAnOperator(site, "mass/A320"));
    assertThatThrownBy(() -> requireConfirmedByAnOperator(site, "heading/09"))
        .hasMessageContaining("the site file confirms");
    assertThatThrownBy(() -> requireConfirmedByAnOperator(site, "mass/B738"))
        .hasMessageContaining("rest on no confirmation");
  }
}
