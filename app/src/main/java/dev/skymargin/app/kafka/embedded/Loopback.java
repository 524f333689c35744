package dev.skymargin.app.kafka.embedded;

import dev.skymargin.app.Failure;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.function.Consumer;

/** The address that everything here listens on, unless it is told otherwise. */
public final class Loopback {
  public static final String HOST = "127.0.0.1";

  private Loopback() {}

  /** Fails, naming the option that moves it, if a port is taken. */
  public static void requireFree(int port, String option) {
    requireFree(InetAddress.getLoopbackAddress(), port, option);
  }

  public static void requireFree(InetAddress host, int port, String option) {
    try {
      bind(host, port);
    } catch (IOException e) {
      throw new Failure(
          "cannot listen on "
              + host.getHostAddress()
              + ":"
              + port
              + ": "
              + (String.valueOf(e.getMessage()).contains("in use")
                  ? "the port is in use"
                  : e.getMessage()),
          "Stop what holds it, or choose another with " + option + ".",
          e);
    }
  }

  public static int freePort() {
    try {
      return bind(InetAddress.getLoopbackAddress(), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** False for a request from a page whose own name has been pointed at this machine. */
  public static boolean isNamedBy(Context http) {
    return isName(String.valueOf(http.header("Host")));
  }

  /** Whether a host, with or without a port, is this machine whatever a name server says. */
  public static boolean isName(String host) {
    return host.matches("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[(::1|(0:){7}1)])(:\\d+)?");
  }

  /** An HTTP server that says nothing as it starts. */
  public static Javalin serve(String host, int port, Consumer<JavalinConfig> routes) {
    return Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.startup.startupWatcherEnabled = false;
              routes.accept(config);
            })
        .start(host, port);
  }

  private static int bind(InetAddress host, int port) throws IOException {
    try (ServerSocket socket = new ServerSocket()) {
      socket.setReuseAddress(true);
      socket.bind(new InetSocketAddress(host, port));
      return socket.getLocalPort();
    }
  }
}
