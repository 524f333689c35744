package dev.skymargin.connectors.feeds;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.Importance;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.types.Password;

/** Polls a receiver's aircraft.json, or OpenSky's state vectors. */
public final class PolledJsonConnector extends FeedConnector {
  private static final String OPENSKY_TOKENS =
      "https://auth.opensky-network.org/auth/realms/opensky-network/protocol/openid-connect/token";
  private static final String A_URL = "an http:// or https:// URL with no user in it";

  @Override
  public ConfigDef config() {
    return new ConfigDef()
        .define("url", ConfigDef.Type.STRING, Importance.HIGH, "What to poll.")
        .define(
            "everySeconds",
            ConfigDef.Type.DOUBLE,
            null,
            Importance.MEDIUM,
            "From one request to the next, unless OpenSky's credits need longer. Default: 10 for a"
                + " URL with /states/ in it, else 1.")
        .define(
            "clientId", ConfigDef.Type.STRING, null, Importance.MEDIUM, "Of an OpenSky API client.")
        .define("clientSecret", ConfigDef.Type.PASSWORD, null, Importance.MEDIUM, "Its secret.")
        .define(
            "tokenUrl",
            ConfigDef.Type.STRING,
            OPENSKY_TOKENS,
            Importance.LOW,
            "Where those are changed for a token.");
  }

  @Override
  Source source(AbstractConfig config) {
    URI url = requireNonNull(parsed(config, "url", PolledJsonConnector::url, A_URL));
    double everySeconds =
        requireNonNullElse(
            config.getDouble("everySeconds"), url.getPath().contains("/states/") ? 10.0 : 1.0);
    if (!(everySeconds >= 0.1 && everySeconds <= 3600)) {
      throw new ConfigException("everySeconds must be between 0.1 and 3600");
    }
    String clientId = config.getString("clientId");
    Password secret = config.getPassword("clientSecret");
    if ((clientId == null) != (secret == null) || (clientId != null && clientId.isEmpty())) {
      throw new ConfigException("give both clientId and clientSecret, or neither");
    }
    return new Poller(
        url,
        Duration.ofMillis(Math.round(1000 * everySeconds)),
        config.getDouble("everySeconds") != null,
        clientId == null || secret == null
            ? null
            : new Poller.Client(
                requireNonNull(parsed(config, "tokenUrl", PolledJsonConnector::url, A_URL)),
                clientId,
                secret));
  }

  private static URI url(String text) {
    if (!text.matches("https?://[^\\s@/]+(/\\S*)?")) {
      throw new IllegalArgumentException();
    }
    return HttpRequest.newBuilder(URI.create(text)).build().uri();
  }
}
