package dev.skymargin.app.server.accounts;

import dev.skymargin.app.output.Terminal;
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
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The {@code oidc} part of the accounts file: who vouches for people, and what each may do. */
public final class Provider {
  private static final Logger LOG = LoggerFactory.getLogger(Provider.class);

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
    blocked =
        oidc.get("blocked").items(0, MOST_ITEMS).stream()
            .map(Provider::subOf)
            .collect(Collectors.toSet());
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
    boolean withheld = groups.isEmpty() && withholdsRoleClaim(identity.claims());
    LOG.info("{} has signed in, with the sub {}", name, Terminal.safe(identity.sub()));
    return new SignIn(
        sessions.write(
            new Sessions.Session(
                identity.sub(), name, withheld ? null : groups, now, now.plus(sessionLength))),
        identity.idToken());
  }

  /** Above 200 groups, Entra ID only says that the claim can be had elsewhere. */
  private boolean withholdsRoleClaim(Map<String, Object> claims) {
    return (claims.get("_claim_names") instanceof Map<?, ?> elsewhere
            && elsewhere.containsKey(roleClaim))
        || (roleClaim.equals("groups") && claims.containsKey("hasgroups"));
  }

  Account ofSession(String text, Instant now) throws Denied {
    Sessions.Session session = sessions.read(text);
    Instant ends = Collections.min(List.of(session.ends(), session.began().plus(sessionLength)));
    if (!now.isBefore(ends)) {
      throw new Denied("the sign-in has expired");
    }
    if (blocked.contains(session.sub())) {
      throw new Denied(session.name() + " is blocked here");
    }
    List<String> groups = session.groups();
    if (groups == null) {
      throw new Denied(
          "the provider left the claim "
              + roleClaim
              + " out of the ID token, as "
              + session.name()
              + " is in too many groups. An administrator must have it send only the groups that"
              + " are assigned to this application, or app roles");
    }
    Role role =
        groups.stream()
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

  /** A dot leads into an object, or is part of a name: of a URL, or of a Keycloak client's id. */
  private static @Nullable Object claim(Map<?, ?> claims, String path) {
    Object found = claims.get(path);
    for (int dot = path.indexOf('.'); found == null && dot >= 0; dot = path.indexOf('.', dot + 1)) {
      if (claims.get(path.substring(0, dot)) instanceof Map<?, ?> inner) {
        found = claim(inner, path.substring(dot + 1));
      }
    }
    return found;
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

  /**
   * A bare text is refused: if it were a name, it would block nobody, or only until they change it.
   */
  private static String subOf(Setting person) {
    if (!person.toJson().isObject()) {
      throw person.error(
          "a person can change their name, so write {sub: ID}, with the ID that the monitor logs as"
              + " they sign in");
    }
    return person.only("sub", "name").get("sub").text();
  }
}
