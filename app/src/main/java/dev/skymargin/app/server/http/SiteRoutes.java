package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.output.Format;
import dev.skymargin.app.output.Glossary;
import dev.skymargin.app.output.ReadingText;
import dev.skymargin.app.server.board.Margin;
import dev.skymargin.app.server.history.FigureHistory;
import dev.skymargin.app.server.history.FigureId;
import dev.skymargin.app.server.history.Step;
import dev.skymargin.engine.causes.Causes;
import dev.skymargin.engine.kind.Scope;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.past.Late;
import dev.skymargin.engine.past.Reading;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Status;
import io.javalin.http.Context;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The routes under {@code /api/sites/{id}}. */
final class SiteRoutes {
  static final Duration ALL_TIME = Duration.ofDays(365_000);
  private static final int USUAL_STEPS = 600;
  private static final Duration WAIT_FOR_A_FORECAST = Duration.ofSeconds(1);

  private record Series(
      String name,
      @Nullable String subject,
      String window,
      List<@Nullable Double> values,
      List<@Nullable Double> limits,
      List<@Nullable Status> statuses,
      List<@Nullable Double> doubtedValues,
      List<@Nullable Double> bounds) {}

  private record HistoryReply(
      boolean complete,
      long resolutionSeconds,
      List<Instant> times,
      List<Series> series,
      @Nullable Period hindsight) {}

  private record Period(Instant from, Instant to) {}

  private record Analysis(
      @Nullable Figure figure,
      @Nullable Margin margin,
      Map<String, Glossary.Term> terms,
      Set<String> figureNames) {}

  private final Backend backend;
  private final Map<String, Glossary> glossaries = new ConcurrentHashMap<>();

  private final Moments moments;
  private final Histories histories;

  SiteRoutes(Backend backend, Moments moments, Histories histories) {
    this.histories = histories;
    this.moments = moments;
    this.backend = backend;
  }

  void assessment(Context http) {
    Query query = new Query(http, "format", "at", "hindsight");
    Reading past = moments.asked(backend.listing(http.pathParam("id")), query);
    Assessment site = past == null ? siteOf(http) : past.assessment();
    String format = requireNonNullElse(query.text("format"), "json");
    if (format.equals("csv")) {
      StringWriter text = new StringWriter();
      Format.CSV.print(site, true, new PrintWriter(text));
      http.contentType("text/csv; charset=utf-8")
          .header("Content-Disposition", "attachment; filename=figures.csv")
          .result(text.toString().getBytes(UTF_8));
    } else if (format.equals("json")) {
      Json.reply(http, past == null ? site : ReadingText.json(past));
    } else {
      throw new Refusal(400, "format must be json or csv");
    }
  }

  void history(Context http) {
    Query query = new Query(http, "figure", "span", "steps");
    Assessment site = siteOf(http);
    String spanText = query.text("span");
    Duration length = spanText == null ? ALL_TIME : Query.length(spanText);
    if (length == null) {
      throw new Refusal(400, "span must be a length of time, like 15m, 24h or 30d");
    }
    String label = query.text("figure");
    boolean complete = backend.historyIsComplete().getAsBoolean();
    FigureHistory.Span span =
        histories.of(site, length, query.count("steps", USUAL_STEPS, FigureHistory.MOST_STEPS));
    Late late = span.restated();
    List<Series> series =
        Stream.concat(
                site.getFigures().stream()
                    .filter(figure -> figure.getLimit() != null)
                    .map(FigureId::of),
                span.steps().stream().flatMap(step -> step.figures().keySet().stream()))
            .distinct()
            .filter(id -> label == null || label.equals(id.label()))
            .map(id -> series(id, span))
            .toList();
    if (label != null && series.isEmpty()) {
      throw noSuchFigure(label);
    }
    Json.reply(
        http,
        new HistoryReply(
            complete,
            span.resolution().toSeconds(),
            span.steps().stream().map(step -> Instant.ofEpochMilli(step.timeMs())).toList(),
            series,
            late == null
                ? null
                : new Period(
                    Instant.ofEpochMilli(late.fromMs()), Instant.ofEpochMilli(late.untilMs()))));
  }

  void analysis(Context http) {
    Query query = new Query(http, "figure", "at", "hindsight");
    String label = query.text("figure");
    SiteListing listing = backend.listing(http.pathParam("id"));
    Causes.Moment shown = moments.withSite(listing, query);
    Assessment site = shown.assessment();
    // The trend leads up to the present.
    boolean now = query.text("at") == null;
    Instant deadline = Instant.now().plus(WAIT_FOR_A_FORECAST);
    Figure figure =
        Stream.concat(
                Verdicts.judged(site),
                site.getFigures().stream().filter(each -> each.getLimit() != null))
            .filter(each -> label == null || label.equals(FigureId.of(each).label()))
            .findFirst()
            .orElse(null);
    if (label != null && figure == null) {
      throw noSuchFigure(label);
    }
    Glossary glossary = glossaries.computeIfAbsent(site.getKind(), Glossary::new);
    Scope scope = shown.site().scope();
    Json.reply(
        http,
        figure == null
            ? new Analysis(null, null, glossary.terms(), scope.figures().names())
            : new Analysis(
                figure,
                Margin.of(
                    site,
                    figure,
                    scope.growth(),
                    now ? (length, steps) -> histories.by(deadline, site, length, steps) : null),
                glossary.terms(),
                scope.figures().names()));
  }

  private Assessment siteOf(Context http) {
    return backend.board().assessment(backend.listing(http.pathParam("id")), Instant.now());
  }

  private static Series series(FigureId id, FigureHistory.Span span) {
    Series series =
        new Series(
            id.name(),
            id.subject(),
            id.window(),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>());
    for (Step step : span.steps()) {
      Step.Peak peak = step.figures().get(id);
      series.values.add(peak == null ? null : peak.value());
      series.limits.add(peak == null ? null : peak.limit());
      series.statuses.add(peak == null ? null : peak.status());
      Step.Range doubted = peak == null ? null : peak.doubted();
      series.doubtedValues.add(doubted == null ? null : doubted.value());
      series.bounds.add(
          doubted == null || Double.isInfinite(doubted.bound()) ? null : doubted.bound());
    }
    return series;
  }

  private static Refusal noSuchFigure(String label) {
    return new Refusal(404, "this site has no figure " + Json.quoted(label) + " with a limit");
  }
}
