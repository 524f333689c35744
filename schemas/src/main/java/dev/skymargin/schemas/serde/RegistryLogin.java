package dev.skymargin.schemas.serde;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.id.ClientID;
import dev.skymargin.schemas.oauth.AccessTokens;
import java.io.IOException;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.security.auth.login.AppConfigurationEntry;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.jspecify.annotations.Nullable;

/**
 * Who this client is to the registry, by Confluent's {@code basic.auth.*} and {@code
 * bearer.auth.*}.
 */
final class RegistryLogin {
  private static final String AUTHORIZATION = "Authorization";
  private static final String BASIC_SOURCE = "basic.auth.credentials.source";
  private static final String BEARER_SOURCE = "bearer.auth.credentials.source";
  private static final String TOKEN = "bearer.auth.token";
  private static final String ISSUER = "bearer.auth.issuer.endpoint.url";
  private static final String CLIENT_ID = "bearer.auth.client.id";
  private static final String CLIENT_SECRET = "bearer.auth.client.secret";
  private static final String SCOPE = "bearer.auth.scope";
  private static final String CLUSTER = "bearer.auth.logical.cluster";
  private static final String POOL = "bearer.auth.identity.pool.id";

  /** The last three tune how Confluent's client reads a token, which this one never does. */
  private static final Set<String> KNOWN =
      Set.of(
          BASIC_SOURCE,
          RestRegistry.USER_INFO_CONFIG,
          BEARER_SOURCE,
          TOKEN,
          ISSUER,
          CLIENT_ID,
          CLIENT_SECRET,
          SCOPE,
          CLUSTER,
          POOL,
          "bearer.auth.scope.claim.name",
          "bearer.auth.sub.claim.name",
          "bearer.auth.cache.expiry.buffer.seconds");

  private final Map<String, String> headers = new HashMap<>();
  private final @Nullable AccessTokens issuer;
  private final String issuerUrl;

  RegistryLogin(RegistrySettings settings, RegistryTls tls) {
    for (String start : List.of("basic.auth.", "bearer.auth.")) {
      settings.startingWith(start, KNOWN);
      settings.startingWith(RegistrySettings.PREFIX + start, KNOWN);
    }
    String userInfo = userInfo(settings);
    String source =
        requireNonNullElse(
                settings.get(BEARER_SOURCE),
                settings.get(ISSUER) != null
                    ? "OAUTHBEARER"
                    : settings.get(TOKEN) != null ? "STATIC_TOKEN" : "")
            .strip();
    if (userInfo != null && !source.isEmpty()) {
      throw new ConfigException("give the schema registry basic.auth.* or bearer.auth.*, not both");
    }
    if (userInfo != null) {
      headers.put(
          AUTHORIZATION, "Basic " + Base64.getEncoder().encodeToString(userInfo.getBytes(UTF_8)));
    }
    switch (source) {
      case "", "OAUTHBEARER" -> {}
      case "STATIC_TOKEN" ->
          headers.put(AUTHORIZATION, "Bearer " + oneWord(TOKEN, settings.require(TOKEN, source)));
      default -> throw new ConfigException(BEARER_SOURCE + " must be STATIC_TOKEN or OAUTHBEARER");
    }
    issuer = source.equals("OAUTHBEARER") ? issuer(settings, tls) : null;
    issuerUrl = String.valueOf(settings.get(ISSUER)).strip().replaceFirst("\\?.*", "");
    Map.of(CLUSTER, "target-sr-cluster", POOL, "Confluent-Identity-Pool-Id")
        .forEach(
            (key, header) -> {
              String value = settings.get(key);
              if (value != null) {
                headers.put(header, oneWord(key, value));
              }
            });
  }

  synchronized Map<String, String> headers() {
    if (issuer != null) {
      try {
        headers.put(AUTHORIZATION, "Bearer " + issuer.get());
      } catch (IOException | IllegalArgumentException e) {
        String fault =
            e instanceof AccessTokens.NoneGiven
                ? "gives none (" + e.getMessage() + ")"
                : requireNonNullElse(RegistryTls.fault(e), "does not answer");
        throw new RegistryUnavailableException(
            "the issuer of the schema registry's tokens at " + issuerUrl + " " + fault, e);
      }
    }
    return Map.copyOf(headers);
  }

  /** After a refusal. False if there is nothing else to try. */
  boolean renew() {
    if (issuer != null) {
      issuer.refused();
    }
    return issuer != null;
  }

  private static @Nullable String userInfo(RegistrySettings settings) {
    String source = requireNonNullElse(settings.get(BASIC_SOURCE), "URL").strip();
    return switch (source) {
      case "URL" -> settings.get(RestRegistry.USER_INFO_CONFIG);
      case "USER_INFO" -> settings.require(RestRegistry.USER_INFO_CONFIG, source);
      case "SASL_INHERIT" -> kafkasUser(settings.require(SaslConfigs.SASL_JAAS_CONFIG, source));
      default -> throw new ConfigException(BASIC_SOURCE + " must be USER_INFO or SASL_INHERIT");
    };
  }

  private static String kafkasUser(String jaas) {
    // Never with the cause, whose message may quote the password.
    ConfigException unusable =
        new ConfigException("SASL_INHERIT needs a username and a password in sasl.jaas.config");
    try {
      AppConfigurationEntry entry =
          JaasContext.loadClientContext(Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(jaas)))
              .configurationEntries()
              .get(0);
      Map<String, ?> options = entry.getOptions();
      if (options.containsKey("username") && options.containsKey("password")) {
        return options.get("username") + ":" + options.get("password");
      }
    } catch (IllegalArgumentException | KafkaException e) {
      throw unusable;
    }
    throw unusable;
  }

  private static AccessTokens issuer(RegistrySettings settings, RegistryTls tls) {
    String url = settings.require(ISSUER, "OAUTHBEARER").strip();
    if (!url.matches(RestRegistry.URL) || !isUri(url)) {
      throw new ConfigException(ISSUER + " must be one http:// or https:// URL");
    }
    return new AccessTokens(
        URI.create(url),
        new ClientSecretBasic(
            new ClientID(settings.require(CLIENT_ID, "OAUTHBEARER").strip()),
            new Secret(settings.require(CLIENT_SECRET, "OAUTHBEARER"))),
        settings.get(SCOPE),
        tls::apply);
  }

  private static boolean isUri(String url) {
    try {
      return new URI(url).toURL() != null;
    } catch (URISyntaxException | MalformedURLException mayQuoteASecret) {
      return false;
    }
  }

  /** The JVM would refuse any other header, and quote it. */
  private static String oneWord(String key, String value) {
    if (!value.strip().matches("\\p{Graph}+")) {
      throw new ConfigException(key + " must be one word in ASCII");
    }
    return value.strip();
  }
}
