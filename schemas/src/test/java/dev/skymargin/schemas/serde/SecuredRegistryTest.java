package dev.skymargin.schemas.serde;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.TrustManagerFactory;
import org.apache.avro.Schema;
import org.apache.kafka.common.config.ConfigException;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Confluent's settings against a stand-in for a registry, with real TLS on loopback. */
class SecuredRegistryTest {
  private static final String PASSWORD = "store-secret";
  private static final String SSL = "schema.registry.ssl.";
  private static final Schema LONG = Schema.create(Schema.Type.LONG);

  @TempDir static Path folder;
  private static Path store;
  private static Path pem;
  private static SSLContext context;

  private final Map<String, String> settings = new HashMap<>();
  private final List<String> tokenRequests = new CopyOnWriteArrayList<>();
  private volatile @Nullable String wanted;
  private volatile boolean wantsCertificate;
  private volatile Headers heard;
  private HttpsServer server;
  private String url;

  @BeforeAll
  static void makeCertificate() throws Exception {
    store = folder.resolve("store.p12");
    Process keytool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-alias",
                "it",
                "-keyalg",
                "EC",
                "-dname",
                "CN=registry",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                store.toString(),
                "-storepass",
                PASSWORD)
            .start();
    assertThat(keytool.waitFor()).isZero();
    KeyStore keys = KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray());
    pem =
        Files.writeString(
            folder.resolve("ca.pem"),
            "-----BEGIN CERTIFICATE-----\n"
                + Base64.getMimeEncoder().encodeToString(keys.getCertificate("it").getEncoded())
                + "\n-----END CERTIFICATE-----\n");
    KeyManagerFactory own = KeyManagerFactory.getInstance("PKIX");
    own.init(keys, PASSWORD.toCharArray());
    TrustManagerFactory trusted = TrustManagerFactory.getInstance("PKIX");
    trusted.init(keys);
    context = SSLContext.getInstance("TLS");
    context.init(own.getKeyManagers(), trusted.getTrustManagers(), null);
  }

  @BeforeEach
  void listen() throws IOException {
    server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setHttpsConfigurator(
        new HttpsConfigurator(context) {
          @Override
          public void configure(HttpsParameters parameters) {
            SSLParameters tls = context.getDefaultSSLParameters();
            tls.setNeedClientAuth(wantsCertificate);
            tls.setProtocols(new String[] {"TLSv1.3"});
            parameters.setSSLParameters(tls);
          }
        });
    server.createContext(
        "/schemas",
        exchange -> {
          heard = exchange.getRequestHeaders();
          answer(
              exchange,
              wanted == null || wanted.equals(heard.getFirst("Authorization")) ? 200 : 401,
              "{\"schema\": \"\\\"long\\\"\"}");
        });
    server.createContext(
        "/token",
        exchange -> {
          tokenRequests.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          answer(
              exchange,
              "Basic b3BzOnB3".equals(exchange.getRequestHeaders().getFirst("Authorization"))
                  ? 200
                  : 400,
              "{\"access_token\": \"t" + tokenRequests.size() + "\"}");
        });
    server.start();
    url = "https://127.0.0.1:" + server.getAddress().getPort();
    settings.putAll(
        Map.of(
            RestRegistry.URL_CONFIG,
            url,
            SSL + "truststore.type",
            "PEM",
            SSL + "truststore.location",
            pem.toString()));
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void aCertificateIsTrustedByTheSettingsAndBlamedWithoutThem() {
    assertThat(ask()).isEqualTo(LONG);

    settings.keySet().removeIf(key -> key.startsWith(SSL));
    assertUnavailable("has a certificate that is not trusted", SSL + "truststore.location");
  }

  @Test
  void aCertificateForAnotherHostIsRefusedUnlessThatCheckIsTurnedOff() {
    settings.put(RestRegistry.URL_CONFIG, url.replace("127.0.0.1", "localhost"));
    assertUnavailable("has a certificate that is not trusted", "localhost");

    settings.put(SSL + "endpoint.identification.algorithm", "");
    assertThat(ask()).isEqualTo(LONG);
  }

  @Test
  void aRegistryThatWantsACertificateGetsThatOfTheKeyStore() {
    wantsCertificate = true;
    assertUnavailable(SSL + "keystore.location");

    settings.putAll(
        Map.of(SSL + "keystore.location", store.toString(), SSL + "keystore.password", PASSWORD));
    assertThat(ask()).isEqualTo(LONG);
  }

  @Test
  void onlyTheEnabledProtocolsAreSpoken() {
    settings.put(SSL + "enabled.protocols", "TLSv1.2");
    assertUnavailable("fails in TLS");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Basic b3BzOnB3 | basic.auth.user.info=ops:pw
          Basic b3BzOnB3 | schema.registry.basic.auth.user.info=ops:pw,basic.auth.credentials.source=USER_INFO
          Basic b3BzOnB3 | basic.auth.credentials.source=SASL_INHERIT,sasl.jaas.config=a.Module required username="ops" password="pw";
          Bearer abc     | bearer.auth.token=abc
          Bearer abc     | schema.registry.bearer.auth.token=abc,bearer.auth.credentials.source=STATIC_TOKEN
          """)
  void eachWayToLogInIsUsed(String header, String given) {
    wanted = header;
    assertUnavailable("refuses this client (HTTP 401)");

    put(given);
    assertThat(ask()).isEqualTo(LONG);
  }

  @Test
  void aTokenFromAnIssuerIsKeptUntilItIsRefused() {
    put(
        "bearer.auth.credentials.source=OAUTHBEARER,bearer.auth.client.id=ops,bearer.auth.client.secret=pw");
    put(
        "bearer.auth.scope=a"
            + " b,bearer.auth.logical.cluster=lsrc-1,bearer.auth.identity.pool.id=pool-1");
    put("bearer.auth.issuer.endpoint.url=" + url + "/token");
    RestRegistry registry = new RestRegistry(settings);

    wanted = "Bearer t1";
    registry.schema(1);
    registry.schema(2);
    assertThat(tokenRequests).hasSize(1);
    assertThat(tokenRequests.get(0).split("&", -1))
        .containsExactlyInAnyOrder("grant_type=client_credentials", "scope=a+b");
    assertThat(heard.getFirst("target-sr-cluster")).isEqualTo("lsrc-1");
    assertThat(heard.getFirst("Confluent-Identity-Pool-Id")).isEqualTo("pool-1");
    wanted = "Bearer t2";
    assertThat(registry.schema(3)).isEqualTo(LONG);

    put("bearer.auth.client.secret=wrong");
    assertUnavailable("the issuer of the schema registry's tokens", "gives none (HTTP 400)");
    put(
        "bearer.auth.issuer.endpoint.url="
            + url.replace("127.0.0.1", "localhost")
            + "/token?key=secret");
    assertUnavailable("/token has a certificate that is not trusted");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          schema.registry.ssl.trustore.location=secret | schema.registry.ssl.trustore.location is no setting
          bearer.auth.tokn=secret | bearer.auth.tokn is no setting
          bearer.auth.token=a secret | must be one word
          bearer.auth.credentials.source=CUSTOM | must be STATIC_TOKEN or OAUTHBEARER
          bearer.auth.credentials.source=OAUTHBEARER | needs bearer.auth.issuer.endpoint.url
          bearer.auth.token=secret,basic.auth.user.info=a:secret | not both
          basic.auth.credentials.source=SASL_INHERIT,sasl.jaas.config=a secret | needs a username and a password
          schema.registry.ssl.truststore.location=absent.pem | absent.pem
          """)
  void aSettingThatCannotWorkIsAnErrorThatShowsNoSecret(String given, String message) {
    put(given);

    assertThatThrownBy(this::ask)
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(message)
        .hasMessageNotContaining("secret");
  }

  private Schema ask() {
    return new RestRegistry(settings).schema(1);
  }

  private void put(String pairs) {
    for (String pair : pairs.split(",")) {
      settings.put(pair.split("=", 2)[0], pair.split("=", 2)[1]);
    }
  }

  private void assertUnavailable(String... parts) {
    assertThatThrownBy(this::ask)
        .isInstanceOf(RegistryUnavailableException.class)
        .hasMessageContainingAll(parts);
  }

  private static void answer(HttpExchange exchange, int status, String json) throws IOException {
    exchange.sendResponseHeaders(status, json.length());
    exchange.getResponseBody().write(json.getBytes(UTF_8));
    exchange.close();
  }
}
