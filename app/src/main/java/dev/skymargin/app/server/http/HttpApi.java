package dev.skymargin.app.server.http;

import static dev.skymargin.app.server.http.Access.ADMIN;
import static dev.skymargin.app.server.http.Access.ANYONE;
import static dev.skymargin.app.server.http.Access.FEEDER;
import static dev.skymargin.app.server.http.Access.OPERATOR;
import static dev.skymargin.app.server.http.Access.VIEWER;
import static java.util.Objects.requireNonNull;

import dev.skymargin.app.Failure;
import dev.skymargin.app.Repeating;
import dev.skymargin.app.kafka.embedded.Loopback;
import dev.skymargin.app.output.Terminal;
import dev.skymargin.engine.kind.Desk;
import dev.skymargin.engine.past.NoSuchMoment;
import dev.skymargin.schemas.ActionKind;
import dev.skymargin.schemas.serde.RegistryUnavailableException;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The monitor's HTTP server. openapi.yaml describes its routes, and a test holds the two together.
 */
public final class HttpApi implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(HttpApi.class);
  private static final Duration RELOAD_EVERY = Duration.ofMillis(400);

  private record Route(Access access, Handler handler) {}

  private final Backend backend;
  private final Histories histories;
  private final Trends trends;
  private final Summaries summaries;
  private final EventStream events;
  private final Map<String, Route> routes = new LinkedHashMap<>();
  private final Javalin server;
  private final Repeating reloading;

  public HttpApi(HttpSettings settings, Backend backend) {
    this.backend = backend;
    Moments moments = new Moments(backend);
    histories = new Histories(backend);
    trends = new Trends(backend, histories);
    summaries = new Summaries(backend, trends);
    events = new EventStream(backend, summaries, now -> StatusReply.of(backend, settings, now));
    Gate gate = Gate.of(settings);
    Guard guard = new Guard(settings, gate);
    SignInRoutes signIn = new SignInRoutes(gate);

    SiteRoutes sites = new SiteRoutes(backend, moments, histories);
    CauseRoutes causes = new CauseRoutes(backend, moments, histories);
    SiteEditRoutes edits = new SiteEditRoutes(backend);
    DraftRoutes drafts = new DraftRoutes(backend, settings);
    ExplorationRoutes exploration = new ExplorationRoutes(backend, moments);
    AdviceRoutes advice = new AdviceRoutes(backend);
    AuditRoutes audit = new AuditRoutes(backend);
    AlertRoutes alerts = new AlertRoutes(backend);
    RejectRoutes rejects = new RejectRoutes(backend);
    OddityRoutes oddities = new OddityRoutes(backend);

    route(ANYONE, "GET /", Dashboard::page);
    route(ANYONE, "GET /assets/{name}", Dashboard::asset);
    route(ANYONE, "GET /assets/{kind}/{name}", Dashboard::assetOfKind);
    route(ANYONE, "GET /auth/session", signIn::state);
    route(ANYONE, "POST /auth/session", signIn::withToken);
    route(ANYONE, "DELETE /auth/session", signIn::signOut);
    route(ANYONE, "GET /auth/login", signIn::begin);
    route(ANYONE, "GET /auth/callback", signIn::finish);
    route(ANYONE, "GET /health/live", http -> Json.reply(http, Map.of("live", true)));
    route(ANYONE, "GET /health/ready", this::ready);
    route(
        VIEWER,
        "GET /metrics",
        http ->
            Metrics.serve(
                http,
                backend,
                events,
                settings.warnings(Instant.now()),
                gate == null ? 0 : gate.refused()));
    route(
        ANYONE,
        "GET /api/openapi.yaml",
        http -> Dashboard.send(http, "openapi.yaml", OpenApi.text()));
    route(
        VIEWER,
        "GET /api/status",
        http -> Json.reply(http, StatusReply.of(backend, settings, Instant.now())));
    route(
        VIEWER,
        "GET /api/signing-key",
        http -> http.contentType("application/x-pem-file").result(backend.signingKey().pem()));
    route(
        VIEWER,
        "GET /api/events",
        http -> events.serve(http, () -> guard.stillAdmits(http, VIEWER)));
    route(VIEWER, "GET /api/guide", http -> Json.reply(http, backend.guide().get()));
    route(VIEWER, "GET /api/sites", this::overview);
    route(VIEWER, "GET /api/sites/{id}", sites::assessment);
    route(ADMIN, "PUT /api/sites/{id}", edits::apply);
    route(ADMIN, "DELETE /api/sites/{id}", edits::remove);
    route(VIEWER, "GET /api/sites/{id}/file", new FormRoutes(backend)::siteFile);
    route(VIEWER, "GET /api/kinds/{kind}/template", FormRoutes::template);
    route(VIEWER, "GET /api/airfields", FormRoutes::airfields);
    route(ADMIN, "POST /api/drafts/review", drafts::review);
    route(ADMIN, "POST /api/drafts/inspection", drafts::inspect);
    route(ADMIN, "POST /api/drafts/load", drafts::load);
    route(ADMIN, "POST /api/drafts/study", drafts::study);
    route(VIEWER, "GET /api/sites/{id}/history", sites::history);
    route(VIEWER, "GET /api/sites/{id}/analysis", sites::analysis);
    route(VIEWER, "GET /api/sites/{id}/map", exploration::map);
    route(VIEWER, "GET /api/sites/{id}/people", exploration::people);
    route(VIEWER, "GET /api/sites/{id}/risk", exploration::risk);
    route(VIEWER, "GET /api/sites/{id}/projection", exploration::projection);
    route(VIEWER, "GET /api/sites/{id}/causes", causes::ofSite);
    route(VIEWER, "GET /api/sites/{id}/advice", advice::advice);
    route(VIEWER, "GET /api/sites/{id}/controls", advice::controls);
    route(VIEWER, "GET /api/sites/{id}/scenarios", advice::scenarios);
    route(VIEWER, "GET /api/sites/{id}/verification", audit::verification);
    route(VIEWER, "GET /api/sites/{id}/report", audit::report);
    route(VIEWER, "GET /api/sites/{id}/export", audit::export);
    route(OPERATOR, "POST /api/sites/{id}/confirmations", new ConfirmationRoutes(backend)::confirm);
    route(OPERATOR, "POST /api/sites/{id}/oddities/confirm", oddities::confirm);
    route(OPERATOR, "POST /api/sites/{id}/oddities/withdraw", oddities::withdraw);
    route(VIEWER, "GET /api/alerts", alerts::past);
    route(VIEWER, "GET /api/alerts/open", alerts::open);
    route(VIEWER, "GET /api/alerts/{id}/causes", causes::ofAlert);
    route(
        OPERATOR,
        "POST /api/alerts/{id}/acknowledge",
        http -> alerts.act(http, ActionKind.ACKNOWLEDGE));
    route(OPERATOR, "POST /api/alerts/{id}/shelve", http -> alerts.act(http, ActionKind.SHELVE));
    route(
        OPERATOR, "POST /api/alerts/{id}/unshelve", http -> alerts.act(http, ActionKind.UNSHELVE));
    route(VIEWER, "GET /api/rejects", rejects::latest);
    route(VIEWER, "GET /api/rejects/causes", rejects::causes);
    DeskRoutes desks = new DeskRoutes(backend, moments);
    backend
        .board()
        .desks()
        .forEach((kind, desk) -> desk.routes().forEach(own -> route(desks, kind, own)));
    route(FEEDER, "POST /api/records/{kind}", new RecordRoutes(backend)::post);

    server =
        Loopback.serve(
            settings.host().getHostAddress(),
            settings.port(),
            config -> {
              config.http.prefer405over404 = true;
              config.routes.before(guard::check);
              routes.forEach((name, route) -> add(config.routes, guard, name, route));
              Tls tls = settings.tls();
              if (tls != null) {
                config.jetty.addConnector(
                    (jetty, usual) ->
                        tls.connector(
                            jetty, usual, settings.host().getHostAddress(), settings.port()));
              }
              config.routes.exception(HttpResponseException.class, HttpApi::fail);
              config.routes.exception(Exception.class, HttpApi::fail);
            });
    reloading = new Repeating("reloading", RELOAD_EVERY, settings::refresh);
  }

  /** Each is a method and a path. */
  Set<String> routes() {
    return routes.keySet();
  }

  Access access(String route) {
    return requireNonNull(routes.get(route)).access();
  }

  @Override
  public void close() {
    reloading.close();
    events.close();
    server.stop();
    trends.close();
    histories.close();
  }

  /** The only way to add a route, so that each says whom it is for. {@link Caller} has the name. */
  private void route(Access access, String methodAndPath, Handler handler) {
    routes.put(methodAndPath, new Route(access, handler));
  }

  private void route(DeskRoutes desks, String kind, Desk.Route own) {
    String path = " /api/sites/{id}/" + own.path();
    if (own instanceof Desk.Question question) {
      route(VIEWER, "GET" + path, http -> desks.answer(http, kind, question));
    } else if (own instanceof Desk.Decision decision) {
      route(OPERATOR, "POST" + path, http -> desks.decide(http, kind, decision));
    }
  }

  private static void add(RoutesConfig config, Guard guard, String name, Route route) {
    String path = name.substring(name.indexOf('/'));
    HandlerType method = HandlerType.findOrCreate(name.substring(0, name.indexOf(' ')));
    Handler guarded =
        http -> {
          guard.admit(http, route.access());
          route.handler().handle(http);
        };
    config.addHttpHandler(method, path, guarded);
    if (method.equals(HandlerType.GET)) {
      // Javalin would answer any HEAD with 200, and a probe would take that for ready.
      config.head(
          path, path.equals("/health/ready") ? guarded : http -> guard.admit(http, route.access()));
    }
  }

  private void ready(Context http) {
    String problem = backend.health().get().problem();
    if (problem != null) {
      throw new Refusal(503, problem);
    }
    Json.reply(http, Map.of("ready", true));
  }

  private void overview(Context http) throws InterruptedException {
    backend.current();
    trends.refresh();
    Json.reply(http, summaries.all(Instant.now()));
  }

  private static void fail(Exception error, Context http) {
    if (error instanceof Refusal refusal) {
      Json.refuse(http, refusal.status, String.valueOf(refusal.getMessage()));
    } else if (error instanceof NoSuchMoment none) {
      Json.refuse(
          http,
          404,
          none.getMessage()
              + (none.isKnownNow() ? "; hindsight has the traffic that was loaded since" : ""));
    } else if (error instanceof HttpResponseException unrouted) {
      Json.refuse(
          http,
          unrouted.getStatus(),
          unrouted.getStatus() == 405 ? "this route takes another method" : "no such route");
    } else if (error instanceof RegistryUnavailableException) {
      Json.refuse(http, 503, "the schema registry does not answer");
    } else if (error instanceof Failure) {
      Json.refuse(http, 503, String.valueOf(error.getMessage()).lines().findFirst().orElse(""));
    } else if (error instanceof IOException) {
      Json.refuse(http, 400, "the request could not be read to its end");
    } else {
      LOG.error("{} {} failed", http.method(), Terminal.safe(http.path()), error);
      Json.refuse(http, 500, "unexpected failure; the monitor's log has the details");
    }
  }
}
