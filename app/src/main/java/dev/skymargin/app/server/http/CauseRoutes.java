package dev.skymargin.app.server.http;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.server.board.AlertLog;
import dev.skymargin.app.server.history.FigureId;
import dev.skymargin.app.server.history.Step;
import dev.skymargin.engine.causes.Causes;
import dev.skymargin.engine.causes.Explanation;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertKey;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Status;
import io.javalin.http.Context;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Why a figure changed, between two times or on the way to an alert. */
final class CauseRoutes {
  /** The last step of a long span would hide all that has just happened. */
  private static final List<Duration> SPANS =
      List.of(
          Duration.ofMinutes(8),
          Duration.ofHours(8),
          Duration.ofDays(20),
          Duration.ofDays(365_000));

  private static final int STEPS = 600;

  /** One of the two is null. */
  private record Reply(@Nullable Explanation explanation, @Nullable String reason) {}

  private record AlertReply(
      Alert alert, @Nullable Explanation explanation, @Nullable String reason) {}

  private final Backend backend;
  private final Moments moments;
  private final Turns turns = new Turns("explanation");

  CauseRoutes(Backend backend, Moments moments) {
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
    if (!backend.historyIsComplete().getAsBoolean()) {
      Json.reply(http, new Reply(null, "this copy is still reading the history"));
      return;
    }
    Assessment after =
        to == null
            ? backend.board().assessment(listing, Instant.now())
            : moments.published(listing, to);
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
    if (figure == null || figure.getValue() == null) {
      Json.reply(http, new Reply(null, "there is no figure to explain"));
      return;
    }
    Instant start = from != null ? from : usualStart(after, figure);
    Json.reply(
        http,
        start == null || start.isAfter(requireNonNull(after.getAsOf()))
            ? new Reply(null, "there is no earlier figure to compare with")
            : explain(listing, moments.published(listing, start), after, FigureId.of(figure)));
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
    if (window == null || alert.getValue() == null) {
      reply = new Reply(null, "this alert is not about a change in a figure's value");
    } else if (listing == null) {
      reply = new Reply(null, "its site has been removed");
    } else if (earlier == null) {
      reply =
          new Reply(
              null, "this is the figure's first status, so there is nothing to compare it with");
    } else {
      reply =
          explain(
              listing,
              moments.published(earlier),
              moments.published(alert),
              new FigureId(alert.getName(), alert.getSubject(), window));
    }
    Json.reply(http, new AlertReply(alert, reply.explanation, reply.reason));
  }

  private Reply explain(SiteListing listing, Assessment before, Assessment after, FigureId figure) {
    Causes.Moment earlier = moments.moment(listing, before);
    Causes.Moment later = moments.moment(listing, after);
    try {
      return new Reply(
          turns.take(() -> Causes.between(earlier, later, figure.label(), figure.window())), null);
    } catch (IllegalArgumentException noValue) {
      return new Reply(null, noValue.getMessage());
    }
  }

  /** When a figure in WARNING or BREACH was last OK; else when it was first known. */
  private @Nullable Instant usualStart(Assessment after, Figure figure) {
    long endMs = requireNonNull(after.getAsOf()).toEpochMilli();
    long firstMs = Long.MAX_VALUE;
    long lastOkMs = Long.MIN_VALUE;
    for (Duration span : SPANS) {
      for (Step step : backend.history().read(after.getSite(), span, STEPS).steps()) {
        Step.Peak peak = step.figures().get(FigureId.of(figure));
        if (step.timeMs() <= endMs
            && peak != null
            && peak.value() != null
            && peak.status() != Status.UNKNOWN) {
          firstMs = Math.min(firstMs, step.timeMs());
          lastOkMs = peak.status() == Status.OK ? Math.max(lastOkMs, step.timeMs()) : lastOkMs;
        }
      }
    }
    boolean risen = figure.getStatus() == Status.WARNING || figure.getStatus() == Status.BREACH;
    if (firstMs > endMs) {
      return null;
    }
    return Instant.ofEpochMilli(risen ? Math.max(firstMs, lastOkMs) : firstMs);
  }
}
