package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import dev.skymargin.app.Api;
import dev.skymargin.app.Certificate;
import dev.skymargin.app.Child;
import dev.skymargin.app.cli.Call;
import dev.skymargin.app.server.accounts.Accounts;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** OpenID Connect against a provider that can be made to misbehave. SignInIT has a real one. */
class SignInTest {
  private static final Base64.Encoder BASE64 = Base64.getUrlEncoder().withoutPadding();

  private interface IdToken {
    String with(String nonce) throws Exception;
  }

  @TempDir Path folder;
  private MockProvider provider;
  private Path file;
  private BareServer server;
  private Api api;
  private Map<String, List<String>> asked;

  @BeforeEach
  void start() throws Exception {
    provider = new MockProvider(Certificate.make(folder, "provider", "EC", 30));
    file =
        Files.writeString(
            folder.resolve("accounts.yaml"),
            """
            oidc:
              issuer: %s
              clientId: %s
              clientSecret: %s
              trust: provider.crt
              roleClaim: access.roles
              roles: {viewer: staff, operator: [desk, tower], admin: safety}
            """
                .formatted(provider.issuer, MockProvider.CLIENT, MockProvider.SECRET));
    serve();
  }

  @AfterEach
  void stop() {
    server.close();
    provider.close();
  }

  @Test
  void aPersonGetsTheHighestRoleOfTheClaimAndItHoldsOnAnotherCopyWithNoProvider() throws Exception {
    String cookies = signedIn("canteen", "tower", "staff");

    assertThat(asked.get("code_challenge"))
        .containsExactly(
            BASE64.encodeToString(
                MessageDigest.getInstance("SHA-256").digest(provider.verifier.getBytes(UTF_8))));
    assertThat(asked.get("redirect_uri"))
        .containsExactly("http://127.0.0.1:" + server.port + "/auth/callback");
    provider.close();
    serve();
    assertThat(api.get("/auth/session", "Cookie", cookies).text())
        .contains("\"name\":\"ana\",\"role\":\"operator\"");
    assertThat(api.get("/api/sites", "Cookie", cookies).status()).isEqualTo(200);
    assertThat(api.post("/api/records/movements", "[]", "Cookie", cookies).status()).isEqualTo(403);
    assertThat(api.get("/auth/login").status()).isEqualTo(503);
    assertThat(api.send("DELETE", "/auth/session", "", "Cookie", cookies).text())
        .contains("still signed in at the provider");
  }

  @Test
  void anExpiredForgedOrWronglyAddressedIdTokenSignsNobodyIn() throws Exception {
    Map<String, IdToken> wrong =
        Map.of(
            "Expired",
                nonce ->
                    signed(admin(nonce).expirationTime(Date.from(Instant.now().minusSeconds(120)))),
            "audience", nonce -> signed(admin(nonce).audience("another-client")),
            "authorized party",
                nonce ->
                    signed(
                        admin(nonce)
                            .audience(List.of("another-client", MockProvider.CLIENT))
                            .claim("azp", "another-client")),
            "issuer", nonce -> signed(admin(nonce).issuer("https://other.example")),
            "nonce", nonce -> signed(admin("that of an earlier sign-in")),
            "Invalid signature", nonce -> MockProvider.signed(admin(nonce), MockProvider.newKey()),
            "Signed ID token expected", nonce -> new PlainJWT(admin(nonce).build()).serialize(),
            "Another algorithm",
                nonce -> {
                  SignedJWT token =
                      new SignedJWT(new JWSHeader(JWSAlgorithm.HS256), admin(nonce).build());
                  token.sign(new MACSigner(MockProvider.SECRET));
                  return token.serialize();
                },
            "no name", nonce -> signed(admin(nonce).claim("preferred_username", "ana\u202e")));

    for (Map.Entry<String, IdToken> token : wrong.entrySet()) {
      Api.Reply reply = signIn(token.getValue());

      assertThat(reply.status()).as(token.getKey()).isEqualTo(403);
      assertThat(reply.text()).contains(token.getKey());
      assertThat(cookies(reply)).isEmpty();
    }
    // The provider's new key is taken up at once.
    provider.key = MockProvider.newKey();
    assertThat(signIn(nonce -> signed(admin(nonce))).status()).isEqualTo(303);
    assertThat(api.get("/api/sites", "Authorization", "Bearer " + provider.idToken).status())
        .isEqualTo(401);
  }

