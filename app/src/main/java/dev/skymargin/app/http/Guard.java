package dev.skymargin.app.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.embedded.Loopback;
import io.javalin.http.Context;
import java.security.MessageDigest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides who may ask what, and tells browsers what a reply may do. */
final class Guard {
  private final byte @Nullable [] authorization;
  private final String policy;

  Guard(HttpSettings settings) {
    authorization = settings.token() == null ? null : settings.token().getBytes(UTF_8);
    policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src"
            + " 'self'"
            // Leaflet stops the loading of a tile by giving it an empty image.
            + (settings.tiles() == null ? "" : " data: " + settings.tiles().origin())
            + "; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
  }

  void check(Context http) {
    http.header("Content-Security-Policy", policy)
        .header("X-Content-Type-Options", "nosniff")
        .header("Cross-Origin-Resource-Policy", "same-origin")
        .header("Referrer-Policy", "strict-origin")
        .header("Cache-Control", "no-store");
    Json.requireFits(http, http.req().getContentLengthLong());
    boolean writes = !List.of("GET", "HEAD").contains(http.req().getMethod());
    if (authorization == null) {
      if (!Loopback.isNamedBy(http)) {
        throw new Refusal(
            403, "this server has no token, so it answers only as localhost or a loopback address");
      }
      if (writes && isFromAnotherOrigin(http)) {
        throw new Refusal(403, "a page of another origin may not write here");
      }
    } else if (writes && !hasToken(http, authorization)) {
      http.header("WWW-Authenticate", "Bearer");
      throw new Refusal(
          401, "the token is missing or wrong; send it as Authorization: Bearer TOKEN");
    }
  }

  private static boolean isFromAnotherOrigin(Context http) {
    String origin = http.header("Origin");
    String fetchedFrom = http.header("Sec-Fetch-Site");
    return (origin != null && !origin.equalsIgnoreCase("http://" + http.header("Host")))
        || (fetchedFrom != null && !fetchedFrom.equals("same-origin"));
  }

  private static boolean hasToken(Context http, byte[] token) {
    String[] given = requireNonNullElse(http.header("Authorization"), "").split(" +", 2);
    return given.length == 2
        && given[0].equalsIgnoreCase("Bearer")
        && MessageDigest.isEqual(given[1].getBytes(UTF_8), token);
  }
}
