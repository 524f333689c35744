package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.kafka.embedded.Loopback;
import io.javalin.http.Context;
import java.net.URI;
import java.security.MessageDigest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides who may ask what, and tells browsers what a reply may do. */
final class Guard {
  private final byte @Nullable [] authorization;
  private final String policy;
  private final @Nullable Gate gate;

  /** {@code gate} is null if reads need no proof. */
  Guard(HttpSettings settings, @Nullable Gate gate) {
    this.gate = gate;
    authorization = settings.token() == null ? null : settings.token().getBytes(UTF_8);
    policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src"
            + " 'self'"
            // Leaflet stops the loading of a tile by giving it an empty image.
            + (settings.tiles() == null ? "" : " data: " + settings.tiles().origin())
            + "; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
  }

  /** Comes before every request. */
  void check(Context http) {
    http.header("Content-Security-Policy", policy)
        .header("X-Content-Type-Options", "nosniff")
        .header("Cross-Origin-Resource-Policy", "same-origin")
        .header("Referrer-Policy", "strict-origin")
        .header("Cache-Control", "no-store");
    if (authorization != null) {
      // No other page can make a browser send the token, or read a reply that its cookie has
      // earned.
      return;
    }
    if (gate != null) {
      // A browser adds its cookies whichever page has made the request. A link may be followed.
      if (writes(http) ? isFromAnotherOrigin(http) : namesAnotherOrigin(http)) {
        throw new Refusal(403, "a page of another origin may not use this server");
      }
    } else if (!Loopback.isNamedBy(http)) {
      throw new Refusal(
          403, "this server has no token, so it answers only as localhost or a loopback address");
    } else if (writes(http) && isFromAnotherOrigin(http)) {
      throw new Refusal(403, "a page of another origin may not write here");
    }
  }

  /** Comes before each route's handler. */
  void admit(Context http, Access access) {
    if (access.role != null && authorization != null && writes(http)) {
      if (!hasToken(http, authorization)) {
        http.header("WWW-Authenticate", "Bearer");
        throw new Refusal(
            401, "the token is missing or wrong; send it as Authorization: Bearer TOKEN");
      }
    } else if (access.role != null && gate != null) {
      gate.admit(http, access.role);
    }
    // A site's files are larger, and their route has a limit of its own.
    if (access != Access.ADMIN) {
      Json.requireFits(http, http.req().getContentLengthLong());
    }
  }

  /** For a request that lasts: whether it would be admitted now. */
  boolean stillAdmits(Context http, Access access) {
    return gate == null || access.role == null || gate.stillAdmits(http, access.role);
  }

  static @Nullable String bearer(Context http) {
    String[] given = requireNonNullElse(http.header("Authorization"), "").split(" +", 2);
    return given.length == 2 && given[0].equalsIgnoreCase("Bearer") ? given[1] : null;
  }

  private boolean isFromAnotherOrigin(Context http) {
    String fetchedFrom = http.header("Sec-Fetch-Site");
    return namesAnotherOrigin(http) || (fetchedFrom != null && !fetchedFrom.equals("same-origin"));
  }

  private boolean namesAnotherOrigin(Context http) {
    String origin = http.header("Origin");
    URI publicUrl = gate == null ? null : gate.publicUrl();
    return origin != null
        && !origin.equalsIgnoreCase(http.scheme() + "://" + http.header("Host"))
        // A proxy may have ended the TLS, and may have changed the Host.
        && !(gate != null && origin.equalsIgnoreCase("https://" + http.header("Host")))
        && !(publicUrl != null
            && origin.equalsIgnoreCase(publicUrl.getScheme() + "://" + publicUrl.getAuthority()));
  }

  private static boolean writes(Context http) {
    return !List.of("GET", "HEAD").contains(http.req().getMethod());
  }

  private static boolean hasToken(Context http, byte[] token) {
    String given = bearer(http);
    return given != null && MessageDigest.isEqual(given.getBytes(UTF_8), token);
  }
}