  @Test
  void onlyTheBrowserThatBeganASignInFinishesItAndTheProvidersTextStaysText() {
    String another = cookies(begin());
    String own = cookies(begin());
    provider.idToken = signed(admin(asked.get("nonce").get(0)));
    String callback = "/auth/callback?state=" + asked.get("state").get(0);

    assertThat(api.get(callback + "&code=c").status()).isEqualTo(403);
    assertThat(api.get(callback + "&code=c", "Cookie", another).status()).isEqualTo(403);
    assertThat(api.get(callback + "&error=%3Cb%3E", "Cookie", own).text()).contains("&lt;b&gt;");
    assertThat(api.get(callback + "&code=c", "Cookie", own).status()).isEqualTo(303);
  }

  @Test
  void aSessionThatWasAlteredOrHasExpiredIsRefused() throws Exception {
    String session = signedIn("staff").replaceFirst(".*skymargin-session=([^;]*).*", "$1");
    String[] parts = session.split("\\.", -1);
    String raised =
        BASE64.encodeToString(
            new String(Base64.getUrlDecoder().decode(parts[1]), UTF_8)
                .replace("staff", "safety")
                .getBytes(UTF_8));
    Accounts accounts = Accounts.follow(file).get();

    for (String forged :
        List.of(
            parts[0] + "." + raised + "." + parts[2],
            BASE64.encodeToString("{\"alg\":\"none\"}".getBytes(UTF_8)) + "." + raised + ".",
            provider.idToken,
            "junk")) {
      assertThat(api.get("/api/sites", "Cookie", "skymargin-session=" + forged).status())
          .isEqualTo(401);
    }
    assertThat(accounts.ofSession(session, Instant.now().plus(Duration.ofHours(11))).name())
        .isEqualTo("ana");
    assertThatThrownBy(() -> accounts.ofSession(session, Instant.now().plus(Duration.ofHours(12))))
        .hasMessageContaining("expired");
  }

  @Test
  void whatTheFileSaysNowDecidesAboutOneWhoIsSignedInAlready() throws Exception {
    assertThat(api.get("/api/sites", "Cookie", signedIn("admin")).text())
        .contains("ana has no role here");
    String cookies = signedIn("desk");
    String good = Files.readString(file);

    for (Map.Entry<String, String> change :
        Map.of(
                "is blocked", good + "  blocked: [{sub: 1}]\n",
                "has no role", good.replace("desk, ", ""),
                "has expired", good + "  sessionLength: 1s\n",
                "a token has the name",
                    good + "tokens: [{name: ana, role: viewer, sha256: " + "a".repeat(64) + "}]\n",
                "was not made here",
                    good.replace(MockProvider.SECRET, "another " + MockProvider.SECRET))
            .entrySet()) {
      Files.writeString(file, change.getValue());

      await()
          .atMost(Child.PATIENCE)
          .until(() -> api.get("/api/sites", "Cookie", cookies).text().contains(change.getKey()));
    }
  }

  @Test
  void aBlockedPersonStaysOutUnderANewNameAndAnotherMayHaveTheOldOne() throws Exception {
    String good = Files.readString(file);
    Files.writeString(file, good + "  blocked: [{sub: 1, name: ana}]\n");
    serve();

    assertThat(sitesFor(nonce -> signed(admin(nonce).claim("preferred_username", "anna"))).text())
        .contains("anna is blocked");
    assertThat(sitesFor(nonce -> signed(admin(nonce).subject("2"))).status()).isEqualTo(200);

    Files.writeString(file, good + "  blocked: [ana]\n");
    Call.of("run", "--accounts", file).assertError(1, "write {sub: ID}");
  }

