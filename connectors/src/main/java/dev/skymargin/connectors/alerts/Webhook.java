package dev.skymargin.connectors.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.schemas.serde.AvroJson;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** Posts each alert as JSON, with the headers and the signature of Standard Webhooks. */
public final class Webhook extends Receiver {
  private static final String ALGORITHM = "HmacSHA256";
  private static final String BASE64_SECRET = "whsec_";

  private final @Nullable SecretKeySpec key;

  /**
   * A secret is taken as it is, or as Base64 after {@code whsec_}.
   *
   * @throws IllegalArgumentException for a wrong URL, or a wrong secret
   */
  public Webhook(String url, @Nullable String secret) {
    super("webhook", new Endpoint(url));
    key = secret == null ? null : key(secret);
  }

  @Override
  void deliver(Raised raised, Instant now) throws IOException, InterruptedException {
    String body = AvroJson.compact(raised.alert());
    String id = raised.alert().getId();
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
