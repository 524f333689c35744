package dev.skymargin.engine.airport.pages;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An airport's part of a report: the zones and contours of one window, and the F–N curve. */
record AirportReport(Assessment site) {
  record Zone(@Nullable Long lengthM, @Nullable Long halfWidthM) {}

  record End(String name, List<Zone> zones) {}

  record Level(String name, @Nullable Double areaKm2, @Nullable Long people) {}

  String window() {
    return site.getAlertOn().get(0);
  }

  List<Level> levels() {
    Snapshot figures = Snapshot.of(site, window());
    return parts(1).stream()
        .map(
            level ->
                new Level(
                    level,
                    figures.value("contour-area", level),
                    whole(figures.value("people-exposed", level))))
        .toList();
  }

  List<End> ends() {
    Snapshot figures = Snapshot.of(site, window());
    return parts(0).stream()
        .map(
            end ->
                new End(
                    end,
                    parts(1).stream()
                        .map(level -> end + "@" + level)
                        .map(
                            zone ->
                                new Zone(
                                    whole(figures.value("zone-length", zone)),
                                    whole(figures.value("zone-half-width", zone))))
                        .toList()))
        .toList();
  }

  List<SocietalCurve> curves() {
    return SocietalCurve.of(site);
  }

  /** The ends, or the levels, in subjects such as 27@1e-5. */
  private List<String> parts(int place) {
    return site.getFigures().stream()
        .filter(
            figure -> figure.getName().equals("zone-length") && figure.getWindow().equals(window()))
        .map(Figure::getSubject)
        .map(subject -> requireNonNull(subject).split("@", 2)[place])
        .distinct()
        .toList();
  }

  private static @Nullable Long whole(@Nullable Double value) {
    return value == null ? null : Math.round(value);
  }
}
