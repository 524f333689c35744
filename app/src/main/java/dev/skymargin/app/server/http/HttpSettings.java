package dev.skymargin.app.server.http;

import dev.skymargin.app.Reloaded;
import dev.skymargin.app.kafka.embedded.Loopback;
import dev.skymargin.app.server.accounts.Accounts;
import java.net.InetAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where and how the HTTP server listens.
 *
 * @param token what a request must bring, or null, which only loopback or accounts allow
 * @param openReads whether only a write needs the token
 * @param tiles the map's tile server, or null for none
 * @param accounts null if there are none
 * @param tls null for plain HTTP
 */
public record HttpSettings(
    InetAddress host,
    int port,
    @Nullable String token,
    boolean openReads,
    @Nullable Tiles tiles,
    @Nullable Reloaded<Accounts> accounts,
    @Nullable Tls tls) {

  /** A URL with {z}, {x} and {y} in it, and the credit that its maps must carry. */
  public record Tiles(String url, @Nullable String credit) {
    private static final Pattern URL =
        Pattern.compile(
            "(https?://(?:[\\w.-]+|\\[[\\p{XDigit}:]+])(?::\\d+)?)/(?=.*\\{z})(?=.*\\{x})(?=.*\\{-?y})(?:[^\\s{}]|\\{(?:[zxr]|-?y)})*");

    public Tiles {
      if (!URL.matcher(url).matches()) {
        throw new IllegalArgumentException("takes a URL like https://HOST/{z}/{x}/{y}.png");
      }
    }

    String origin() {
      return URL.matcher(url).replaceFirst("$1");
    }
  }

  public HttpSettings {
    if (token != null && !token.matches("[!-~]+")) {
      throw new IllegalArgumentException(
          "--token may hold only ASCII letters, digits and punctuation");
    }
    if (token != null && accounts != null) {
      throw new IllegalArgumentException(
          "--accounts takes the place of --token and SKYMARGIN_TOKEN; put that token's SHA-256 in"
              + " the file");
    }
    if (openReads && token == null) {
      throw new IllegalArgumentException("--open-reads goes only with --token or SKYMARGIN_TOKEN");
    }
    if (token == null && accounts == null && !host.isLoopbackAddress()) {
      throw new IllegalArgumentException(
          "--host "
              + host.getHostAddress()
              + " is open to other machines, so it needs a token: set SKYMARGIN_TOKEN, or --token,"
              + " or give --accounts");
    }
  }

  /** What somebody must see to, though the server works. */
  List<String> warnings(Instant now) {
    List<String> warnings = new ArrayList<>();
    if (accounts != null && accounts.isOutOfDate()) {
      warnings.add(
          "the accounts file cannot be used, so the accounts from before its change still hold; the"
              + " monitor's log says why");
    }
    if (tls != null) {
      warnings.addAll(tls.warnings(now));
    }
    return warnings;
  }

  /** Takes up changes to the accounts file and the certificate. */
  void refresh() {
    if (accounts != null) {
      accounts.refresh();
    }
    if (tls != null) {
      tls.refresh();
    }
  }

  /** What whoever starts the server should read. */
  public List<String> doubts() {
    List<String> doubts = warnings(Instant.now());
    if (accounts != null && accounts.get().isEmpty()) {
      doubts.add("the accounts file lets nobody in; add a token with `skymargin token`");
    }
    if (accounts != null && tls == null && !host.isLoopbackAddress()) {
      doubts.add(
          "tokens and sign-ins cross the network in the clear; give --tls-cert, unless a proxy ends"
              + " TLS on this machine");
    }
    return doubts;
  }

  public String url() {
    String name = host.isAnyLocalAddress() ? Loopback.HOST : host.getHostAddress();
    return (tls == null ? "http://" : "https://")
        + (name.contains(":") ? "[" + name + "]" : name)
        + ":"
        + port;
  }

  @Override
  public String toString() {
    return url();
  }
}
