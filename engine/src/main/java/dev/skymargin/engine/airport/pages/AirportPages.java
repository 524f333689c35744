package dev.skymargin.engine.airport.pages;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.kind.Pages;
import dev.skymargin.schemas.Assessment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An airport's site file is written from its runways, and its report has an F–N curve. */
public final class AirportPages implements Pages {
  @Override
  public NewSite newSite(
      String kind, @Nullable String code, List<Place> points, @Nullable Reference runways) {
    if (code == null) {
      throw new IllegalArgumentException("an airport needs its CODE, such as EGKK");
    }
    String template = requireNonNull(file("site.yaml"));
    return runways == null
        ? AirportTemplate.write(template, code, points)
        : AirportTemplate.write(template, code, points, runways);
  }

  @Override
  public Object report(Assessment site) {
    return site.getAlertOn().isEmpty() ? List.of() : new AirportReport(site);
  }

  @Override
  public String trafficNoun() {
    return "movement";
  }
}
