package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiskSpaceTest {
  @ParameterizedTest
  @CsvSource({
    "2100, 20000, false",
    "1900, 20000, true",
    "10300, 4000000, false",
    "10200, 4000000, true",
    "100, 500, true",
    "0, 0, false"
  })
  void itWarnsUnderATenthOr10GbAndAlwaysBeforeAStartWouldFail(
      long freeMb, long totalMb, boolean warns) {
    assertThat(new DiskSpace(freeMb << 20, totalMb << 20).warning() != null).isEqualTo(warns);
  }
}
