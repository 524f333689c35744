package dev.skymargin.engine.corridor;

import dev.skymargin.engine.corridor.pages.CorridorPages;
import dev.skymargin.engine.corridor.site.Corridor;
import dev.skymargin.engine.corridor.site.CorridorReader;
import dev.skymargin.engine.corridor.tracks.GateLookout;
import dev.skymargin.engine.deviations.DeviationInputs;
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

/** A corridor as a kind of site: the risk of collision on parallel routes. */
public final class CorridorKind implements SiteKind {
  @Override
  public String name() {
    return "corridor";
  }

  @Override
  public List<String> keys() {
    return Corridor.KEYS;
  }

  @Override
  public Scope read(Setting site, SiteSource source, Oddities oddities) {
    return new CorridorScope(CorridorReader.read(site, source, oddities));
  }

  @Override
  public List<Input> inputs() {
    return List.of(
        CorridorInputs.POSITION_REPORTS,
        DeviationInputs.LATERAL,
        DeviationInputs.HEIGHT,
        ExpectedCounts.INPUT);
  }

  @Override
  public Lookout readLookout(Unpacker packed) {
    return GateLookout.unpack(packed);
  }

  @Override
  public Pages pages() {
    return new CorridorPages();
  }
}
