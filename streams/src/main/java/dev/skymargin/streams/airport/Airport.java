package dev.skymargin.streams.airport;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.Runway;
import dev.skymargin.models.airport.RunwayUse;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.streams.monitor.Claims;
import dev.skymargin.streams.monitor.Findings;
import dev.skymargin.streams.monitor.Growth;
import dev.skymargin.streams.monitor.Layer;
import dev.skymargin.streams.monitor.Scope;
import dev.skymargin.streams.monitor.SiteKind;
import dev.skymargin.streams.monitor.Snapshot;
import dev.skymargin.streams.monitor.Traffic;
import dev.skymargin.streams.site.AddressTable;
import dev.skymargin.streams.site.FigureCatalog;
import dev.skymargin.streams.site.RunwayNames;
import dev.skymargin.streams.site.Spelling;
import dev.skymargin.streams.site.Timing;
import dev.skymargin.streams.state.MemoryStore;
import dev.skymargin.streams.state.Table;
import dev.skymargin.streams.tracker.Lookout;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an airport site watches.
 *
 * @param codes the codes that its movements carry
 * @param zoneLevels the risks a year at which zones are drawn
 */
public record Airport(
    List<String> codes,
    List<Runway> runways,
    List<Point> points,
    List<Double> zoneLevels,
    CrashRates crashRates,
    RunwayUse runwayUse,
    AircraftTypes types,
    FigureCatalog figures,
    List<String> doubts,
    String derivation,
    @Nullable Double elevationFt,
    AddressTable addresses,
    Airways airways,
    @Nullable Neighbours neighbours,
    @Nullable Excursions excursions,
    @Nullable Consequences consequences)
    implements Scope {
  public static final SiteKind KIND =
      new SiteKind(
          "airport",
          List.of(
              "airport",
              "runways",
              "points",
              "zones",
              "crashRates",
              "runwayShares",
              "aircraft",
              "elevationFt",
              AddressTable.KEY,
              "routes",
              "population",
              "landUsePolicy",
              "excursions",
              "consequences"),
          true,
          AirportReader::read,
          RunwayLookout::unpack);

  /** A place to watch, with its offset from each runway in turn. */
  public record Point(String name, GeoPoint position, List<GeoPoint.Offset> offsets) {}

  @Override
  public List<String> claims() {
    return codes.stream().map(code -> Claims.of("airport", code)).toList();
  }

  @Override
  public Map<String, List<String>> accepts() {
    return Map.of("runway", endNames(runways).stream().map(RunwayNames::normal).toList());
  }

  @Override
  public Map<String, String> rowDefaults() {
    return Map.of("airport", codes.get(0));
  }

  @Override
  public Lookout lookout() {
    return new RunwayLookout(codes.get(0), requireNonNullElse(elevationFt, 0.0), runways);
  }

  @Override
  public @Nullable String trackingAdvice() {
    return elevationFt != null
        ? null
        : "the site has no elevationFt, so the tracker takes it to be at sea level, and misses"
            + " movements if it is higher";
  }

  @Override
  public String summary() {
    return Spelling.counted(runways.size(), "runway")
        + ", "
        + Spelling.counted(points.size(), "point");
  }

  @Override
  public Growth growth() {
    return new Growth(
        "annual-movements",
        "movements a year",
        Set.of(
            "movements",
            "annual-movements",
            "crash-frequency",
            "individual-risk",
            "expected-fatalities",
            "societal-risk",
            "undershoot-frequency",
            "overrun-frequency",
            "veer-off-frequency",
            "beyond-safety-area-frequency",
            "excursion-exposure",
            "release-frequency",
            "local-risk-by-cause",
            "local-risk"),
        Set.of("annual-movements", "crash-frequency"),
        AirportFigures.MODELLED_CLASSES);
  }

  @Override
  public void restate(Assessment present, ToDoubleFunction<String> factor, Findings findings) {
    AirportFigures restated = new AirportFigures(this, Table.in(new MemoryStore(), "restated"));
    findings
        .site()
        .timing()
        .windows()
        .forEach(
            window ->
                restated.restate(window, Snapshot.of(present, window.label()), factor, findings));
  }

  @Override
  public String counting() {
    return codes + derivation;
  }

  @Override
  public List<Layer.About> layers() {
    return Stream.of(
            AirportLayer.INDIVIDUAL,
            excursions == null ? null : Excursions.LAYER,
            consequences == null ? null : Consequences.LAYER)
        .filter(Objects::nonNull)
        .toList();
  }

  @Override
  public Layer layer(Layer.About about, Snapshot snapshot) {
    return new AirportLayer(this, snapshot, about, Crashes.of(this, snapshot));
  }

  @Override
  public Traffic open(Table table, Timing timing, long asOfMs) {
    return new AirportTraffic(this, table, timing, asOfMs);
  }

  static List<String> endNames(List<Runway> runways) {
    return runways.stream()
        .flatMap(runway -> runway.ends().stream())
        .map(Runway.End::name)
        .toList();
  }
}
