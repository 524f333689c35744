package dev.skymargin.models.airfields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.models.geo.Units;
import java.util.List;
import org.junit.jupiter.api.Test;

class AirfieldsTest {
  @Test
  void anAirportIsFoundByAnyOfItsCodesInAnyCase() {
    assertThat(List.of("EGKK", " egkk ", "LGW"))
        .allSatisfy(
            code ->
                assertThat(Airfields.withCode(code).map(Airfield::title))
                    .contains("London Gatwick Airport (EGKK)"));
    assertThat(Airfields.withCode("F70").map(Airfield::name)).contains("French Valley Airport");
    assertThat(Airfields.withCode("EGK")).isEmpty();
    assertThat(Airfields.withCode(" ")).isEmpty();
  }

  @Test
  void aRunwayHasItsEndsWithTheirThresholds() {
    Airfield.Runway main = Airfields.withCode("EGKK").orElseThrow().runways().get(1);

    assertThat(List.of(main.low().name(), main.high().name())).containsExactly("08R", "26L");
    // Gatwick's main runway is 3,316 m long.
    assertThat(main.low().place().distanceM(main.high().place()))
        .isCloseTo(3316, withinPercentage(1));
    assertThat(main.lengthFt() * Units.METRES_PER_FOOT).isCloseTo(3316, withinPercentage(1));
    assertThat(main.low().displacedFt()).isEqualTo(1288);
    assertThat(main.high().elevationFt()).isEqualTo(196);
    assertThat(main.closed()).isFalse();
  }

  @Test
  void aSearchTakesPartsOfWordsWithoutTheirAccentsAndGivesTheLargestFirst() {
    assertThat(Airfields.search("gatw lond", 1)).extracting(Airfield::code).containsExactly("EGKK");
    assertThat(Airfields.search("Zürich", 1)).extracting(Airfield::code).containsExactly("LSZH");
    assertThat(Airfields.search("sao paulo guarulhos", 1))
        .extracting(Airfield::code)
        .containsExactly("SBGR");
    assertThat(Airfields.search("sin", 3)).first().extracting(Airfield::code).isEqualTo("WSSS");
    assertThat(Airfields.search("-", 3)).isEmpty();
  }

  @Test
  void aBoxHoldsTheAirfieldsInsideItAndNoOthers() {
    assertThat(Airfields.between(51.1, 51.5, (lat, lon) -> lon > -0.5 && lon < -0.1))
        .extracting(Airfield::code)
        .contains("EGKK", "EGLL")
        .doesNotContain("EGLC", "EGGW", "EGKA");
  }

  @Test
  void everyRowCanBeReadAndTheTableNamesItsSource() {
    List<Airfield> all = Airfields.between(-90, 90, (lat, lon) -> true);

    assertThat(all.size()).isGreaterThan(70_000);
    assertThat(all.stream().map(Airfield::ident).distinct().count()).isEqualTo(all.size());
    assertThat(all.stream().map(each -> each.place().lat() + 0.0).toList()).isSorted();
    assertThat(Airfields.credit()).matches("OurAirports.*public domain.*\\d{4}-\\d\\d-\\d\\d");
  }
}
