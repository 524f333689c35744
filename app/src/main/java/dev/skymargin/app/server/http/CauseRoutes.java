package dev.skymargin.app.server.http;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.server.board.AlertLog;
import dev.skymargin.app.server.history.FigureHistory;
import dev.skymargin.app.server.history.FigureId;
import dev.skymargin.app.server.history.Step;
import dev.skymargin.engine.causes.Causes;
import dev.skymargin.engine.causes.Explanation;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.past.Late;
import dev.skymargin.engine.past.Reading;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertKey;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Status;
import io.javalin.http.Context;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Why a figure changed, between two times or on the way to an alert. */
final class CauseRoutes {
  /** The last step of a long span would hide all that has just happened. */
  private static final List<Duration> SHORTER_SPANS =
      List.of(Duration.ofMinutes(8), Duration.ofHours(8), Duration.ofDays(20));

  private static final String NOTHING_YET =
      "there is nothing to explain, as no figure has a value yet";

  private static final int STEPS = 600;

  /** One of the two is null. */
  private record Reply(@Nullable Explanation explanation, @Nullable String reason) {}

  /** {@code at} is when the site was as the alert says. */
  private record AlertReply(
      Alert alert,
      @Nullable Instant at,
      @Nullable Explanation explanation,
      @Nullable String reason) {}

  private final Backend backend;
  private final Moments moments;
  private final Histories histories;
  private final Turns turns = new Turns("explanation");

  CauseRoutes(Backend backend, Moments moments, Histories histories) {
    this.histories = histories;
    this.backend = backend;
    this.moments = moments;
  }

  void ofSite(Context http) {
    Query query = new Query(http, "figure", "window", "from", "to");
    SiteListing listing = backend.listing(http.pathParam("id"));
    Instant from = query.time("from");
    Instant to = query.time("to");
    if (from != null && to != null && from.isAfter(to)) {
      throw new Refusal(400, "from must not be after to");
    }
    Assessment latest = backend.board().assessment(listing, Instant.now());
    Instant lastAt = latest.getAsOf();
    Moments.requirePast("from", from, latest);
    Moments.requirePast("to", to, latest);
    if (lastAt == null || latest.getSiteVersion().isEmpty()) {
      Json.reply(http, new Reply(null, NOTHING_YET));
      return;
    }
    if (!backend.historyIsComplete().getAsBoolean()) {
      Json.reply(http, new Reply(null, "this copy is still reading the history"));
      return;
    }
    boolean isPresent = to == null || (!latest.getClock().equals("live") && !to.isBefore(lastAt));
    Causes.Moment later =
        isPresent
            ? moments.present(listing, latest)
            : Moments.withSite(moments.inHistory(latest, requireNonNull(to)));
    Assessment after = later.assessment();
    String label = query.text("figure");
    String window = query.text("window");
    Figure figure =
        Stream.concat(
                Verdicts.judged(after),
                after.getFigures().stream().filter(each -> each.getLimit() != null))
            .filter(
                each ->
                    (label == null || label.equals(FigureId.of(each).label()))
                        && (window == null || window.equals(each.getWindow())))
            .findFirst()
            .orElse(null);
    if (figure == null && !after.getFigures().isEmpty() && (label != null || window != null)) {
      throw new Refusal(404, "this site has no such figure with a limit");
    }
    if (figure == null
        || figure.getValue() == null
        || (figure.getValue() == 0 && after.getLastTrafficAt() == null)) {
      Json.reply(http, new Reply(null, NOTHING_YET));
      return;
    }
    Instant end = requireNonNull(after.getAsOf());
    if (from != null && from.isAfter(end) && !after.getClock().equals("live")) {
      throw new Refusal(400, "from is after the last traffic, which is of " + end);
    }
    Instant start = from != null ? from : usualStart(latest, after, figure);
    Causes.Moment earlier =
        start == null ? null : Causes.Moment.of(moments.inHistory(latest, start));
    Json.reply(http, explain(earlier, later, FigureId.of(figure)));
  }

