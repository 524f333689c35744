package dev.skymargin.app.cases;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The worked cases, as {@code ../shared/check} runs them. */
class CasesTest {
  @ParameterizedTest
  @MethodSource("dev.skymargin.app.cases.WorkedCase#all")
  @Timeout(600)
  void assessGivesTheExpectedFigures(WorkedCase worked) throws IOException {
    assertThat(worked.faultsOf("assess", List.of())).as("%s", worked).isEmpty();
  }
}
