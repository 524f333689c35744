package dev.skymargin.engine.airport.figures;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.LazyTable;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.models.airport.CrashFrequencies;
import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.airport.RunwayRisk;
import dev.skymargin.models.airport.SafetyZones;
import dev.skymargin.models.geo.GeoPoint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The zones of each runway. They are costly, so they are stored, and stand until a flow has moved
 * by 0.5%.
 */
final class ZoneFigures {
  private static final double TOLERANCE = 0.005;

  private record Computed(List<Double> inputs, List<SafetyZones.Zone> zones) {}

  /** Windows that have not filled yet all hold the same traffic. */
  private final Map<Runway, Computed> lastComputed = new HashMap<>();

  private final Airport airport;
  private final LazyTable table;

  /** Differs whenever the same flows would give other zones. */
  private final String geometry;

  ZoneFigures(Airport airport, Rules rules, Table table) {
    this.airport = airport;
    this.table = new LazyTable(table);
    Packer settings = Packer.of(rules.number());
    airport.zoneLevels().forEach(settings::real);
    airport
        .runways()
        .forEach(
            runway ->
                settings
                    .real(runway.lengthM())
                    .real(runway.first().displacedM())
                    .real(runway.second().displacedM()));
    geometry = Digests.shortHex(settings);
  }

  static String subject(String end, double level) {
    return end + "@" + Decimals.scientific(level);
  }

  /** {@code crashes} is null when the risk is unknown. */
  void write(Timing.Window window, Sheet sheet, @Nullable Crashes crashes, Findings findings) {
    if (!findings.needsAnyOf("zone-length", "zone-half-width")) {
      return;
    }
    for (int i = 0; i < airport.runways().size(); i++) {
      Packer key = Packer.of(window.lengthMs()).whole(i);
      Runway runway = airport.runways().get(i);
      List<Double> inputs = crashes == null ? List.of() : inputs(crashes, runway);
      if (crashes != null) {
        renew(key, crashes, runway, inputs, findings.mustBeExact());
      }
      if (!findings.needsValueOf(List.of("zone-length", "zone-half-width"))) {
        continue;
      }
      Iterator<SafetyZones.Zone> zones =
          crashes == null ? null : stored(key, inputs.size()).iterator();
      for (Runway.End end : runway.ends()) {
        for (double level : airport.zoneLevels()) {
          String subject = subject(end.name(), level);
          SafetyZones.Zone zone = zones == null ? null : zones.next();
          sheet.put("zone-length", subject, zone == null ? null : zone.lengthM());
          sheet.result(
              "zone-half-width",
              subject,
              zone == null ? null : zone.halfWidthM(),
              Map.of(),
              zone != null && zone.halfWidthM() == null
                  ? "the risk reaches as far sideways as outward, so no triangle fits"
                  : null);
        }
      }
    }
  }

  private static List<Double> inputs(Crashes crashes, Runway runway) {
    if (crashes.ownAreas()) {
      return crashes.inputs(crashes.sourcesOn(runway));
    }
    CrashFrequencies.OfEnd first = crashes.frequencies().of(runway.first());
    CrashFrequencies.OfEnd second = crashes.frequencies().of(runway.second());
    return List.of(
        first.takeoff(),
        first.landing(),
        first.light(),
        second.takeoff(),
        second.landing(),
        second.light(),
        crashes.destroyedAreaM2());
  }

  private void renew(
      Packer key, Crashes crashes, Runway runway, List<Double> inputs, boolean exact) {
    String settings = crashes.ownAreas() ? geometry + " own areas" : geometry;
    Unpacker stored = table.start(key);
    if (stored == null
        || !stored.text().equals(settings)
        || !stillStands(stored, inputs, exact ? 0 : TOLERANCE)) {
      Packer start = Packer.of(settings);
      inputs.forEach(start::real);
      table.putLazily(
          key,
          start,
          rest ->
              zonesOf(crashes, runway, inputs)
                  .forEach(zone -> rest.real(zone.lengthM()).optionalReal(zone.halfWidthM())));
    }
  }

  /** By end, then by level. */
  private List<SafetyZones.Zone> stored(Packer key, int inputs) {
    Unpacker stored = table.whole(key);
    stored.text();
    for (int input = 0; input < inputs; input++) {
      stored.real();
    }
    List<SafetyZones.Zone> zones = new ArrayList<>();
    while (stored.hasMore()) {
      zones.add(new SafetyZones.Zone(stored.real(), stored.optionalReal()));
    }
    return zones;
  }

  private List<SafetyZones.Zone> zonesOf(Crashes crashes, Runway runway, List<Double> inputs) {
    return lastComputed.compute(
            runway,
            (same, last) ->
                last != null && last.inputs.equals(inputs)
                    ? last
                    : new Computed(inputs, compute(crashes, runway)))
        .zones;
  }

  private List<SafetyZones.Zone> compute(Crashes crashes, Runway runway) {
    ToDoubleFunction<GeoPoint.Offset> risk =
        crashes.ownAreas()
            ? crashes.straightOn(runway)
            : RunwayRisk.of(runway, crashes.frequencies(), crashes.destroyedAreaM2())::at;
    List<SafetyZones.Zone> zones = new ArrayList<>();
    for (Runway.End end : runway.ends()) {
      SafetyZones offEnd = new SafetyZones(runway, risk, end);
      airport.zoneLevels().forEach(level -> zones.add(offEnd.at(level)));
    }
    return zones;
  }

  private static boolean stillStands(Unpacker stored, List<Double> inputs, double tolerance) {
    return inputs.stream()
        .allMatch(
            input -> {
              double then = stored.real();
              return StrictMath.abs(input - then) <= tolerance * then;
            });
  }
}
