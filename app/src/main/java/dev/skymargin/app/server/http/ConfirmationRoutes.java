package dev.skymargin.app.server.http;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.kafka.Authors;
import dev.skymargin.app.kafka.Freshness;
import dev.skymargin.app.output.AlertText;
import dev.skymargin.app.output.Doubts;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Authorship;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.ExpectedCount;
import dev.skymargin.schemas.SiteListing;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;

/** Lets an operator vouch that a fall of traffic was real. The numbers are the monitor's own. */
final class ConfirmationRoutes {
  private static final int LONGEST_REASON = 1000;

  /** A live doubt's ends move with the clock while the operator reads it. */
  private static final Duration DRIFT = Duration.ofMinutes(15);

  private final Backend backend;

  ConfirmationRoutes(Backend backend) {
    this.backend = backend;
  }

  void confirm(Context http) throws IOException {
    JsonNode body =
        Json.only(Json.body(http), List.of("operator", "reason", "subject", "from", "to"));
    Caller caller = Caller.of(http, body, "operator");
    Authorship by =
        Authors.of(caller.name(), caller.verified(), Json.line(body, "reason", LONGEST_REASON));
    Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    SiteListing listing = backend.listing(http.pathParam("id"));
    Assessment site = backend.board().assessment(listing, now);
    if (Freshness.isOutdated(site, now)) {
      throw new Refusal(409, "this site's figures are out of date, and so are its doubts");
    }
    ExpectedCount count = countOf(doubtOf(site, body), listing, by);
    String problem = Inputs.screen(count, now);
    if (problem != null) {
      throw new Refusal(409, "this doubt cannot be confirmed: " + problem);
    }
    backend.submissions().confirm(listing.getSite(), now, count, by);
    Json.reply(http.status(202), count);
  }

  /** The present doubt that the operator saw. */
  static Doubt doubtOf(Assessment site, JsonNode body) {
    Instant from = RecordRoutes.time("from", body.path("from"));
    Instant to = RecordRoutes.time("to", body.path("to"));
    String route = body.hasNonNull("subject") ? body.path("subject").asText() : null;
    Function<Doubt, Duration> drift =
        doubt ->
            Collections.max(
                List.of(
                    Duration.between(from, doubt.getFrom()).abs(),
                    Duration.between(to, doubt.getTo()).abs()));
    return Doubts.all(site)
        .filter(doubt -> doubt.getSeen() != null && Objects.equals(route, doubt.getSubject()))
        .filter(doubt -> drift.apply(doubt).compareTo(DRIFT) <= 0)
        .min(Comparator.comparing(drift))
        .orElseThrow(
            () ->
                new Refusal(
                    409,
                    "the site has no such doubt to confirm now: it is settled, or its period has"
                        + " changed"));
  }

  static ExpectedCount countOf(Doubt doubt, SiteListing site, Authorship by) {
    ExpectedCount count =
        ExpectedCount.newBuilder()
            .setFrom(doubt.getFrom())
            .setTo(doubt.getTo())
            .setExpected((long) Math.floor(requireNonNull(doubt.getSeen())))
            .setSource(AlertText.name(by))
            .build();
    // It reaches the site as any record does: by a field and a code that the site claims.
    site.getClaims().stream()
        .map(claim -> claim.split(":", 2))
        .filter(claim -> count.hasField(claim[0]))
        .findFirst()
        .ifPresent(claim -> count.put(claim[0], claim[1]));
    count.setRoute(doubt.getSubject());
    return count;
  }
}
