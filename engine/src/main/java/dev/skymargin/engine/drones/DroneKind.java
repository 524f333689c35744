package dev.skymargin.engine.drones;

import dev.skymargin.engine.drones.pages.DronePages;
import dev.skymargin.engine.drones.site.DroneRegion;
import dev.skymargin.engine.drones.site.DroneRegionReader;
import dev.skymargin.engine.drones.tracks.LowLevelLookout;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.kind.Pages;
import dev.skymargin.engine.kind.Scope;
import dev.skymargin.engine.kind.SiteKind;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.engine.tracker.Lookout;
import java.util.List;

/** A drone region as a kind of site: the risk to other aircraft, and to people below. */
public final class DroneKind implements SiteKind {
  @Override
  public String name() {
    return "drone-region";
  }

  @Override
  public List<String> keys() {
    return DroneRegion.KEYS;
  }

  @Override
  public Scope read(Setting site, SiteSource source, Oddities oddities) {
    return new DroneScope(DroneRegionReader.read(site, source, oddities));
  }

  @Override
  public List<Input> inputs() {
    return List.of(DroneInputs.REGISTRATIONS, DroneInputs.COUNTS, DroneInputs.PRESENCES);
  }

  @Override
  public boolean windowed() {
    return false;
  }

  @Override
  public List<String> impliedFields() {
    return List.of("region");
  }

  @Override
  public Lookout readLookout(Unpacker packed) {
    return LowLevelLookout.unpack(packed);
  }

  @Override
  public Pages pages() {
    return new DronePages();
  }
}
