package dev.skymargin.app.server.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.server.board.AlertLog;
import dev.skymargin.app.server.board.Board;
import dev.skymargin.engine.alerts.OpenAlert;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.schemas.ActionKind;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.AlertKey;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.OperatorAction;
import dev.skymargin.schemas.Status;
import dev.skymargin.schemas.serde.AvroJson;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The routes under {@code /api/alerts}. */
final class AlertRoutes {
  private static final int USUAL_LIMIT = 200;
  private static final int LONGEST_REASON = 1000;
  private static final Duration LONGEST_SHELVING = Duration.ofDays(7);
  private static final Duration THROUGH_THE_MONITOR = Duration.ofSeconds(3);

  /** An alert's figure or feed as it is now. Its reason can change with no change of status. */
  private record Present(Status status, @Nullable Double value, @Nullable String reason) {}

  /** An {@link OpenAlert}, whose {@code present} is null if its site or its limit is gone. */
  private record Listed(
      Alert latest,
      boolean active,
      @Nullable Alert unacknowledged,
      @Nullable OperatorAction acknowledgement,
      @Nullable OperatorAction shelving,
      @Nullable Present present) {}

  private final Backend backend;

  AlertRoutes(Backend backend) {
    this.backend = backend;
  }

  /** Each is the alert as on its topic, with two more fields. */
  void past(Context http) {
    Query query = new Query(http, "site", "limit");
    List<Map<String, @Nullable Object>> alerts = new ArrayList<>();
    for (AlertLog.Entry entry :
        backend
            .current()
            .alerts()
            .latest(site(query), query.count("limit", USUAL_LIMIT, AlertLog.KEPT_PER_SITE))) {
      Map<String, @Nullable Object> fields = AvroJson.fields(entry.alert());
      fields.put("publishedAt", entry.publishedAt());
      fields.put("actions", entry.actions());
      alerts.add(fields);
    }
    Json.reply(http, alerts);
  }

  void open(Context http) {
    String site = site(new Query(http, "site"));
    Instant now = Instant.now();
    Json.reply(
        http,
        backend.current().alerts().open(now).stream()
            .filter(open -> site == null || site.equals(open.latest().getSite()))
            .map(
                open ->
                    new Listed(
                        open.latest(),
                        open.active(),
                        open.unacknowledged(),
                        open.acknowledgement(),
                        open.shelving(),
                        present(open.latest(), now)))
            .toList());
  }

  private @Nullable Present present(Alert alert, Instant now) {
    Board board = backend.board();
    Assessment site =
        board.listing(alert.getSite()).map(listing -> board.assessment(listing, now)).orElse(null);
    if (site == null) {
      return null;
    }
    if (alert.getWindow() == null) {
      return AlertKey.clears(alert)
          ? new Present(Status.OK, null, null)
          : new Present(Status.UNKNOWN, null, site.getReason());
    }
    Figure figure =
        Snapshot.of(site, alert.getWindow()).figure(alert.getName(), alert.getSubject());
    return figure == null || figure.getStatus() == null
        ? null
        : new Present(figure.getStatus(), figure.getValue(), figure.getReason());
  }

  void act(Context http, ActionKind kind) throws IOException, InterruptedException {
    JsonNode body =
        Json.only(
            Json.body(http),
            kind == ActionKind.SHELVE
                ? List.of("operator", "reason", "for")
                : List.of("operator", "reason"));
    Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    AlertLog alerts = backend.current().alerts();
    Alert alert =
        alerts
            .find(http.pathParam("id"), now)
            .orElseThrow(() -> new Refusal(404, "there is no recent alert with this id"));
    OpenAlert open =
        alerts.open(now).stream()
            .filter(each -> AlertKey.of(each.latest()).equals(AlertKey.of(alert)))
            .findFirst()
            .orElseThrow(
                () ->
                    new Refusal(
                        409,
                        "this alert is cleared, and was acknowledged already"
                            + alerts
                                .firstAcknowledgement(alert)
                                .map(
                                    first ->
                                        " by " + first.getOperator() + ": " + first.getReason())
                                .orElse("")));
    Caller caller = Caller.of(http, body, "operator");
    OperatorAction action =
        OperatorAction.newBuilder()
            .setSite(alert.getSite())
            .setAt(now)
            .setKind(kind)
            .setOperator(caller.name())
            .setVerified(caller.verified())
            .setReason(Json.line(body, "reason", LONGEST_REASON))
            .setUntil(kind == ActionKind.SHELVE ? now.plus(shelving(body)) : null)
            .setAlert(alert.getId())
            .setName(alert.getName())
            .setSubject(alert.getSubject())
            .setWindow(alert.getWindow())
            // What has come since the operator's alert was not seen.
            .setStatus(open.latest().equals(alert) ? open.worst() : alert.getStatus())
            .setAlertOffset(alert.getJournalOffset())
            .build();
    backend.submissions().journal(action);
    http.status(alerts.await(action, THROUGH_THE_MONITOR) ? 200 : 202);
    // Asked afterwards, as the journal decides who was first when two answer at once.
    Map<String, @Nullable Object> reply = AvroJson.fields(action);
    reply.put(
        "acknowledgedBefore",
        alerts.firstAcknowledgement(alert).filter(first -> !first.equals(action)).orElse(null));
    Json.reply(http, reply);
  }

  /** A misspelt site must not look like one with no alerts. A removed one keeps its own. */
  private @Nullable String site(Query query) {
    String site = query.text("site");
    if (site != null && backend.current().alerts().latest(site, 1).isEmpty()) {
      backend.listing(site);
    }
    return site;
  }

  private static Duration shelving(JsonNode body) {
    Duration length = Query.length(body.path("for").asText());
    if (length == null || length.isZero() || length.compareTo(LONGEST_SHELVING) > 0) {
      throw new Refusal(422, "for must be a length of time, like 30m or 8h, of at most 7d");
    }
    return length;
  }
}
