package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.app.Failure;
import dev.skymargin.app.Resources;
import dev.skymargin.app.output.Terminal;
import dev.skymargin.app.server.accounts.Account;
import dev.skymargin.app.server.accounts.Denied;
import dev.skymargin.app.server.accounts.OpenId;
import dev.skymargin.app.server.accounts.Provider;
import dev.skymargin.app.server.accounts.Role;
import dev.skymargin.app.server.http.Cookies.Kind;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.apache.commons.text.StringEscapeUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The routes under {@code /auth}, by which a browser gets and loses its account. */
final class SignInRoutes {
  private static final Logger LOG = LoggerFactory.getLogger(SignInRoutes.class);

  /** The longest that browsers allow. An open page renews it every minute. */
  private static final Duration KEPT = Duration.ofDays(400);

  private static final Duration AT_THE_PROVIDER = Duration.ofMinutes(15);
  private static final int LONGEST_TOKEN = 300;

  /** Anyone may begin a sign-in, so a slow provider must not take all the server's threads. */
  private static final int MOST_WAITING = 16;

  private record Who(String name, String role, boolean person, @Nullable Instant ends) {}

  /** {@code problem} says why the proof that came no longer holds. */
  private record State(
      boolean accounts,
      boolean sharedToken,
      boolean provider,
      @Nullable Who account,
      @Nullable String problem) {}

  /** {@code next} is where the browser must go to end its session at the provider too. */
  private record SignedOut(@Nullable String next, @Nullable String problem) {}

  private interface Exchange {
    void with(Provider provider) throws Denied, IOException;
  }

  private final @Nullable Gate gate;
  private final Semaphore waiting = new Semaphore(MOST_WAITING);
  private volatile String lastFault = "";

  /** {@code gate} is null if reads need no proof. */
  SignInRoutes(@Nullable Gate gate) {
    this.gate = gate;
  }

  void state(Context http) {
    if (gate == null) {
      Json.reply(http, new State(false, false, false, null, null));
      return;
    }
    try {
      Account account = gate.find(http);
      String token = Guard.bearer(http) == null ? gate.keptToken(http) : null;
      if (token != null) {
        keep(http, token);
      }
      reply(http, account, null);
    } catch (Denied e) {
      // The cookie stays, so a screen comes back by itself if its entry does.
      gate.floods(http);
      reply(http, null, e.reason());
    }
  }

  void withToken(Context http) throws IOException {
    Gate gate = gate();
    String token = Json.line(Json.only(Json.body(http), List.of("token")), "token", LONGEST_TOKEN);
    Account account;
    try {
      account = gate.accounts().ofToken(token, Instant.now());
    } catch (Denied e) {
      throw gate.refusal(http, e);
    }
    if (!account.role().includes(Role.VIEWER)) {
      throw new Refusal(403, "this is a feeder's token, which may only post records");
    }
    gate.cookies(http).remove(Kind.SESSION, Kind.HINT);
    keep(http, token);
    reply(http, account, null);
  }

  /** At the provider too, or the next person at this desk would be signed in as the last. */
  void signOut(Context http) {
    Cookies cookies = gate().cookies(http);
    cookies.remove(Kind.TOKEN, Kind.SESSION, Kind.HINT);
    Json.reply(http, new SignedOut(null, null));
    if (cookies.get(Kind.SESSION) != null && gate().accounts().provider() != null) {
      try {
        exchange(
            provider -> {
              URI next = provider.openId().signOut(cookies.get(Kind.HINT), home(http));
              Json.reply(
                  http,
                  next == null
                      ? new SignedOut(
                          null, "you are still signed in at the provider, so close the browser")
                      : new SignedOut(next.toString(), null));
            });
      } catch (Refusal e) {
        Json.reply(
            http,
            new SignedOut(
                null,
                "you are still signed in at the provider, which does not answer, so close the"
                    + " browser"));
      }
    }
  }

