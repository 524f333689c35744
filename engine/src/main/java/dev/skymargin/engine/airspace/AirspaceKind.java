package dev.skymargin.engine.airspace;

import dev.skymargin.engine.airspace.pages.AirspacePages;
import dev.skymargin.engine.airspace.site.Airspace;
import dev.skymargin.engine.airspace.site.Survey;
import dev.skymargin.engine.airspace.tracks.AirspaceLookout;
import dev.skymargin.engine.deviations.DeviationInputs;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.kind.EventTopic;
import dev.skymargin.engine.kind.Pages;
import dev.skymargin.engine.kind.Scope;
import dev.skymargin.engine.kind.SiteKind;
import dev.skymargin.engine.ledger.ExpectedCounts;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.schemas.EncounterReview;
import dev.skymargin.schemas.FlightTime;
import dev.skymargin.schemas.TrackedEncounter;
import java.util.List;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;

/**
 * An airspace as a kind of site: any volume, with losses of separation and the risk of collision
 * from every pair in it.
 */
public final class AirspaceKind implements SiteKind {
  /** A record that no producer sends: the stage or a reviewer writes it into the journal. */
  private static final class Journalled extends Input {
    private final boolean traffic;

    Journalled(Supplier<? extends SpecificRecord> blank, boolean traffic) {
      super(blank, List.of("airspace"));
      this.traffic = traffic;
    }

    @Override
    public boolean isTraffic() {
      return traffic;
    }
  }

  private static final List<Input> INPUTS =
      List.of(
          new Journalled(FlightTime::new, true),
          new Journalled(TrackedEncounter::new, true),
          new Journalled(EncounterReview::new, false),
          DeviationInputs.HEIGHT,
          ExpectedCounts.INPUT);

  @Override
  public String name() {
    return "airspace";
  }

  @Override
  public List<String> keys() {
    return Airspace.KEYS;
  }

  @Override
  public Scope read(Setting site, SiteSource source, Oddities oddities) {
    return new AirspaceScope(Airspace.read(site, source, oddities));
  }

  @Override
  public List<Input> inputs() {
    return INPUTS;
  }

  @Override
  public List<EventTopic> eventTopics() {
    return List.of(Airspace.ENCOUNTERS, Airspace.LOSSES);
  }

  @Override
  public Lookout readLookout(Unpacker packed) {
    return new AirspaceLookout(Survey.unpack(packed));
  }

  @Override
  public Pages pages() {
    return new AirspacePages();
  }
}
