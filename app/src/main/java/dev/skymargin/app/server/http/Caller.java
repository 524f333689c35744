package dev.skymargin.app.server.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.http.Context;

/**
 * Who asks, for the journal.
 *
 * @param verified true for an account's name, and false for one that was only claimed
 */
record Caller(String name, boolean verified) {
  static final String ATTRIBUTE = "caller";
  private static final int LONGEST_NAME = 100;

  /** The account, whatever the body claims. With no accounts, the name in the body's field. */
  static Caller of(Context http, JsonNode body, String field) {
    Caller account = http.attribute(ATTRIBUTE);
    return account != null ? account : new Caller(Json.line(body, field, LONGEST_NAME), false);
  }

  /** For what only an account may do. */
  static Caller account(Context http) {
    Caller account = http.attribute(ATTRIBUTE);
    if (account == null) {
      throw new Refusal(
          403, "only an account may do this, and this server has none: see --accounts");
    }
    return account;
  }
}
