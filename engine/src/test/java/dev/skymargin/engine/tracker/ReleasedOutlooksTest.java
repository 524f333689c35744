package dev.skymargin.engine.tracker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.engine.Driver;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.input.Origin;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Outlook;
import dev.skymargin.schemas.PositionReport;
import dev.skymargin.schemas.Presence;
import dev.skymargin.schemas.SiteListing;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * A site's listing stays as release 0.1 wrote it until the site is applied again. These are its
 * bytes.
 */
class ReleasedOutlooksTest {
  @Test
  void anAirportsIsTracked() {
    assertThat(
            found(
                Driver.AIRPORT,
                "BVhUU1QAAAAAAAAAAIAAAAAAAAABAzA5QEaAAAAAAABAKAAAAAAAAAAAAAAAAAAAAzI3QEaAAAAA"
                    + "AABAKA9cKPXCjwAAAAAAAAAA",
                Flight.landing("a1")))
        .singleElement()
        .isInstanceOfSatisfying(
            Movement.class, landing -> assertThat(landing.getRunway()).isEqualTo("09"));
  }

  @Test
  void aCorridorsIsTracked() {
    Flight flight =
        new Flight("a1", -9000, 0, 35_000)
            .to(9000, 0, 35_000, 120)
            .with(
                each -> {
                  each.setLatitude(0.5);
                  each.setLongitude(each.getLongitude() - 11);
                });
    assertThat(
            found(
                Driver.CORRIDOR,
                "gAAAAAAAAAICQQNBRwAAAAAAAAAAP/AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAABAAAAA"
                    + "AAAAAAJCA0JHP+AAAAAAAAA/8AAAAAAAAD/gAAAAAAAAAAAAAAAAAAA/4AAAAAAAAEAAAAAAAAAA"
                    + "QD3aSNWhA3WAAAAAAADqYA==",
                flight))
        .singleElement()
        .isInstanceOfSatisfying(
            PositionReport.class, passing -> assertThat(passing.getFix()).isEqualTo("BG"));
  }

  @Test
  void aRegionsIsTracked() {
    assertThat(
            found(
                Driver.DRONES,
                "A1hYgAAAAAAAAAGAAAAAAAAAAYAAAAAAAAAFQEZzMzMzMzNAJ5mZmZmZmkBGczMzMzMzQChmZmZm"
                    + "ZmZARozMzMzMzUAoZmZmZmZmQEaMzMzMzM1AJ5mZmZmZmkBGczMzMzMzQCeZmZmZmZpAaQAAAAAA"
                    + "AEB4mzZs2bNmgAAAAAANu6A=",
                new Flight("a1", 0, 0, 400).to(3000, 0, 400, 60)))
        .singleElement()
        .isInstanceOfSatisfying(
            Presence.class, spell -> assertThat(spell.getLowMs()).isEqualTo(60_000));
  }

  private static List<Object> found(String siteOfItsKind, String geometry, Flight flight) {
    SiteListing listing = Driver.site(siteOfItsKind).listing();
    listing.setOutlook(
        Outlook.newBuilder()
            .setSouth(-1)
            .setNorth(46)
            .setWest(0)
            .setEast(13)
            .setGeometry(ByteBuffer.wrap(Base64.getDecoder().decode(geometry)))
            .build());
    List<Object> found = new ArrayList<>();
    Tracker tracker =
        new Tracker((site, origin, tracked) -> found.add(tracked.getEvent()), Tracker.Memory.NONE);
    tracker.watchFor(new Lookouts(List.of(listing), Sites::lookout));
    flight.positions.forEach(position -> tracker.add(position, Origin.NONE));
    tracker.elapse(60_000);
    return found;
  }
}
