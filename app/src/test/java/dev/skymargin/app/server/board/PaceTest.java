package dev.skymargin.app.server.board;

import static dev.skymargin.app.Assessments.START;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaceTest {
  @ParameterizedTest
  @CsvSource({"1, false", "3600, true"})
  void aLoadRacesAndAFeedThatIsHoursLateDoesNot(int timesTheClock, boolean racing) {
    Pace pace = new Pace();
    for (int second = 0; second <= 20; second++) {
      pace.see(Instant.EPOCH.plusSeconds((long) second * timesTheClock), START.plusSeconds(second));
    }

    assertThat(pace.isRacing(START.plusSeconds(21))).isEqualTo(racing);
    assertThat(pace.isRacing(START.plusSeconds(26))).isFalse();
  }
}
