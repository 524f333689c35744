package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.skymargin.app.Addresses;
import dev.skymargin.app.Certificate;
import dev.skymargin.app.kafka.embedded.Loopback;
import io.javalin.Javalin;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.Map;

/** An OpenID Connect provider, over TLS, that gives whatever ID token a test has put ready. */
final class MockProvider implements AutoCloseable {
  static final String CLIENT = "skymargin";
  static final String SECRET = "0123456789abcdefghijklmnopqrstuv";

  final String issuer;
  volatile ECKey key = newKey();
  volatile String idToken = "";
  volatile String verifier = "";
  private final Javalin server;

  MockProvider(Certificate certificate) {
    int port = Addresses.freePort();
    issuer = "https://127.0.0.1:" + port;
    Tls tls = new Tls(certificate.file(), certificate.key());
    String credentials =
        "Basic " + Base64.getEncoder().encodeToString((CLIENT + ":" + SECRET).getBytes(UTF_8));
    server =
        Loopback.serve(
            Loopback.HOST,
            port,
            config -> {
              config.jetty.addConnector(
                  (jetty, usual) -> tls.connector(jetty, usual, Loopback.HOST, port));
              config.routes.get(
                  "/.well-known/openid-configuration",
                  http ->
                      Json.reply(
                          http,
                          Map.of(
                              "issuer",
                              issuer,
                              "authorization_endpoint",
                              issuer + "/authorize",
                              "token_endpoint",
                              issuer + "/token",
                              "jwks_uri",
                              issuer + "/keys",
                              "end_session_endpoint",
                              issuer + "/end",
                              "subject_types_supported",
                              List.of("public"))));
              config.routes.get("/keys", http -> Json.reply(http, new JWKSet(key).toJSONObject()));
              config.routes.post(
                  "/token",
                  http -> {
                    verifier = http.formParam("code_verifier");
                    if (credentials.equals(http.header("Authorization"))) {
                      Json.reply(
                          http,
                          Map.of("access_token", "a", "token_type", "Bearer", "id_token", idToken));
                    } else {
                      Json.refuse(http, 401, "invalid_client");
                    }
                  });
            });
  }

  /** Those of a good token, for ana. */
  JWTClaimsSet.Builder claims(String nonce, String... roles) {
    return new JWTClaimsSet.Builder()
        .issuer(issuer)
        .audience(CLIENT)
        .subject("1")
        .claim("nonce", nonce)
        .issueTime(new Date())
        .expirationTime(Date.from(Instant.now().plusSeconds(300)))
        .claim("preferred_username", "ana")
        .claim("access", Map.of("roles", List.of(roles)));
  }

  static String signed(JWTClaimsSet.Builder claims, ECKey key) {
    SignedJWT token =
        new SignedJWT(
            new JWSHeader.Builder(JWSAlgorithm.ES256).keyID(key.getKeyID()).build(),
            claims.build());
    try {
      token.sign(new ECDSASigner(key));
    } catch (JOSEException e) {
      throw new AssertionError(e);
    }
    return token.serialize();
  }

  /** All have one id, so that only the signature tells them apart. */
  static ECKey newKey() {
    try {
      return new ECKeyGenerator(Curve.P_256).keyID("key").generate();
    } catch (JOSEException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public void close() {
    server.stop();
  }
}
