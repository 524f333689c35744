package dev.skymargin.connectors.feeds;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.skymargin.connectors.surveillance.Decoded;
import dev.skymargin.connectors.surveillance.Snapshots;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPInputStream;
import org.apache.kafka.common.config.types.Password;
import org.jspecify.annotations.Nullable;

/** Asks for a snapshot at a steady pace, with OpenSky's rules for tokens and rate limits. */
final class Poller implements Source {
  private static final int TIMEOUT_MS = 20_000;
  private static final int TOO_MANY_REQUESTS = 429;
  private static final long LONGEST_WAIT_S = 86_400;

  /** For OAuth 2's client credentials flow. */
  record Client(URI tokenUrl, String id, Password secret) {}

  private record Reply(int status, String body, @Nullable String retryAfter) {}

  private final URI url;
  private final Duration period;
  private final @Nullable Client client;
  private final Snapshots snapshots = new Snapshots();
  private @Nullable String token;
  private Instant renewAt = Instant.EPOCH;

  Poller(URI url, Duration period, @Nullable Client client) {
    this.url = url;
    this.period = period;
    this.client = client;
  }

  @Override
  public void read(Outlet out) throws IOException, InterruptedException {
    Decoded positions = out.positions(true);
    while (true) {
      long startNs = System.nanoTime();
      Reply reply = call(url, token(), null);
      if (reply.status == HttpURLConnection.HTTP_UNAUTHORIZED && client != null) {
        token = null;
        reply = call(url, token(), null);
      }
      long waitNs = period.toNanos();
      if (reply.status == TOO_MANY_REQUESTS
          && reply.retryAfter != null
          && reply.retryAfter.matches("\\d{1,9}")) {
        long waitS = Math.min(LONGEST_WAIT_S, Long.parseLong(reply.retryAfter));
        out.health()
            .failed(
                url.getHost()
                    + " has no requests left for us until "
                    + Instant.now().plusSeconds(waitS).truncatedTo(ChronoUnit.SECONDS));
        startNs = System.nanoTime();
        waitNs = Math.max(waitNs, TimeUnit.SECONDS.toNanos(waitS));
      } else if (reply.status != HttpURLConnection.HTTP_OK) {
        out.health().failed(url.getHost() + " answers HTTP " + reply.status);
        out.pause();
      } else if (snapshots.decode(reply.body, positions)) {
        out.working();
      } else {
        out.health().failed(url.getHost() + " answers with something other than aircraft");
      }
      TimeUnit.NANOSECONDS.sleep(startNs + waitNs - System.nanoTime());
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
    }
  }

  private @Nullable String token() throws IOException {
    if (client != null && (token == null || Instant.now().isAfter(renewAt))) {
      Reply reply =
          call(
              client.tokenUrl,
              null,
              "grant_type=client_credentials&client_id="
                  + URLEncoder.encode(client.id, UTF_8)
                  + "&client_secret="
                  + URLEncoder.encode(client.secret.value(), UTF_8));
      JsonNode grant;
      try {
        grant = new ObjectMapper().readTree(reply.body);
      } catch (JsonProcessingException e) {
        grant = MissingNode.getInstance();
      }
      if (!grant.path("access_token").asText("").matches("[!-~]+")) {
        throw new IOException(
            client.tokenUrl.getHost()
                + " gives no token (HTTP "
                + reply.status
                + "); check clientId and clientSecret");
      }
      token = grant.path("access_token").asText();
      renewAt = Instant.now().plusSeconds(grant.path("expires_in").asInt(1800) * 9L / 10);
    }
    return token;
  }

  private static Reply call(URI target, @Nullable String bearer, @Nullable String form)
      throws IOException {
    HttpURLConnection http = (HttpURLConnection) target.toURL().openConnection();
    try {
      http.setConnectTimeout(TIMEOUT_MS);
      http.setReadTimeout(TIMEOUT_MS);
      // A redirect could take the token elsewhere.
      http.setInstanceFollowRedirects(false);
      http.setRequestProperty("Accept-Encoding", "gzip");
      if (bearer != null) {
        http.setRequestProperty("Authorization", "Bearer " + bearer);
      }
      if (form != null) {
        http.setDoOutput(true);
        try (OutputStream body = http.getOutputStream()) {
          body.write(form.getBytes(UTF_8));
        }
      }
      int status = http.getResponseCode();
      String retryAfter = http.getHeaderField("X-Rate-Limit-Retry-After-Seconds");
      return new Reply(
          status,
          status == HttpURLConnection.HTTP_OK ? body(http) : "",
          retryAfter != null ? retryAfter : http.getHeaderField("Retry-After"));
    } catch (IOException e) {
      http.disconnect();
      throw new IOException(
          target.getHost()
              + ": "
              + (e instanceof UnknownHostException ? "no such host" : e.getMessage()),
          e);
    }
  }

  private static String body(HttpURLConnection http) throws IOException {
    try (InputStream in =
        "gzip".equals(http.getContentEncoding())
            ? new GZIPInputStream(http.getInputStream())
            : http.getInputStream()) {
      byte[] bytes = in.readNBytes(Snapshots.MOST_BYTES + 1);
      if (bytes.length > Snapshots.MOST_BYTES) {
        throw new IOException("the reply is over 64 MB");
      }
      return new String(bytes, UTF_8);
    }
  }
}
