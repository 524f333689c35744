package dev.skymargin.engine.airspace.pages;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.airspace.figures.AirspaceFigures;
import dev.skymargin.engine.corridor.site.Route;
import dev.skymargin.engine.input.Claims;
import dev.skymargin.engine.kind.Desk;
import dev.skymargin.engine.kind.EventTopic;
import dev.skymargin.engine.kind.MapFeature;
import dev.skymargin.engine.kind.Scope;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.schemas.Authorship;
import dev.skymargin.schemas.Encounter;
import dev.skymargin.schemas.EncounterKind;
import dev.skymargin.schemas.EncounterReview;
import dev.skymargin.schemas.EncounterStanding;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** The routes by which an investigator lists, opens and reviews an airspace's encounters. */
final class EncounterDesk implements Desk {
  private static final int USUAL_LIMIT = 1000;

  /** Losses by what they kept, and then passings by how close they came. */
  private static final Comparator<Encounter> WORST_FIRST =
      Comparator.comparing(
              Encounter::getKept, Comparator.nullsLast(Comparator.<Double>naturalOrder()))
          .thenComparingDouble(Encounter::getHorizontalNm)
          .thenComparing(Encounter::getTime)
          .thenComparing(Encounter::getId);

  /**
   * @param total those that match, before the limit
   * @param unlisted those of the kind asked for that the figures count, and that are too old or too
   *     many for this list
   */
  private record Listing(
      String site, String window, int total, long unlisted, List<Encounter> encounters) {}

  private final EncounterIndex index = new EncounterIndex();

  @Override
  public List<Route> routes() {
    return List.of(
        new Question(
            "encounters", List.of("window", "kind", "standing", "limit", "format"), this::list),
        new Question("encounters/{encounter}", List.of("format"), this::open),
        new Question("encounter-map", List.of("window"), this::map),
        new Decision(
            "encounters/{encounter}/set-aside",
            (request, by, now) -> review(request, true, by, now)),
        new Decision(
            "encounters/{encounter}/restore",
            (request, by, now) -> review(request, false, by, now)));
  }

  @Override
  public void see(String site, EventTopic.Event event) {
    index.see(site, event);
  }

  private Reply list(Request request) {
    Timing.Window window = window(request);
    String kind = request.oneOf("kind", List.of("all", "loss", "passing"));
    String standing = request.oneOf("standing", List.of("counted", "left-aside", "all"));
    String format = request.oneOf("format", List.of("json", "csv", "geojson"));
    List<Encounter> ofKind =
        inWindow(request, window)
            .filter(each -> kind.equals("all") || kind.equals("loss") == isLoss(each))
            .toList();
    List<Encounter> matching =
        ofKind.stream()
            .filter(each -> standing.equals("all") || standing.equals("counted") == counts(each))
            .sorted(WORST_FIRST)
            .toList();
    // A file has no room to say that it was cut short.
    int most = 2 * EncounterIndex.MOST;
    List<Encounter> shown =
        matching.stream()
            .limit(request.count("limit", format.equals("json") ? USUAL_LIMIT : most, most))
            .toList();
    Snapshot figures = Snapshot.of(request.assessment(), window.label());
    double counted =
        (kind.equals("passing") ? 0 : figures.amount(AirspaceFigures.LOSSES, null))
            + (kind.equals("loss") ? 0 : figures.amount(AirspaceFigures.PASSINGS, null));
    return switch (format) {
      case "csv" -> new Rows("encounters.csv", EncounterForms.rows(shown));
      case "geojson" -> new Features(shown.stream().map(EncounterForms::point).toList());
      default ->
          new Value(
              new Listing(
                  request.site().id(),
                  window.label(),
                  matching.size(),
                  Math.max(
                      0, (long) counted - ofKind.stream().filter(EncounterDesk::counts).count()),
                  shown));
    };
  }

  private Reply open(Request request) {
    Encounter encounter = named(request);
    return request.oneOf("format", List.of("json", "geojson")).equals("json")
        ? new Value(encounter)
        : new Features(EncounterForms.withTracks(encounter));
  }

  private Reply map(Request request) {
    Scope scope = request.site().scope();
    Timing.Window window = window(request);
    List<MapFeature> features =
        new ArrayList<>(
            scope
                .layer(scope.layers().get(0), Snapshot.of(request.assessment(), window.label()))
                .ground());
    List<Encounter> counted =
        inWindow(request, window).filter(EncounterDesk::counts).sorted(WORST_FIRST).toList();
    features.addAll(
        EncounterForms.squares(
            features.get(0), counted.stream().filter(each -> !isLoss(each)).toList()));
    counted.stream()
        .filter(EncounterDesk::isLoss)
        .limit(USUAL_LIMIT)
        .map(EncounterForms::point)
        .forEach(features::add);
    return new Features(features);
  }

  private EncounterReview review(Request request, boolean setAside, Authorship by, Instant now) {
    Encounter encounter = named(request);
    if (encounter.getStanding()
        != (setAside ? EncounterStanding.COUNTED : EncounterStanding.SET_ASIDE)) {
      throw request.refusal(
          409,
          setAside
              ? "this encounter does not count, so it cannot be set aside"
              : "no reviewer has set this encounter aside");
    }
    String code =
        request.site().claims().stream()
            .filter(claim -> claim.startsWith(Claims.of("airspace", "")))
            .findFirst()
            .orElseThrow()
            .split(":", 2)[1];
    return new EncounterReview(
        encounter.getFrom(),
        encounter.getTo(),
        code,
        encounter.getFirst().getIcao24(),
        encounter.getSecond().getIcao24(),
        setAside,
        by.getAuthor(),
        by.getVerified(),
        by.getReason(),
        now);
  }

  private Encounter named(Request request) {
    Encounter encounter = index.of(request.site().id()).get(request.part("encounter"));
    if (encounter == null) {
      throw request.refusal(404, "this site has no encounter with this id");
    }
    return encounter;
  }

  private static Timing.Window window(Request request) {
    List<Timing.Window> windows = request.site().timing().windows();
    String label =
        request.oneOf(
            "window",
            Stream.concat(
                    request.site().alertOn().stream(), windows.stream().map(Timing.Window::label))
                .distinct()
                .toList());
    return request.site().timing().window(label).orElseThrow();
  }

  private Stream<Encounter> inWindow(Request request, Timing.Window window) {
    Instant asOf =
        requireNonNullElse(
            request.assessment().getAsOf(), Instant.ofEpochMilli(Timing.EARLIEST_MS));
    long edgeMs = request.site().timing().edgeMs(window, asOf.toEpochMilli());
    return index.of(request.site().id()).values().stream()
        .filter(
            each ->
                each.getFrom().toEpochMilli() >= edgeMs
                    && !(request.isOfThePast() && each.getTo().isAfter(asOf)));
  }

  private static boolean isLoss(Encounter encounter) {
    return encounter.getKind() == EncounterKind.LOSS_OF_SEPARATION;
  }

  private static boolean counts(Encounter encounter) {
    return encounter.getStanding() == EncounterStanding.COUNTED;
  }
}
