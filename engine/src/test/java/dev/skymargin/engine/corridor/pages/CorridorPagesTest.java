package dev.skymargin.engine.corridor.pages;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CorridorPagesTest {
  @ParameterizedTest
  @CsvSource({"60, 400", "90, 100", "120, 0", ", 0"})
  void theTimeLeftIsWhatTheBoundLeaves(Double bound, double seconds) {
    // Each second adds 0.1, so 400 s take the value from 60 to the limit of 100.
    Figure total =
        figure("total-vertical-risk", 60)
            .setLimit(100.0)
            .setBound(bound)
            .setStatus(Status.OK)
            .build();
    Assessment site = new Assessment();
    site.setFigures(List.of(figure("wrong-level-time-left", 400).build(), total));
    site.setMix(List.of());
    site.setDoubts(List.of());

    assertThat(CorridorPages.timeLeftSeconds(site, total)).isEqualTo(seconds);
  }

  private static Figure.Builder figure(String name, double value) {
    return Figure.newBuilder().setName(name).setWindow("365d").setValue(value);
  }
}
