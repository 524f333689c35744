package dev.skymargin.engine.tracker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.advice.Adviser;
import dev.skymargin.engine.causes.Causes;
import dev.skymargin.engine.causes.Explanation;
import dev.skymargin.engine.kind.Layer;
import dev.skymargin.engine.kind.Levers;
import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.monitor.Projection;
import dev.skymargin.engine.monitor.Scenario;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.MissionProfile;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A mission's profile, quiet hours, map, projection and causes. */
class MissionViewsTest extends MissionRig {

  @Test
  void theProfileShowsWhereAndWhenAndAdviceNamesTheQuietHours() {
    Site site = site(EXACT + "warmUp: 2d\n", "");
    Sky sky = counted(new Sky(site));
    for (int hour = 0; hour <= 72; hour++) {
      sky.see(
          hour % 24 >= 6 && hour % 24 < 22
              ? crossing(hour * HOUR_S, 800, 200)
              : overhead(hour * HOUR_S));
    }

    Assessment present = sky.driver.tick();
    MissionProfile profile = present.getMissions().get(0).getProfile();
    Levers.QuietHours quiet = Adviser.advise(site, present).quietHours().get(0);

    assertThat(profile.getHours().get(12).getValue())
        .isCloseTo(rate(20.0 / HOUR_S, 6, 2), withinPercentage(1));
    assertThat(profile.getAlong().get(0)).isZero();
    // The last stretch is 250 m long, and the aircraft cross it.
    assertThat(profile.getAlong().get(profile.getAlong().size() - 1))
        .isCloseTo(
            rate(16 * 20.0 / DAY_S, 6, 2) * AIR_M2 / (250 * 1000 + Math.PI * 500 * 500),
            withinPercentage(4));
    assertThat(quiet.hours()).containsExactly(0, 1, 2, 3, 4, 5, 22, 23);
    assertThat(quiet.summary())
        .startsWith("Fly run from 22:00 to 06:00 UTC")
        .doesNotContain("receivers");
  }

  @Test
  void anHourInWhichNothingWasEverHeardIsAdvisedOnlyWithACaution() {
    Site site = site(EXACT + "warmUp: 1d\n", "");
    Sky sky = counted(new Sky(site));
    IntStream.range(0, 48)
        .filter(hour -> hour % 24 >= 4)
        .forEach(hour -> sky.see(crossing(hour * HOUR_S, 0, 200)));

    assertThat(Adviser.advise(site, sky.driver.tick()).quietHours().get(0).summary())
        .contains("check that the receivers run from 00:00 to 04:00 UTC");
  }

  @Test
  void theMapHasTheTimeInEachSquareAndTheAirfields() {
    Site site = site(EXACT + STRIP, "");
    Sky sky = new Sky(site).see(overhead(0), crossing(600, 0, 200), overhead(HOUR_S - 80));

    Layer layer =
        site.scope().layer(site.scope().layers().get(0), Snapshot.of(sky.driver.tick(), Site.NOW));

    // 5 s an hour in a square of 250 m.
    assertThat(layer.partsAt(new GeoPoint(45.005, 180)).get("fixed-wing"))
        .isCloseTo(2 / 0.0625, withinPercentage(2));
    assertThat(layer.partsAt(new GeoPoint(45.005, 179.9))).containsValue(0.0);
    assertThat(layer.partsAt(new GeoPoint(46, 180))).isEmpty();
    assertThat(layer.contours()).extracting(MapFeature::name).contains("10");
    assertThat(layer.ground())
        .extracting(MapFeature::role)
        .containsExactly("boundary", "vicinity", "airfield", "air", "mission");
  }

  @Test
  void aProjectionGrowsTheMeasuredTrafficAndACauseNamesItsCategory() {
    Site site = site(EXACT, "");
    Sky sky = counted(new Sky(site)).see(overhead(0), crossing(600, 0, 200), overhead(HOUR_S - 80));
    Assessment before = sky.driver.tick();
    Assessment after =
        sky.see(
                crossing(900, 0, 200)
                    .with(each -> each.setIcao24("b"))
                    .with(each -> each.setType("EC35")))
            .driver
            .tick();

    Assessment doubled =
        new Projection(site, before, true)
            .inYear(new Scenario(0, new TreeMap<>(Map.of(0, 1.0)), Set.of()), 0);
    Explanation why =
        Causes.between(
            new Causes.Moment(site, before),
            new Causes.Moment(site, after),
            "mid-air-rate/run",
            Site.NOW);

    assertThat(Driver.figure(doubled, "mid-air-rate/run", Site.NOW).getValue())
        .isCloseTo(rate(40.0 / HOUR_S, 6, 2), withinPercentage(1));
    assertThat(why.causes()).hasSize(1);
    assertThat(why.sentence()).contains("more rotorcraft");
  }
}
