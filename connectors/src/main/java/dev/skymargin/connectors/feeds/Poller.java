package dev.skymargin.connectors.feeds;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.oauth2.sdk.auth.ClientSecretPost;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.id.ClientID;
import dev.skymargin.connectors.surveillance.Decoded;
import dev.skymargin.connectors.surveillance.Snapshots;
import dev.skymargin.schemas.oauth.AccessTokens;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import org.apache.kafka.common.config.types.Password;
import org.jspecify.annotations.Nullable;

/** Asks for a snapshot at a steady pace, with OpenSky's rules for tokens and credits. */
final class Poller implements Source {
  private static final int TIMEOUT_MS = 20_000;
  private static final int TOO_MANY_REQUESTS = 429;
  private static final long LONGEST_WAIT_S = 86_400;

  /** A gate needs two positions within this time, and a runway needs several. */
  private static final Duration SLOWEST_PACE = Duration.ofMinutes(1);

  /** The sites that run is given are applied within this time of its start. */
  private static final Duration SITES_WITHIN = Duration.ofSeconds(20);

  private static final Duration GLANCE = Duration.ofSeconds(1);

  /** An API client of OpenSky's, and the host that gives its tokens. */
  record Client(String issuer, AccessTokens tokens) {
    Client(URI tokenUrl, String id, Password secret) {
      this(
          tokenUrl.getHost(),
          new AccessTokens(
              tokenUrl,
              new ClientSecretPost(new ClientID(id), new Secret(secret.value())),
              null,
              request -> {
                request.setConnectTimeout(TIMEOUT_MS);
                request.setReadTimeout(TIMEOUT_MS);
              }));
    }
  }

  private record Reply(
      int status, String body, @Nullable Long retryAfterS, @Nullable Long creditsLeft) {}

  private final URI url;
  private final Duration period;
  private final @Nullable Client client;
  private final Snapshots snapshots = new Snapshots();
  private final @Nullable Credits credits;

  /** Whether the period was set, and so stands unless the replies count credits. */
  private final boolean periodIsSet;

  Poller(URI url, Duration period, boolean periodIsSet, @Nullable Client client) {
    this.periodIsSet = periodIsSet;
    credits = OpenSky.charges(url) ? new Credits(client != null) : null;
    this.url = url;
    this.period = period;
    this.client = client;
  }

  @Override
  public void read(Outlet out) throws IOException, InterruptedException {
    Decoded positions = out.positions(true);
    waitOut(
        () -> credits != null && OpenSky.awaitsSites(url) ? SITES_WITHIN : Duration.ZERO,
        System.nanoTime());
    while (true) {
      long startNs = System.nanoTime();
      Instant asked = Instant.now();
      Reply reply = ask();
      if (reply.status == TOO_MANY_REQUESTS && reply.retryAfterS != null) {
        Duration barred = Duration.ofSeconds(Math.min(LONGEST_WAIT_S, reply.retryAfterS));
        Instant until = Instant.now().plus(barred);
        if (credits != null) {
          credits.returnAt(until);
        }
        out.health()
            .failed(
                url.getHost()
                    + " has no requests left for us until "
                    + until.truncatedTo(ChronoUnit.SECONDS));
        waitOut(() -> Collections.max(List.of(barred, period)), System.nanoTime());
      } else if (reply.status != HttpURLConnection.HTTP_OK) {
        out.health().failed(url.getHost() + " answers HTTP " + reply.status);
        out.pause();
        waitOut(() -> period, startNs);
      } else {
        if (credits != null && reply.creditsLeft != null) {
          credits.remain(reply.creditsLeft, asked);
        }
        judge(snapshots.decode(reply.body, positions), pause(asked), out);
        waitOut(() -> pause(asked), startNs);
      }
    }
  }

  private Reply ask() throws IOException {
    URI target = credits == null ? url : OpenSky.question(url).url();
    Reply reply = call(target, token());
    if (reply.status == HttpURLConnection.HTTP_UNAUTHORIZED && client != null) {
      client.tokens.refused();
      return call(target, token());
    }
    return reply;
  }

  /** A feed that is too slow to track by would lower every risk with no sign. */
  private void judge(boolean decoded, Duration pause, Outlet out) {
    if (!decoded) {
      out.health().failed(url.getHost() + " answers with something other than aircraft");
    } else if (pause.compareTo(period) > 0 && pause.compareTo(SLOWEST_PACE) > 0) {
      out.tooSlow((double) SLOWEST_PACE.toMillis() / (double) pause.toMillis());
      out.health()
          .failed(
              "the credits at "
                  + url.getHost()
                  + " allow less than a request a minute, so flights are missed; "
                  + (client == null
                      ? "set clientId and clientSecret"
                      : "ask for a smaller box, or get more credits"));
    } else {
      out.working();
    }
  }

  private Duration pause(Instant asked) {
    return credits == null || (periodIsSet && !credits.areCounted())
        ? period
        : Collections.max(List.of(period, credits.pause(OpenSky.question(url).credits(), asked)));
  }

  /** The length is asked for again as it goes, as a change of the sites changes the price. */
  private static void waitOut(Supplier<Duration> length, long startNs) throws InterruptedException {
    long leftNs;
    do {
      leftNs = startNs + length.get().toNanos() - System.nanoTime();
      TimeUnit.NANOSECONDS.sleep(Math.min(leftNs, GLANCE.toNanos()));
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
    } while (leftNs > GLANCE.toNanos());
  }

  private @Nullable String token() throws IOException {
    if (client == null) {
      return null;
    }
    try {
      return client.tokens.get();
    } catch (AccessTokens.NoneGiven e) {
      throw new IOException(
          client.issuer
              + " gives no token ("
              + e.getMessage()
              + "); check clientId and clientSecret",
          e);
    } catch (IOException e) {
      throw failure(client.issuer, e);
    }
  }

  private static Reply call(URI target, @Nullable String bearer) throws IOException {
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
      int status = http.getResponseCode();
      Long retryAfterS = count(http, "X-Rate-Limit-Retry-After-Seconds");
      return new Reply(
          status,
          status == HttpURLConnection.HTTP_OK ? body(http) : "",
          retryAfterS != null ? retryAfterS : count(http, "Retry-After"),
          count(http, "X-Rate-Limit-Remaining"));
    } catch (IOException e) {
      http.disconnect();
      throw failure(target.getHost(), e);
    }
  }

  private static IOException failure(String host, IOException e) {
    return new IOException(
        host + ": " + (e instanceof UnknownHostException ? "no such host" : e.getMessage()), e);
  }

  private static @Nullable Long count(HttpURLConnection http, String header) {
    String text = http.getHeaderField(header);
    return text != null && text.matches("\\d{1,12}") ? Long.valueOf(text) : null;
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
