package dev.skymargin.engine.airport.figures;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.kind.CostlyFigures;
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
 * by a tolerance.
 */
final class ZoneFigures {

  private record Computed(List<Double> inputs, boolean exact, List<SafetyZones.Zone> zones) {}

  /** Windows that have not filled yet all hold the same traffic. */
  private final Map<Runway, Computed> lastComputed = new HashMap<>();

  private final Airport airport;
  private final LazyTable table;
  private final Map<String, List<String>> subjectsByEnd = new HashMap<>();

  /** Differs whenever the same flows would give other zones. */
  private final String geometry;

  ZoneFigures(Airport airport, Rules rules, Table table) {
    this.airport = airport;
    this.table = new LazyTable(table);
    for (String end : airport.ends()) {
      subjectsByEnd.put(
          end, airport.zoneLevels().stream().map(level -> subject(end, level)).toList());
    }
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
  void write(
      Timing.Window window,
      Sheet sheet,
      @Nullable Crashes crashes,
      double unjudgedTolerance,
      Findings findings) {
    if (!findings.tracksAnyOf("zone-length", "zone-half-width")) {
      return;
    }
    for (int i = 0; i < airport.runways().size(); i++) {
      Packer key = Packer.of(window.lengthMs()).whole(i);
      Runway runway = airport.runways().get(i);
      List<Double> inputs = crashes == null ? List.of() : inputs(crashes, runway);
      boolean stored =
          crashes != null
              && renew(key, crashes, runway, inputs, unjudgedTolerance, sheet, findings);
      if (!findings.needsAnyOf("zone-length", "zone-half-width")) {
        continue;
      }
      Iterator<SafetyZones.Zone> zones =
          crashes == null
              ? null
              : (stored
                      ? stored(key, inputs.size())
                      : zonesOf(crashes, runway, inputs, findings.mustBeExact()))
                  .iterator();
      for (Runway.End end : runway.ends()) {
        for (String subject : requireNonNull(subjectsByEnd.get(end.name()))) {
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
      return crashes.inputsOn(runway);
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

  /** True if what is stored now stands for these crashes. */
  private boolean renew(
      Packer key,
      Crashes crashes,
      Runway runway,
      List<Double> inputs,
      double unjudgedTolerance,
      Sheet sheet,
      Findings findings) {
    boolean judged = findings.hasLimitOnAny("zone-length", "zone-half-width");
    String settings = crashes.ownAreas() ? geometry + " own areas" : geometry;
    boolean exact = findings.mustBeExact();
    String asked = crashes.ownAreas() && !exact ? settings + " on the grid" : settings;
    Unpacker stored = table.start(key);
    String held = stored == null ? "" : stored.text();
    if (stored != null
        && (held.equals(settings) || held.equals(asked))
        && stillStands(
            stored, inputs, judged ? CostlyFigures.tolerance(findings) : unjudgedTolerance)) {
      return true;
    }
    if (!findings.remembers(sheet, judged)) {
      return false;
    }
    Packer start = Packer.of(asked);
    inputs.forEach(start::real);
    table.putLazily(
        key,
        start,
        rest ->
            zonesOf(crashes, runway, inputs, exact)
                .forEach(zone -> rest.real(zone.lengthM()).optionalReal(zone.halfWidthM())));
    return true;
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

  private List<SafetyZones.Zone> zonesOf(
      Crashes crashes, Runway runway, List<Double> inputs, boolean exact) {
    return lastComputed.compute(
            runway,
            (same, last) ->
                last != null && last.inputs.equals(inputs) && last.exact == exact
                    ? last
                    : new Computed(inputs, exact, compute(crashes, runway, exact)))
        .zones;
  }

  private List<SafetyZones.Zone> compute(Crashes crashes, Runway runway, boolean exact) {
    ToDoubleFunction<GeoPoint.Offset> risk =
        crashes.ownAreas()
            ? crashes.straightOn(runway, exact)
            : RunwayRisk.of(runway, crashes.frequencies(), crashes.destroyedAreaM2())::at;
    List<SafetyZones.Zone> zones = new ArrayList<>();
    for (Runway.End end : runway.ends()) {
      SafetyZones offEnd = new SafetyZones(runway, risk, end);
      airport.zoneLevels().forEach(level -> zones.add(offEnd.at(level)));
    }
    return zones;
  }

  private static boolean stillStands(Unpacker stored, List<Double> inputs, double tolerance) {
    for (double input : inputs) {
      double then = stored.real();
      if (!(StrictMath.abs(input - then) <= tolerance * then)) {
        return false;
      }
    }
    return true;
  }
}