  void begin(Context http) {
    asPage(
        http,
        provider -> {
          OpenId.Attempt attempt = OpenId.Attempt.begin();
          URI next = provider.openId().begin(attempt, callback(http));
          gate().cookies(http).put(Kind.ATTEMPT, attempt.toKeep(), AT_THE_PROVIDER);
          http.redirect(next.toString(), HttpStatus.SEE_OTHER);
        });
  }

  void finish(Context http) {
    asPage(
        http,
        provider -> {
          Cookies cookies = gate().cookies(http);
          OpenId.Attempt attempt =
              OpenId.Attempt.resume(cookies.get(Kind.ATTEMPT), http.queryParam("state"));
          cookies.remove(Kind.ATTEMPT);
          String code = http.queryParam("code");
          if (code == null || code.isBlank()) {
            throw new Denied(
                "the provider answered " + Json.quoted(String.valueOf(http.queryParam("error"))));
          }
          Instant now = Instant.now();
          Provider.SignIn signIn = provider.signIn(attempt, code, callback(http), now);
          if (signIn.session().length() > Cookies.LONGEST) {
            throw new Denied("too many of this person's groups give a role to fit in a cookie");
          }
          // Even for one who has no role: the page says why, and offers to sign them out at the
          // provider.
          cookies.remove(Kind.TOKEN);
          cookies.put(Kind.SESSION, signIn.session(), KEPT);
          cookies.put(
              Kind.HINT, signIn.idToken().length() > Cookies.LONGEST ? "" : signIn.idToken(), KEPT);
          http.redirect("../", HttpStatus.SEE_OTHER);
        });
  }

  /** A person sees what these routes answer, so an error is a page. */
  private void asPage(Context http, Exchange exchange) {
    try {
      exchange(exchange);
    } catch (Refusal refusal) {
      http.status(refusal.status)
          .contentType("text/html; charset=utf-8")
          .result(
              Resources.text(SignInRoutes.class, "not-signed-in.html")
                  .replace(
                      "{reason}",
                      StringEscapeUtils.escapeXml10(String.valueOf(refusal.getMessage())))
                  .getBytes(UTF_8));
    }
  }

  private void exchange(Exchange exchange) {
    Provider provider = gate().accounts().provider();
    if (provider == null) {
      throw new Refusal(404, "the accounts file names no OpenID Connect provider");
    }
    if (!waiting.tryAcquire()) {
      throw new Refusal(429, "too many sign-ins are under way; try again");
    }
    try {
      exchange.with(provider);
      lastFault = "";
    } catch (Denied e) {
      throw new Refusal(403, e.reason());
    } catch (IOException | Failure e) {
      String fault = Terminal.safe(Failure.rootMessage(e));
      if (!fault.equals(lastFault)) {
        LOG.warn("The OpenID Connect provider cannot be used: {}", fault);
      }
      lastFault = fault;
      throw new Refusal(
          503, "the provider cannot be used; the monitor's log says why. A token still works");
    } finally {
      waiting.release();
    }
  }

  private void keep(Context http, String token) {
    gate().cookies(http).put(Kind.TOKEN, URLEncoder.encode(token, UTF_8), KEPT);
  }

  private void reply(Context http, @Nullable Account account, @Nullable String problem) {
    Json.reply(
        http,
        new State(
            true,
            gate().hasSharedToken(),
            gate().accounts().provider() != null,
            account == null
                ? null
                : new Who(
                    account.name(), account.role().toString(), account.person(), account.ends()),
            problem));
  }

  /** A false Host gains nothing, as the provider sends browsers only to addresses on its list. */
  private URI home(Context http) {
    URI url = gate().publicUrl();
    try {
      return url != null ? url : URI.create(http.scheme() + "://" + http.header("Host") + "/");
    } catch (IllegalArgumentException e) {
      throw new Refusal(400, "the Host header is not an address");
    }
  }

  private URI callback(Context http) {
    return home(http).resolve("auth/callback");
  }

  private Gate gate() {
    if (gate == null) {
      throw new Refusal(404, "this server has no accounts");
    }
    return gate;
  }
}
