package dev.skymargin.app.server.http;

import dev.skymargin.app.kafka.CurrentFigures;
import dev.skymargin.app.output.projection.Scenarios;
import dev.skymargin.engine.advice.Advice;
import dev.skymargin.engine.advice.Adviser;
import dev.skymargin.engine.advice.Flows;
import dev.skymargin.engine.kind.Levers;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.NamedScenario;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.MixEntry;
import dev.skymargin.schemas.SiteListing;
import io.javalin.http.Context;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a site can take and what would mend it, and the controls with which to try that. */
final class AdviceRoutes {
  private record Flow(String flow, long perYear) {}

  /** {@code holds} are the settings to send along with it. */
  private record Control(
      String setting, String label, String unit, double value, Map<String, Double> holds) {}

  /** {@code classes} can be changed on a flow, and {@code aircraft} can grow alone. */
  private record Controls(
      List<Flow> flows,
      List<String> classes,
      List<String> aircraft,
      List<String> hotSpots,
      List<String> runways,
      List<Control> settings) {}

  private record Given(Assessment from, Advice advice) {}

  private record Future(
      String name,
      String options,
      List<ExplorationRoutes.Course> courses,
      @Nullable String problem) {}

  private record Projected(Assessment from, List<Future> futures) {}

  private final Map<String, Projected> projected = new ConcurrentHashMap<>();
  private final Backend backend;
  private final Turns turns = new Turns("piece of advice");
  private final Map<String, Given> latest = new ConcurrentHashMap<>();

  AdviceRoutes(Backend backend) {
    this.backend = backend;
  }

  void advice(Context http) {
    new Query(http);
    SiteListing listing = backend.listing(http.pathParam("id"));
    Site site = backend.sites().get(listing);
    Assessment present = present(listing);
    Given given = latest.get(site.id());
    if (given == null || !given.from.equals(present)) {
      given = new Given(present, turns.take(() -> Adviser.advise(site, present)));
      latest.put(site.id(), given);
    }
    Json.reply(http, given.advice);
  }

  void scenarios(Context http) {
    new Query(http);
    SiteListing listing = backend.listing(http.pathParam("id"));
    Site site = backend.sites().get(listing);
    Assessment present = present(listing);
    Projected known = projected.get(site.id());
    if (known == null || !known.from.equals(present)) {
      // Most sites have none, and need not wait for a turn.
      List<Scenarios.Result> results =
          NamedScenario.allIn(site.source().root()).isEmpty()
              ? List.of()
              : turns.take(() -> Scenarios.of(site, present));
      known =
          new Projected(
              present,
              results.stream()
                  .map(
                      each ->
                          new Future(
                              each.scenario().name(),
                              each.scenario().options(),
                              each.courses().stream().map(ExplorationRoutes::brief).toList(),
                              each.problem()))
                  .toList());
      projected.put(site.id(), known);
    }
    Json.reply(http, known.futures);
  }

  void controls(Context http) {
    new Query(http);
    SiteListing listing = backend.listing(http.pathParam("id"));
    Site site = backend.sites().get(listing);
    Assessment present = present(listing);
    Flows flows = new Flows(site, present);
    List<String> classes = site.scope().growth().aircraft();
    Json.reply(
        http,
        new Controls(
            flows.names().stream()
                .map(flow -> new Flow(flow, Math.round(flows.perYear(flow, null))))
                .toList(),
            flows.names().isEmpty() ? List.of() : classes,
            Stream.concat(
                    classes.stream(), present.getMix().stream().map(MixEntry::getAircraft).sorted())
                .distinct()
                .toList(),
            flows.hotSpots().stream().map(Levers.HotSpot::name).toList(),
            site.scope().levers().runways(),
            site.scope().levers().dials().stream()
                .map(
                    dial ->
                        new Control(
                            dial.key(),
                            dial.label(),
                            dial.unit(),
                            dial.now(),
                            stillToHold(site, dial)))
                .toList()));
  }

  /**
   * An earlier version's figures may still stand on the board, and are no ground for advice on this
   * one.
   */
  private Assessment present(SiteListing listing) {
    Assessment present = backend.board().assessment(listing, Instant.now());
    return present.getSiteVersion().equals(listing.getVersion())
        ? present
        : CurrentFigures.of(listing, null, null, Instant.now());
  }

  /** A key that the site file gives holds by itself, and a what-if refuses to set it again. */
  private static Map<String, Double> stillToHold(Site site, Levers.Dial dial) {
    Map<String, Double> holds = new TreeMap<>(dial.holds());
    holds.keySet().removeIf(key -> site.source().root().get(key).isPresent());
    return holds;
  }
}
