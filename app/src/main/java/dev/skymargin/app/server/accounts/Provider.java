package dev.skymargin.app.server.accounts;

import dev.skymargin.engine.site.Setting;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The {@code oidc} part of the accounts file: who vouches for people, and what each may do. */
public final class Provider {
  /** Sessions are signed with a key made from it, so it must not be one that can be guessed. */
  private static final int SHORTEST_SECRET = 20;

  private static final Duration A_SHIFT = Duration.ofHours(12);
  private static final Duration LONGEST_SESSION = Duration.ofDays(30);
  private static final int MOST_ITEMS = 1000;

  /**
   * A finished sign-in.
   *
   * @param session proves it to any copy that has the same file
   * @param idToken tells the provider whose session to end
   */
  public record SignIn(String session, String idToken) {}

  private final OpenId openId;
  private final Sessions sessions;
  private final @Nullable URI url;
  private final String nameClaim;
  private final String roleClaim;
  private final Duration sessionLength;
  private final Map<String, Role> roles = new HashMap<>();
  private final Set<String> blocked;

  Provider(Setting oidc, Path accountsFile) {
    oidc.only(
        "issuer",
        "clientId",
        "clientSecret",
        "roleClaim",
        "roles",
        "nameClaim",
        "scopes",
        "url",
        "trust",
        "sessionLength",
        "blocked");
    URI issuer = address(oidc.get("issuer"));
    String clientId = oidc.get("clientId").text();
    String secret = oidc.get("clientSecret").text();
    if (secret.length() < SHORTEST_SECRET) {
      throw oidc.get("clientSecret")
          .error("needs at least " + SHORTEST_SECRET + " random characters");
    }
    url =
        oidc.get("url").isPresent()
            ? URI.create(address(oidc.get("url")).toString().replaceFirst("/*$", "/"))
            : null;
    nameClaim =
        oidc.get("nameClaim").isPresent() ? oidc.get("nameClaim").text() : "preferred_username";
    roleClaim = oidc.get("roleClaim").text();
    Setting length = oidc.get("sessionLength");
    sessionLength = length.isPresent() ? Duration.ofMillis(length.durationMs()) : A_SHIFT;
    if (sessionLength.toSeconds() < 1 || sessionLength.compareTo(LONGEST_SESSION) > 0) {
      throw length.error("must be from 1s to 30d");
    }
    readRoles(oidc.get("roles"));
    blocked = texts(oidc.get("blocked")).stream().map(Provider::folded).collect(Collectors.toSet());
    Setting trust = oidc.get("trust");
    openId =
        new OpenId(
            issuer,
            clientId,
            secret,
            oidc.get("scopes").isPresent() ? texts(oidc.get("scopes")) : List.of("profile"),
            trust.isPresent() ? accountsFile.resolveSibling(trust.text()) : null);
    sessions = new Sessions(secret, List.of(issuer.toString(), clientId, nameClaim, roleClaim));
  }

  /** The dashboard's address as people know it, or null for that by which each request came. */
  public @Nullable URI url() {
    return url;
  }

  public OpenId openId() {
    return openId;
  }

  /** Trades the code that the provider gave a browser for a session. */
  public SignIn signIn(OpenId.Attempt attempt, String code, URI callback, Instant now)
      throws Denied, IOException {
    OpenId.Identity identity = openId.finish(attempt, code, callback);
    if (!(claim(identity.claims(), nameClaim) instanceof String name) || !Account.isName(name)) {
      throw new Denied(
          "the provider's ID token has no name of at most "
              + Account.LONGEST_NAME
              + " visible characters in the claim "
              + nameClaim);
    }
    Object claimed = Objects.requireNonNullElse(claim(identity.claims(), roleClaim), List.of());

    // Only those that count, as a cookie is small and a person may be in hundreds of groups.
    List<String> groups =
        (claimed instanceof Collection<?> several ? several : List.of(claimed))
            .stream().map(String::valueOf).filter(roles::containsKey).distinct().toList();
    return new SignIn(
        sessions.write(new Sessions.Session(name, groups, now, now.plus(sessionLength))),
        identity.idToken());
  }

  Account ofSession(String text, Instant now) throws Denied {
    Sessions.Session session = sessions.read(text);
    Instant ends = Collections.min(List.of(session.ends(), session.began().plus(sessionLength)));
    if (!now.isBefore(ends)) {
      throw new Denied("the sign-in has expired");
    }
    if (blocked.contains(folded(session.name()))) {
      throw new Denied(session.name() + " is blocked here");
    }
    Role role =
        session.groups().stream()
            .map(roles::get)
            .filter(Objects::nonNull)
            .max(Comparator.naturalOrder())
            .orElseThrow(
                () ->
                    new Denied(
                        session.name()
                            + " has no role here: nothing in the ID token's claim "
                            + roleClaim
                            + " gives one"));
    return new Account(session.name(), role, true, ends);
  }

  private void readRoles(Setting setting) {
    // From low to high, so that a value under two roles has the higher.
    List<Role> ofPeople = List.of(Role.VIEWER, Role.OPERATOR, Role.ADMIN);
    setting.only(ofPeople.stream().map(Role::toString).toList());
    for (Role role : ofPeople) {
      (setting.isPresent() ? texts(setting.get(role.toString())) : List.of(role.toString()))
          .forEach(value -> roles.put(value, role));
    }
  }

  /** A claim's own name may have dots, as a URL does. Otherwise they lead into objects. */
  private static @Nullable Object claim(Map<?, ?> claims, String path) {
    int dot = path.indexOf('.');
    if (dot < 0 || claims.containsKey(path)) {
      return claims.get(path);
    }
    return claims.get(path.substring(0, dot)) instanceof Map<?, ?> inner
        ? claim(inner, path.substring(dot + 1))
        : null;
  }

  private static URI address(Setting setting) {
    try {
      URI address = new URI(setting.text());
      if (OpenId.isPrivate(address)
          && address.getQuery() == null
          && address.getFragment() == null) {
        return address;
      }
    } catch (URISyntaxException e) {
      throw setting.error("is not a URL: " + e.getReason());
    }
    throw setting.error(
        "expected a URL that starts with https://, or http:// on loopback, and has no ? or #");
  }

  private static List<String> texts(Setting list) {
    return list.items(0, MOST_ITEMS).stream().map(Setting::text).toList();
  }

  private static String folded(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
