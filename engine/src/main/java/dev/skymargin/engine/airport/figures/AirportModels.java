package dev.skymargin.engine.airport.figures;

import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.kind.Layer;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.models.airport.CrashRates;
import dev.skymargin.models.airport.PointRisks;
import dev.skymargin.models.consequences.LocalRisk;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An airport with the models that its site turns on. They are costly to make, and safe to share.
 */
public record AirportModels(
    Airport airport,
    @Nullable Excursions excursions,
    @Nullable Consequences consequences,
    PointRisks pointRisks) {
  private static final double USUAL_LIMIT_PER_YEAR = 1e-5;

  public static AirportModels of(Airport airport) {
    Airport.Safeguards safeguards = airport.excursions();
    LocalRisk localRisk = airport.consequences();
    return new AirportModels(
        airport,
        safeguards == null ? null : new Excursions(safeguards, airport.airways()),
        localRisk == null ? null : new Consequences(localRisk, airport.airways()),
        new PointRisks(
            airport.points().stream()
                .map(point -> airport.airways().plane().spot(point.position()))
                .toList()));
  }

  /** The same with each crash destroying its own area. */
  AirportModels withOwnAreas() {
    return new AirportModels(airport.withOwnAreas(), excursions, consequences, pointRisks);
  }

  AirportModels withCrashRates(CrashRates rates) {
    return new AirportModels(airport.withCrashRates(rates), excursions, consequences, pointRisks);
  }

  public FigureCatalog catalog() {
    boolean hasPeople = airport.neighbours() != null;
    FigureCatalog catalog =
        AirportFigures.catalog(airport.ends(), airport.points(), airport.zoneLevels());
    PeopleFigures.addTo(catalog, airport);
    limitPoints(catalog, "individual-risk");
    if (excursions != null) {
      Excursions.addTo(catalog, airport.ends(), hasPeople);
    }
    if (consequences != null) {
      consequences.addTo(catalog, airport.points().stream().map(Airport.Point::name).toList());
      limitPoints(catalog, Consequences.LOCAL_RISK);
    }
    return catalog;
  }

  public List<Layer.About> layers() {
    return Stream.of(
            AirportLayer.INDIVIDUAL,
            excursions == null ? null : Excursions.LAYER,
            consequences == null ? null : Consequences.LAYER)
        .filter(Objects::nonNull)
        .toList();
  }

  public Layer layer(Layer.About about, Snapshot snapshot) {
    return new AirportLayer(this, snapshot, about, Crashes.of(airport, snapshot));
  }

  private void limitPoints(FigureCatalog catalog, String risk) {
    catalog.limitByDefault(risk, USUAL_LIMIT_PER_YEAR);
    for (Airport.Point point : airport.points()) {
      Double limit = point.landUseLimit();
      if (limit != null) {
        catalog.limitByDefault(FigureValues.key(risk, point.name()), limit);
      }
    }
  }
}
