package dev.skymargin.app.server.http;

import dev.skymargin.app.output.maps.ContourCache;
import dev.skymargin.app.output.maps.GeoJson;
import dev.skymargin.app.output.maps.SiteMap;
import dev.skymargin.app.output.projection.Settings;
import dev.skymargin.app.output.projection.WhatIf;
import dev.skymargin.engine.advice.Change;
import dev.skymargin.engine.causes.Causes;
import dev.skymargin.engine.kind.Layer;
import dev.skymargin.engine.kind.Sheet;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.site.SiteException;
import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Contributor;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Status;
import io.javalin.http.Context;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A site's maps and what-ifs. They are computed on demand, off the stream threads, and change
 * nothing.
 */
final class ExplorationRoutes {
  private static final int MOST_YEARS = 50;

  /** {@code value} is null where it is not known. {@code parts} are the largest first. */
  private record Spot(
      Layer.About layer,
      String window,
      Status status,
      @Nullable Double value,
      List<Contributor> parts) {}

  /** {@code figures} are those that set the status. */
  record Year(int year, @Nullable Instant asOf, Status status, List<Figure> figures) {}

  record Course(double growth, List<Year> years, List<WhatIf.Crossing> crossings) {}

  private final Backend backend;
  private final ContourCache contours = new ContourCache();
  private final Semaphore projecting = new Semaphore(1);

  private final Moments moments;

  ExplorationRoutes(Backend backend, Moments moments) {
    this.moments = moments;
    this.backend = backend;
  }

  void map(Context http) {
    SiteMap map = mapOf(http, new Query(http, "window", "layer", "at", "hindsight"));
    Json.reply(http, GeoJson.collection(map, map.features(contours.of(map))));
    http.contentType("application/geo+json");
  }

  void people(Context http) {
    Json.reply(http, mapOf(http, new Query(http, "at", "hindsight")).layer().people());
  }

  void risk(Context http) {
    Query query = new Query(http, "window", "layer", "lat", "lon", "at", "hindsight");
    SiteMap map = mapOf(http, query);
    Map<String, Double> parts =
        map.layer().partsAt(new GeoPoint(query.number("lat", 90), query.number("lon", 360)));
    double total = Sheet.total(parts.values());
    Json.reply(
        http,
        new Spot(
            map.about(),
            map.window(),
            map.assessment().getStatus(),
            parts.isEmpty() ? null : total,
            parts.entrySet().stream()
                .filter(part -> part.getValue() > 0)
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .map(part -> new Contributor(part.getKey(), part.getValue() / total))
                .toList()));
  }

  void projection(Context http) {
    Query query = new Query(http, "growth", "years", "step", "only", "set", "change", "close");
    SiteListing listing = backend.listing(http.pathParam("id"));
    Assessment present = backend.board().assessment(listing, Instant.now());
    Site running = backend.sites().get(listing);
    if (!present.getSiteVersion().equals(running.version())) {
      throw new Refusal(503, "no monitor has assessed this version of the site yet");
    }
    if (!projecting.tryAcquire()) {
      throw new Refusal(429, "another what-if is being computed; try again");
    }
    try {
      Settings settings = new Settings(running, http.queryParams("set"));
      if (!running.countsAlike(settings.site())) {
        throw new Refusal(
            422,
            "that changes how the records count, so the journal must be read again: use `skymargin"
                + " project "
                + running.id()
                + " --set`");
      }
      WhatIf whatIf =
          new WhatIf(
              query.list("growth").isEmpty() ? List.of("0%") : query.list("growth"),
              query.count("years", 10, MOST_YEARS),
              query.list("step"),
              query.list("only"));
      List<Change> changes = Change.all(http.queryParams("change"), query.list("close"));
      Settings.Question question =
          new Settings.Question(
              whatIf, changes, present, other -> running.countsAlike(other) ? present : null, null);
      Json.reply(http, settings.answer(question).stream().map(ExplorationRoutes::brief).toList());
    } catch (SiteException e) {
      throw new Refusal(422, new WhatIfErrors(running.scope().levers().dials()).of(e));
    } catch (IllegalArgumentException e) {
      throw new Refusal(422, new WhatIfErrors(running.scope().levers().dials()).of(e));
    } finally {
      projecting.release();
    }
  }

  private SiteMap mapOf(Context http, Query query) {
    SiteListing listing = backend.listing(http.pathParam("id"));
    Causes.Moment shown = moments.withSite(listing, query);
    try {
      return SiteMap.of(
          shown.site(), shown.assessment(), query.text("layer"), query.text("window"));
    } catch (IllegalArgumentException e) {
      throw new Refusal(400, String.valueOf(e.getMessage()));
    }
  }

  static Course brief(WhatIf.Course course) {
    return new Course(
        course.growth(),
        IntStream.range(0, course.years().size())
            .mapToObj(
                year -> {
                  Assessment site = course.years().get(year);
                  return new Year(
                      year, site.getAsOf(), site.getStatus(), Verdicts.judged(site).toList());
                })
            .toList(),
        course.crossings());
  }
}
