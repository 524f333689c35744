package dev.skymargin.engine.airport;

import dev.skymargin.engine.airport.pages.AirportPages;
import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.airport.site.AirportReader;
import dev.skymargin.engine.airport.tracks.RunwayLookout;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.kind.Pages;
import dev.skymargin.engine.kind.Scope;
import dev.skymargin.engine.kind.SiteKind;
import dev.skymargin.engine.ledger.ExpectedCounts;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Lookout;
import java.util.List;

/** An airport as a kind of site: the risk to those who live and work around its runways. */
public final class AirportKind implements SiteKind {
  @Override
  public String name() {
    return "airport";
  }

  @Override
  public List<String> keys() {
    return Airport.KEYS;
  }

  @Override
  public Scope read(Setting site, SiteSource source, Oddities oddities) {
    return new AirportScope(AirportReader.read(site, source, oddities));
  }

  @Override
  public List<Input> inputs() {
    return List.of(AirportInputs.MOVEMENTS, AirportInputs.COUNTS, ExpectedCounts.INPUT);
  }

  @Override
  public List<String> impliedFields() {
    return List.of("airport");
  }

  @Override
  public Lookout readLookout(Unpacker packed) {
    return RunwayLookout.unpack(packed);
  }

  @Override
  public Pages pages() {
    return new AirportPages();
  }
}
