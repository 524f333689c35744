package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.app.server.accounts.Account;
import dev.skymargin.app.server.accounts.Accounts;
import dev.skymargin.app.server.accounts.Denied;
import dev.skymargin.app.server.accounts.Provider;
import dev.skymargin.app.server.accounts.Role;
import io.javalin.http.Context;
import java.net.URI;
import java.net.URLDecoder;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds the account behind a request, by what the accounts file says at that moment. */
final class Gate {
  private final Supplier<Accounts> accounts;
  private final boolean sharedToken;
  private final WrongTokens wrongTokens = new WrongTokens();

  private Gate(Supplier<Accounts> accounts, boolean sharedToken) {
    this.accounts = accounts;
    this.sharedToken = sharedToken;
  }

  /** Null if reads need no proof. */
  static @Nullable Gate of(HttpSettings settings) {
    if (settings.accounts() != null) {
      return new Gate(settings.accounts()::get, false);
    }
    if (settings.token() == null || settings.openReads()) {
      return null;
    }
    Accounts viewer = Accounts.ofSharedToken(settings.token());
    return new Gate(() -> viewer, true);
  }

  /** True if there are no accounts, and it guards reads with the server's one token. */
  boolean hasSharedToken() {
    return sharedToken;
  }

  Accounts accounts() {
    return accounts.get();
  }

  /** Refuses all but accounts that have a role, and tells the handler who asks. */
  void admit(Context http, Role needed) {
    Account account = identify(http);
    if (!account.role().includes(needed)) {
      throw new Refusal(
          403,
          "this needs the role "
              + needed
              + ", and "
              + account.name()
              + " has the role "
              + account.role());
    }
    http.attribute(Caller.ATTRIBUTE, new Caller(account.name(), true));
  }

  /** For a request that lasts: whether it would be admitted now. */
  boolean stillAdmits(Context http, Role needed) {
    try {
      Account account = find(http);
      return account != null && account.role().includes(needed);
    } catch (Denied e) {
      return false;
    }
  }

  Account identify(Context http) {
    Account account;
    try {
      account = find(http);
    } catch (Denied e) {
      throw refusal(http, e);
    }
    if (account == null) {
      http.header("WWW-Authenticate", "Bearer");
      throw new Refusal(401, "sign in, or send a token as Authorization: Bearer TOKEN");
    }
    return account;
  }

  /** Null if the request brings no proof at all. */
  @Nullable Account find(Context http) throws Denied {
    String token = Guard.bearer(http);
    if (token == null) {
      token = keptToken(http);
    }
    if (token != null) {
      return accounts().ofToken(token, Instant.now());
    }
    String session = cookies(http).get(Cookies.Kind.SESSION);
    return session == null ? null : accounts().ofSession(session, Instant.now());
  }

  /** The token that a screen has signed in with. */
  @Nullable String keptToken(Context http) throws Denied {
    String kept = cookies(http).get(Cookies.Kind.TOKEN);
    try {
      return kept == null ? null : URLDecoder.decode(kept, UTF_8);
    } catch (IllegalArgumentException e) {
      throw new Denied("the cookie is damaged");
    }
  }

  /** Counts a wrong proof, and gives the answer to it. */
  Refusal refusal(Context http, Denied denied) {
    if (floods(http)) {
      http.header("Retry-After", String.valueOf(WrongTokens.PERIOD.toSeconds()))
          .header("Connection", "close");
      return new Refusal(429, denied.reason() + "; too many such requests come from this address");
    }
    http.header("WWW-Authenticate", "Bearer error=\"invalid_token\"");
    return new Refusal(401, denied.reason());
  }

  /** Counts a wrong proof, and says whether it is one too many. */
  boolean floods(Context http) {
    return wrongTokens.floods(http.req().getRemoteAddr(), Instant.now());
  }

  long refused() {
    return wrongTokens.total();
  }

  Cookies cookies(Context http) {
    URI url = publicUrl();
    return new Cookies(
        http, http.req().isSecure() || (url != null && url.getScheme().equals("https")));
  }

  /** The dashboard's address as people know it, if the file gives one. */
  @Nullable URI publicUrl() {
    Provider provider = accounts().provider();
    return provider == null ? null : provider.url();
  }
}
