package dev.skymargin.engine.site;

import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Packer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The types of aircraft by their address, from the table that a site names.
 *
 * @param digest differs whenever the table does, and is empty without one
 */
public record AddressTable(Map<String, String> types, String digest) {
  public static final String KEY = "addresses";

  public static AddressTable read(Setting site, SiteSource source) {
    Setting setting = site.get(KEY);
    if (!setting.isPresent()) {
      return new AddressTable(Map.of(), "");
    }
    Map<String, String> types = new HashMap<>();
    Map<String, String> shared = new HashMap<>();
    new SiteTable(setting, source.textNamedBy(setting), source)
        .columns(
            List.of(
                List.of("icao24", "hex", "address", "modes", "icao"),
                List.of("typecode", "icaotype", "icaotypecode", "aircrafttype", "type")),
            List.of())
        .forEach(
            (line, cells) -> {
              String type = cells.get(1).toUpperCase(Locale.ROOT);
              if (!type.isEmpty()) {
                types.put(
                    AircraftAddress.normal(cells.get(0)),
                    shared.computeIfAbsent(type, same -> same));
              }
            });
    if (types.keySet().stream().noneMatch(AircraftAddress::isIcao)) {
      throw setting.error(setting.text() + " has no row with an address like 4b18b8 and a type");
    }
    return new AddressTable(
        types, Digests.shortHex(new Packer().bytes(source.fileNamedBy(setting))));
  }

  /** The feed's own word wins. */
  public @Nullable String typeOf(@Nullable String icao24, @Nullable String fromFeed) {
    return fromFeed != null || icao24 == null ? fromFeed : types.get(icao24);
  }
}
