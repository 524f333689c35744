package dev.skymargin.engine.airport.pages;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.kind.Pages;
import dev.skymargin.schemas.Assessment;
import org.jspecify.annotations.Nullable;

/** An airport's site file is written from its runways, and its report has an F–N curve. */
public final class AirportPages implements Pages {
  @Override
  public NewSite newSite(String kind, @Nullable String code, @Nullable Reference runways) {
    if (code == null || runways == null) {
      throw new IllegalArgumentException("an airport needs its CODE and --runways FILE");
    }
    return AirportTemplate.write(requireNonNull(file("site.yaml")), code, runways);
  }

  @Override
  public Object report(Assessment site) {
    return SocietalCurve.of(site);
  }

  @Override
  public String trafficNoun() {
    return "movement";
  }
}
