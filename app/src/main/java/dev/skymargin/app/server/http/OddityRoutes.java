package dev.skymargin.app.server.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.kafka.Freshness;
import dev.skymargin.app.output.Doubts;
import dev.skymargin.app.output.VerdictText;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.SiteListing;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** Lets an operator vouch that an oddity is true, which settles its doubt, and take that back. */
final class OddityRoutes {
  private static final int LONGEST_TEXT = 1000;

  private final Backend backend;

  OddityRoutes(Backend backend) {
    this.backend = backend;
  }

  void confirm(Context http) throws IOException {
    journal(http, false);
  }

  void withdraw(Context http) throws IOException {
    journal(http, true);
  }

  private void journal(Context http, boolean withdrawn) throws IOException {
    SiteListing listing = backend.listing(http.pathParam("id"));
    JsonNode body = Json.only(Json.body(http), List.of("operator", "reason", "key"));
    Caller caller = Caller.of(http, body, "operator");
    Confirmation given =
        Confirmation.newBuilder()
            .setKey(Json.line(body, "key", LONGEST_TEXT))
            .setReason(Json.line(body, "reason", LONGEST_TEXT))
            .setWithdrawn(withdrawn)
            .setAuthor(caller.name())
            .setVerified(caller.verified())
            .build();
    Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    Assessment site = backend.board().assessment(listing, now);
    if (withdrawn) {
      requireConfirmedByAnOperator(site, given.getKey());
    } else {
      requireInDoubt(site, given.getKey(), now);
    }
    backend.submissions().journal(site.getSite(), now, given);
    Json.reply(http.status(202), given);
  }

  /** A word given in advance would vouch for what nobody has seen. */
  static void requireInDoubt(Assessment site, String key, Instant now) {
    if (Freshness.isOutdated(site, now)) {
      throw new Refusal(409, "this site's figures are out of date, and so are its doubts");
    }
    if (Doubts.all(site).noneMatch(doubt -> key.equals(doubt.getKey()))) {
      throw new Refusal(
          409,
          "the site has no doubt with the key "
              + Json.quoted(key)
              + " now. Only a doubt that stands can be confirmed here, and a refusal only in the"
              + " site file");
    }
  }

  static void requireConfirmedByAnOperator(Assessment site, String key) {
    Confirmation standing =
        VerdictText.confirmations(site).stream()
            .filter(given -> given.getKey().equals(key))
            .findFirst()
            .orElseThrow(
                () ->
                    new Refusal(
                        409, "the site's figures rest on no confirmation of " + Json.quoted(key)));
    if (standing.getAuthor() == null) {
      throw new Refusal(
          409,
          "the site file confirms "
              + Json.quoted(key)
              + ", so take it out of `confirmed` there, and apply the file");
    }
  }
}
