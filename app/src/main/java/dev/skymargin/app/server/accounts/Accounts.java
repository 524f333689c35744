package dev.skymargin.app.server.accounts;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.app.Failure;
import dev.skymargin.app.Reloaded;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteException;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Digests;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One reading of the accounts file. docs/accounts.md has its keys. */
public final class Accounts {
  private static final int MOST_TOKENS = 10_000;

  private final Map<String, Account> byDigest = new HashMap<>();
  private final @Nullable Provider provider;

  private Accounts(String token, Account only) {
    provider = null;
    byDigest.put(digest(token), only);
  }

  private Accounts(Path file, @Nullable Setting root) {
    if (root == null) {
      provider = null;
      return;
    }
    root.only("tokens", "oidc");
    root.get("tokens").items(0, MOST_TOKENS).forEach(this::addToken);
    provider = root.get("oidc").isPresent() ? new Provider(root.get("oidc"), file) : null;
  }

  /** For a server with one token in place of accounts. A browser that keeps it may only read. */
  public static Accounts ofSharedToken(String token) {
    return new Accounts(token, new Account("shared token", Role.VIEWER, false, null));
  }

  public static Reloaded<Accounts> follow(Path file) {
    return new Reloaded<>(List.of(file), contents -> parse(file, contents.get(0)));
  }

  static Accounts parse(Path file, byte[] content) {
    SiteSource yaml = SiteSource.of(file.toString(), Map.of(SiteSource.SITE_FILE, content));
    // Who empties the file means to shut everybody out, and must not be left with the old accounts.
    boolean empty = yaml.text().lines().allMatch(line -> line.matches("\\s*(#.*)?"));
    try {
      return new Accounts(file, empty ? null : yaml.root());
    } catch (SiteException e) {
      throw new Failure(
          String.valueOf(e.getMessage()), "See docs/accounts.md for the accounts file.", e);
    }
  }

  /** Null if people cannot sign in. */
  public @Nullable Provider provider() {
    return provider;
  }

  public boolean isEmpty() {
    return byDigest.isEmpty() && provider == null;
  }

  /** The time that a look-up takes can tell only of digests, which lead to no token. */
  public Account ofToken(String token, Instant now) throws Denied {
    Account account = byDigest.get(digest(token));
    if (account == null) {
      throw new Denied("the token is wrong, or has been withdrawn");
    }
    if (account.ends() != null && !now.isBefore(account.ends())) {
      throw new Denied("the token has expired");
    }
    return account;
  }

  /** The person whom a session of {@link Provider#signIn} names, by what the file says now. */
  public Account ofSession(String session, Instant now) throws Denied {
    if (provider == null) {
      throw new Denied("people can no longer sign in here");
    }
    Account person = provider.ofSession(session, now);
    if (hasToken(person.name())) {
      throw new Denied(
          "a token has the name "
              + person.name()
              + " too, and the journal could not tell them apart");
    }
    return person;
  }

  boolean hasToken(String name) {
    return byDigest.values().stream().anyMatch(account -> account.name().equalsIgnoreCase(name));
  }

  int tokens() {
    return byDigest.size();
  }

  static String digest(String token) {
    return HexFormat.of().formatHex(Digests.sha256().digest(token.getBytes(UTF_8)));
  }

  private void addToken(Setting token) {
    token.only("name", "role", "sha256", "expires");
    String name = token.get("name").text();
    if (!Account.isName(name)) {
      throw token
          .get("name")
          .error("expected at most " + Account.LONGEST_NAME + " visible characters");
    }
    Setting sha256 = token.get("sha256");
    String digest = sha256.text().toLowerCase(Locale.ROOT);
    // Not quoted, as it may be the token itself.
    if (!digest.matches("[0-9a-f]{64}")) {
      throw sha256.error("expected the token's SHA-256, as 64 hexadecimal digits");
    }
    if (digest.equals(digest(""))) {
      throw sha256.error("this is the SHA-256 of an empty text");
    }
    Account account =
        new Account(
            name, token.get("role").choice(Role.class), false, expiry(token.get("expires")));
    if (byDigest.put(digest, account) != null) {
      throw sha256.error("another token has the same");
    }
  }

  private static @Nullable Instant expiry(Setting expires) {
    try {
      return expires.isPresent() ? Timing.instant(expires.text(), ZoneOffset.UTC) : null;
    } catch (DateTimeException e) {
      throw expires.error(
          "'" + expires.text() + "' is not a time like 2027-03-01 or 2027-03-01T06:00Z");
    }
  }
}
