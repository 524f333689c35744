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
import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.airport.RunwayRisk;
import dev.skymargin.models.airport.SafetyZones;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The zones of each runway. They are costly, so they are stored, and stand until a flow has moved
 * by 0.5%.
 */
final class ZoneFigures {
  private static final double TOLERANCE = 0.005;
  private static final int INPUTS = 7;

  private record Computed(RunwayRisk risk, List<SafetyZones.Zone> zones) {}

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

  /** {@code risks} has one item for each runway, or is null when the risk is unknown. */
  void write(
      Timing.Window window, Sheet sheet, @Nullable List<RunwayRisk> risks, Findings findings) {
    if (!findings.needsAnyOf("zone-length", "zone-half-width")) {
      return;
    }
    for (int i = 0; i < airport.runways().size(); i++) {
      Packer key = Packer.of(window.lengthMs()).whole(i);
      if (risks != null) {
        renew(key, risks.get(i), findings.mustBeExact());
      }
      if (!findings.needsValueOf(List.of("zone-length", "zone-half-width"))) {
        continue;
      }
      Iterator<SafetyZones.Zone> zones = risks == null ? null : stored(key).iterator();
      for (Runway.End end : airport.runways().get(i).ends()) {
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

  private void renew(Packer key, RunwayRisk risk, boolean exact) {
    double[] inputs = {
      risk.first().takeoff(),
      risk.first().landing(),
      risk.first().light(),
      risk.second().takeoff(),
      risk.second().landing(),
      risk.second().light(),
      risk.destroyedAreaM2()
    };
    Unpacker stored = table.start(key);
    if (stored == null || !stillStands(stored, inputs, exact ? 0 : TOLERANCE)) {
      Packer start = Packer.of(geometry);
      Arrays.stream(inputs).forEach(start::real);
      table.putLazily(
          key,
          start,
          rest ->
              zonesOf(risk)
                  .forEach(zone -> rest.real(zone.lengthM()).optionalReal(zone.halfWidthM())));
    }
  }

  /** By end, then by level. */
  private List<SafetyZones.Zone> stored(Packer key) {
    Unpacker stored = table.whole(key);
    stored.text();
    for (int input = 0; input < INPUTS; input++) {
      stored.real();
    }
    List<SafetyZones.Zone> zones = new ArrayList<>();
    while (stored.hasMore()) {
      zones.add(new SafetyZones.Zone(stored.real(), stored.optionalReal()));
    }
    return zones;
  }

  private List<SafetyZones.Zone> zonesOf(RunwayRisk risk) {
    return lastComputed.compute(
            risk.runway(),
            (runway, last) -> last != null && last.risk.equals(risk) ? last : compute(risk))
        .zones;
  }

  private Computed compute(RunwayRisk risk) {
    List<SafetyZones.Zone> zones = new ArrayList<>();
    for (Runway.End end : risk.runway().ends()) {
      SafetyZones offEnd = new SafetyZones(risk, end);
      airport.zoneLevels().forEach(level -> zones.add(offEnd.at(level)));
    }
    return new Computed(risk, zones);
  }

  private boolean stillStands(Unpacker stored, double[] inputs, double tolerance) {
    boolean stands = stored.text().equals(geometry);
    for (int i = 0; stands && i < inputs.length; i++) {
      double then = stored.real();
      stands = StrictMath.abs(inputs[i] - then) <= tolerance * then;
    }
    return stands;
  }
}
