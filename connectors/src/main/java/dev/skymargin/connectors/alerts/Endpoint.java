package dev.skymargin.connectors.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * An HTTP address that takes JSON. Its path and its user may be secrets, so it never shows them.
 */
public final class Endpoint {
  static final Duration TIME_OUT = Duration.ofSeconds(10);

  private final URI address;
  private final @Nullable String user;
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIME_OUT).build();

  /**
   * Takes an http or https URL, with USER:PASSWORD@ for basic authentication.
   *
   * @throws IllegalArgumentException if it is none
   */
  public Endpoint(String url) {
    URI given;
    try {
      given = new URI(url.strip());
    } catch (URISyntaxException e) {
      throw notAUrl();
    }
    if (given.getHost() == null
        || given.getPort() > 65_535
        || !String.valueOf(given.getScheme()).matches("(?i)https?")) {
      throw notAUrl();
    }
    user = given.getUserInfo();
    address = user == null ? given : URI.create(given.toString().replaceFirst("//[^/@]*@", "//"));
  }

  /** Safe for a log, and different for each address. */
  public String name() {
    return address.getHost()
        + (address.getPort() < 0 ? "" : ":" + address.getPort())
        + " #"
        + digest().substring(0, 6);
  }

  /** Of the address without its user, so that a new password is no new receiver. */
  String digest() {
    try {
      return HexFormat.of()
          .formatHex(
              MessageDigest.getInstance("SHA-256").digest(address.toString().getBytes(UTF_8)),
              0,
              8);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The same server, with a path that ends as given. */
  static String endingIn(String url, String path) {
    String base = url.strip().replaceFirst("/+$", "");
    return base.endsWith(path) ? base : base + path;
  }

  /**
   * Returns once the server has answered 2xx. A redirect is a failure, as it could lead anywhere.
   */
  void post(byte[] json, Map<String, String> headers) throws IOException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(address)
            .header("Content-Type", "application/json")
            .header("User-Agent", "Skymargin")
            .POST(HttpRequest.BodyPublishers.ofByteArray(json));
    headers.forEach(request::header);
    if (user != null) {
      request.header(
          "Authorization", "Basic " + Base64.getEncoder().encodeToString(user.getBytes(UTF_8)));
    }
    // A request's own time-out would not cover a body that never ends.
    CompletableFuture<HttpResponse<Void>> reply =
        http.sendAsync(request.build(), HttpResponse.BodyHandlers.discarding());
    try {
      int status = reply.get(TIME_OUT.toMillis(), TimeUnit.MILLISECONDS).statusCode();
      if (status / 100 != 2) {
        throw Refused.orOtherFailure(status);
      }
    } catch (TimeoutException e) {
      throw new IOException("no answer within " + TIME_OUT.toSeconds() + " s", e);
    } catch (ExecutionException e) {
      Throwable cause = requireNonNullElse(e.getCause(), e);
      throw new IOException(
          cause instanceof ConnectException
              ? "no connection"
              : "the request failed (" + cause.getClass().getSimpleName() + ")",
          e);
    } finally {
      reply.cancel(true);
    }
  }

  private static IllegalArgumentException notAUrl() {
    return new IllegalArgumentException("takes a URL that starts with http:// or https://");
  }
}