  @Test
  void groupsThatEntraIdLeavesOutAreNamedAsTheCause() throws Exception {
    Files.writeString(file, Files.readString(file).replace("access.roles", "groups"));
    serve();

    for (Map.Entry<String, Object> overage :
        Map.<String, Object>of("_claim_names", Map.of("groups", "src1"), "hasgroups", true)
            .entrySet()) {
      Api.Reply reply =
          sitesFor(
              nonce -> signed(provider.claims(nonce).claim(overage.getKey(), overage.getValue())));
      assertThat(reply.status()).isEqualTo(401);
      assertThat(reply.text()).contains("too many groups", "app roles").doesNotContain("no role");
    }
  }

  @Test
  void theRolesOfAKeycloakClientWithDotsInItsIdAreFound() throws Exception {
    Files.writeString(
        file,
        Files.readString(file).replace("access.roles", "resource_access.sky.example.org.roles"));
    serve();
    Map<String, Object> clients =
        Map.of(
            "sky", Map.of("roles", List.of("safety")),
            "sky.example.org", Map.of("roles", List.of("desk")));

    String cookies =
        cookies(signIn(nonce -> signed(provider.claims(nonce).claim("resource_access", clients))));

    assertThat(api.get("/auth/session", "Cookie", cookies).text())
        .contains("\"role\":\"operator\"");
  }

  @Test
  void behindAProxyThePublicUrlIsUsedAndSigningOutGoesOnToTheProvider() throws Exception {
    Files.writeString(file, Files.readString(file) + "  url: https://ops.example/sky\n");
    serve();

    String cookies = signedIn("desk");

    assertThat(asked.get("redirect_uri")).containsExactly("https://ops.example/sky/auth/callback");
    assertThat(cookies).startsWith("__Host-");
    Api.Reply out =
        api.send("DELETE", "/auth/session", "", "Cookie", cookies, "Origin", "https://ops.example");
    assertThat(out.json().path("next").asText())
        .startsWith(provider.issuer + "/end?")
        .contains("id_token_hint=" + provider.idToken);
    assertThat(out.headers().allValues("Set-Cookie"))
        .hasSize(3)
        .allMatch(each -> each.contains("Max-Age=0") && each.contains("Secure"));
  }

  @Test
  void aProviderThatIsNotTrustedOrNotTheOneNamedIsNotUsedAndTokensStillWork() throws Exception {
    String token = Call.ok("token", "wall", "--accounts", file).out().strip();
    String good = Files.readString(file);

    for (String wrong :
        List.of(
            good.replace("  trust: provider.crt\n", ""),
            good.replace(provider.issuer, provider.issuer + "/"))) {
      Files.writeString(file, wrong);
      serve();

      assertThat(api.get("/auth/login").status()).isEqualTo(503);
      assertThat(api.get("/api/sites", "Authorization", "Bearer " + token).status()).isEqualTo(200);
    }
  }

  /** What a browser would send back. */
  static String cookies(Api.Reply reply) {
    return reply.headers().allValues("Set-Cookie").stream()
        .map(cookie -> cookie.split(";", 2)[0])
        .filter(cookie -> !cookie.endsWith("="))
        .collect(Collectors.joining("; "));
  }

  private void serve() {
    if (server != null) {
      server.close();
    }
    server = new BareServer(file, null);
    api = new Api(server.port);
  }

  private Api.Reply sitesFor(IdToken token) throws Exception {
    return api.get("/api/sites", "Cookie", cookies(signIn(token)));
  }

  private String signedIn(String... groups) throws Exception {
    return cookies(signIn(nonce -> signed(provider.claims(nonce, groups))));
  }

  private Api.Reply signIn(IdToken token) throws Exception {
    String attempt = cookies(begin());
    provider.idToken = token.with(asked.get("nonce").get(0));
    return api.get("/auth/callback?code=c&state=" + asked.get("state").get(0), "Cookie", attempt);
  }

  private Api.Reply begin() {
    Api.Reply reply = api.get("/auth/login");
    asked =
        URLUtils.parseParameters(
            URI.create(reply.headers().firstValue("Location").orElseThrow()).getRawQuery());
    return reply;
  }

  private JWTClaimsSet.Builder admin(String nonce) {
    return provider.claims(nonce, "safety");
  }

  private String signed(JWTClaimsSet.Builder claims) {
    return MockProvider.signed(claims, provider.key);
  }
}
