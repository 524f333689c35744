package dev.skymargin.connectors.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.schemas.serde.AvroJson;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** Posts each alert as JSON, with the headers and the signature of Standard Webhooks. */
public final class Webhook extends Receiver {
  private static final String ALGORITHM = "HmacSHA256";
  private static final String BASE64_SECRET = "whsec_";

  private static final Pattern HEARTBEAT = Pattern.compile("#heartbeat=([1-9]\\d{0,3})([sm])");

  private record Heartbeat(String type, Instant timestamp, long everySeconds) {}

  private final @Nullable SecretKeySpec key;
  private final @Nullable Duration heartbeatEvery;
  private Instant lastHeartbeat = Instant.EPOCH;

  /**
   * A URL that ends like {@code #heartbeat=60s} asks for heartbeats. A secret is taken as it is, or
   * as Base64 after {@code whsec_}.
   *
   * @throws IllegalArgumentException for a wrong URL, or a wrong secret
   */
  public Webhook(String url, @Nullable String secret) {
    super("webhook", new Endpoint(HEARTBEAT.matcher(url).replaceFirst("")));
    heartbeatEvery = heartbeatEvery(url.strip());
    key = secret == null ? null : key(secret);
  }

  @Override
  void deliver(Raised raised, Instant now) throws IOException, InterruptedException {
    post(raised.alert().getId(), AvroJson.compact(raised.alert()), now);
  }

  @Override
  boolean keepUp(boolean healthy, Instant now) throws IOException, InterruptedException {
    if (heartbeatEvery == null
        || !healthy
        || Duration.between(lastHeartbeat, now).abs().compareTo(heartbeatEvery) < 0) {
      return false;
    }
    post(
        "heartbeat-" + UUID.randomUUID(),
        AvroJson.compact(new Heartbeat("heartbeat", now, heartbeatEvery.toSeconds())),
        now);
    lastHeartbeat = now;
    return true;
  }

  private static @Nullable Duration heartbeatEvery(String url) {
    int start = url.toLowerCase(Locale.ROOT).indexOf("#heartbeat");
    if (start < 0) {
      return null;
    }
    Matcher asked = HEARTBEAT.matcher(url.substring(start));
    if (!asked.matches()) {
      throw new IllegalArgumentException(
          "asks for heartbeats with an end like #heartbeat=30s or #heartbeat=5m");
    }
    return Duration.ofSeconds(
        Long.parseLong(asked.group(1)) * (asked.group(2).equals("m") ? 60 : 1));
  }

  private void post(String id, String body, Instant now) throws IOException, InterruptedException {
    String seconds = String.valueOf(now.getEpochSecond());
    Map<String, String> headers =
        new TreeMap<>(Map.of("webhook-id", id, "webhook-timestamp", seconds));
    if (key != null) {
      headers.put("webhook-signature", signature(key, id + "." + seconds + "." + body));
    }
    endpoint.post(body.getBytes(UTF_8), headers);
  }

  static SecretKeySpec key(String secret) {
    try {
      return new SecretKeySpec(
          secret.startsWith(BASE64_SECRET)
              ? Base64.getDecoder().decode(secret.substring(BASE64_SECRET.length()))
              : secret.getBytes(UTF_8),
          ALGORITHM);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "has a secret that is empty, or is not Base64 after " + BASE64_SECRET);
    }
  }

  static String signature(SecretKeySpec key, String content) {
    try {
      Mac mac = Mac.getInstance(ALGORITHM);
      mac.init(key);
      return "v1," + Base64.getEncoder().encodeToString(mac.doFinal(content.getBytes(UTF_8)));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
