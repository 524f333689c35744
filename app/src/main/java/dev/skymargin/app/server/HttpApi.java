package dev.skymargin.app.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.app.embedded.Loopback;
import dev.skymargin.schemas.serde.AvroJson;
import dev.skymargin.schemas.serde.RegistryUnavailableException;
import io.javalin.Javalin;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The monitor's HTTP routes. */
final class HttpApi implements AutoCloseable {
  static final String OUT_OF_TOUCH =
      "the monitor is not in touch with Kafka, so its figures may be out of date";

  private final LatestView view;
  private final Supplier<Optional<String>> whyNotReady;
  private final Javalin server;

  HttpApi(int port, LatestView view, Supplier<Optional<String>> whyNotReady) {
    this.view = view;
    this.whyNotReady = whyNotReady;
    server =
        Loopback.serve(
            port,
            config -> {
              config.routes.get("/health/ready", this::ready);
              config.routes.get("/api/sites/{id}", this::site);
              config.routes.exception(
                  HttpResponseException.class,
                  (error, http) -> refuse(http, error.getStatus(), "no such route"));
              config.routes.exception(
                  RegistryUnavailableException.class,
                  (error, http) -> refuse(http, 503, "the schema registry does not answer"));
            });
  }

  @Override
  public void close() {
    server.stop();
  }

  private void ready(Context http) {
    whyNotReady
        .get()
        .ifPresentOrElse(
            reason -> refuse(http, 503, reason), () -> reply(http, Map.of("ready", true)));
  }

  private void site(Context http) {
    if (!view.isCurrent()) {
      refuse(http, 503, OUT_OF_TOUCH);
      return;
    }
    view.get(http.pathParam("id"))
        .ifPresentOrElse(
            assessment -> reply(http, assessment),
            () -> refuse(http, 404, "no site with this id has been assessed"));
  }

  private static void refuse(Context http, int status, String error) {
    reply(http.status(status), Map.of("error", error));
  }

  private static void reply(Context http, Object body) {
    http.header("Cache-Control", "no-store")
        .header("X-Content-Type-Options", "nosniff")
        .contentType("application/json")
        .result(AvroJson.compact(body).getBytes(UTF_8));
  }
}
