package dev.skymargin.app.http;

import dev.skymargin.app.embedded.Loopback;
import java.net.InetAddress;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where and how the HTTP server listens.
 *
 * @param token what a write must bring, or null, which only loopback allows
 * @param tiles the map's tile server, or null for none
 */
public record HttpSettings(
    InetAddress host, int port, @Nullable String token, @Nullable Tiles tiles) {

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
    if (token == null && !host.isLoopbackAddress()) {
      throw new IllegalArgumentException(
          "--host "
              + host.getHostAddress()
              + " is open to other machines, so it needs a token: set SKYMARGIN_TOKEN, or --token");
    }
  }

  public String url() {
    String name = host.isAnyLocalAddress() ? Loopback.HOST : host.getHostAddress();
    return "http://" + (name.contains(":") ? "[" + name + "]" : name) + ":" + port;
  }

  @Override
  public String toString() {
    return url();
  }
}
