package dev.skymargin.app.embedded;

import dev.skymargin.app.Failure;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.function.Consumer;

/** The address that everything here listens on. */
public final class Loopback {
  public static final String HOST = "127.0.0.1";

  private Loopback() {}

  /** Fails, naming the option that moves it, if a port is taken. */
  public static void requireFree(int port, String option) {
    try {
      bind(port);
    } catch (IOException e) {
      throw new Failure(
          "cannot listen on "
              + HOST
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
      return bind(0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** An HTTP server that says nothing as it starts. */
  public static Javalin serve(int port, Consumer<JavalinConfig> routes) {
    return Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.startup.startupWatcherEnabled = false;
              routes.accept(config);
            })
        .start(HOST, port);
  }

  private static int bind(int port) throws IOException {
    try (ServerSocket socket = new ServerSocket()) {
      socket.setReuseAddress(true);
      socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
      return socket.getLocalPort();
    }
  }
}
