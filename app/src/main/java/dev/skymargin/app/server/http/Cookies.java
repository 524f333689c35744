package dev.skymargin.app.server.http;

import io.javalin.http.Context;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a browser keeps for us. No script can read it. */
final class Cookies {
  /** Browsers drop a longer one in silence. */
  static final int LONGEST = 3500;

  enum Kind {
    /** A screen's token. */
    TOKEN,
    /** A person's signed session. */
    SESSION,
    /** That person's ID token, for signing out at the provider. */
    HINT,
    /** A sign-in that is under way. */
    ATTEMPT
  }

  private final Context http;
  private final boolean secure;

  /** {@code secure} if the browser speaks TLS, to us or to a proxy. */
  Cookies(Context http, boolean secure) {
    this.http = http;
    this.secure = secure;
  }

  @Nullable String get(Kind kind) {
    String value = http.cookie(name(kind));
    return value == null || value.isEmpty() ? null : value;
  }

  void put(Kind kind, String value, Duration life) {
    http.res()
        .addHeader(
            "Set-Cookie",
            name(kind)
                + "="
                + value
                + "; Path=/; Max-Age="
                + life.toSeconds()
                + "; HttpOnly; SameSite="
                // Only an attempt must come along when the provider's page sends the browser back.
                + (kind == Kind.ATTEMPT ? "Lax" : "Strict")
                + (secure ? "; Secure" : ""));
  }

  void remove(Kind... kinds) {
    for (Kind kind : kinds) {
      put(kind, "", Duration.ZERO);
    }
  }

  /** The prefix keeps another host of the same domain from planting one. */
  private String name(Kind kind) {
    return (secure ? "__Host-" : "") + "skymargin-" + kind.name().toLowerCase(Locale.ROOT);
  }
}