  /** Since the figure's last alert, which is when it took the status that it has now left. */
  void ofAlert(Context http) {
    new Query(http);
    AlertLog log = backend.current().alerts();
    Alert alert =
        log.find(http.pathParam("id"), Instant.now())
            .orElseThrow(() -> new Refusal(404, "there is no recent alert with this id"));
    Alert earlier =
        log.latest(alert.getSite(), AlertLog.KEPT_PER_SITE).stream()
            .map(AlertLog.Entry::alert)
            .filter(
                each ->
                    AlertKey.of(each).equals(AlertKey.of(alert))
                        && each.getJournalOffset() < alert.getJournalOffset()
                        && each.getValue() != null
                        && each.getStatus() != Status.UNKNOWN)
            .findFirst()
            .orElse(null);
    SiteListing listing = backend.board().listing(alert.getSite()).orElse(null);
    String window = alert.getWindow();
    Reply reply;
    Instant at = alert.getAsOf();
    if (window == null || alert.getValue() == null) {
      reply = new Reply(null, "this alert is not about a change in a figure's value");
    } else if (listing == null) {
      reply = new Reply(null, "its site has been removed");
    } else {
      Reading then = moments.at(alert);
      Instant editedAt = then.appliedAt();
      // An edit is assessed as of the last tick before it.
      if (at != null && editedAt != null && then.assessment().getClock().equals("live")) {
        at = editedAt.isAfter(at) ? editedAt : at;
      }
      reply =
          explain(
              earlier == null ? null : Causes.Moment.of(moments.at(earlier)),
              Moments.withSite(then),
              new FigureId(alert.getName(), alert.getSubject(), window));
    }
    Json.reply(http, new AlertReply(alert, at, reply.explanation, reply.reason));
  }

  private Reply explain(Causes.@Nullable Moment earlier, Causes.Moment later, FigureId figure) {
    try {
      return new Reply(
          turns.take(() -> Causes.between(earlier, later, figure.label(), figure.window())), null);
    } catch (IllegalArgumentException noValue) {
      return new Reply(null, noValue.getMessage());
    }
  }

  /**
   * When a figure in WARNING or BREACH was last OK, and when the doubts of an UNKNOWN one began.
   * Else when it was first known. Null if there is no earlier value.
   */
  private @Nullable Instant usualStart(Assessment latest, Assessment after, Figure figure) {
    long endMs = requireNonNull(after.getAsOf()).toEpochMilli();
    FigureHistory.Span whole = histories.of(latest, SiteRoutes.ALL_TIME, STEPS);
    Late restated = whole.restated();
    List<Step> steps = new ArrayList<>(whole.steps());
    for (Duration span : SHORTER_SPANS) {
      backend.history().read(after.getSite(), span, STEPS).steps().stream()
          .filter(step -> restated == null || !restated.holds(step.timeMs()))
          .forEach(steps::add);
    }
    long firstMs = Long.MAX_VALUE;
    long lastOkMs = Long.MIN_VALUE;
    for (Step step : steps) {
      Step.Peak peak = step.figures().get(FigureId.of(figure));
      if (step.timeMs() < endMs
          && peak != null
          && peak.value() != null
          && peak.status() != Status.UNKNOWN) {
        firstMs = Math.min(firstMs, step.timeMs());
        lastOkMs = peak.status() == Status.OK ? Math.max(lastOkMs, step.timeMs()) : lastOkMs;
      }
    }
    if (firstMs > endMs) {
      return null;
    }
    long changedMs =
        switch (requireNonNull(figure.getStatus())) {
          case WARNING, BREACH -> lastOkMs;
          case UNKNOWN -> doubtedFromMs(after, figure, endMs);
          default -> firstMs;
        };
    return Instant.ofEpochMilli(Math.max(firstMs, changedMs));
  }

  private static long doubtedFromMs(Assessment site, Figure figure, long endMs) {
    return Stream.ofNullable(site.getDoubts())
        .flatMap(List::stream)
        .filter(doubt -> doubt.getWindow().equals(figure.getWindow()))
        .mapToLong(doubt -> doubt.getFrom().toEpochMilli())
        .filter(fromMs -> fromMs < endMs)
        .min()
        .orElse(Long.MIN_VALUE);
  }
}
