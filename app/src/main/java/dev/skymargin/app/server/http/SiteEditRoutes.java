package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.app.Waiting;
import dev.skymargin.app.kafka.Authors;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.SiteException;
import dev.skymargin.schemas.Authorship;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;

/**
 * Applies and removes sites. It takes an account, as the one token of a server with none is held by
 * every feed, and was never meant to move a limit.
 */
final class SiteEditRoutes {

  private static final Duration THROUGH_THE_MONITOR = Duration.ofSeconds(10);

  private record Applied(String site, String version, boolean changed, List<String> warnings) {}

  private final Backend backend;

  SiteEditRoutes(Backend backend) {
    this.backend = backend;
  }

  /** One at a time, which bounds the memory that they take. */
  synchronized void apply(Context http) throws IOException {
    Caller caller = Caller.account(http);
    Authorship by;
    Site site;
    try (Upload upload = Upload.ofSite(http)) {
      by = authorship(caller, new String(upload.take("reason"), UTF_8));
      site = parse(upload.take("site"), upload.rest());
    }
    if (!site.id().equals(http.pathParam("id"))) {
      throw new Refusal(422, "the site file has the id " + site.id() + ", and the path another");
    }
    backend.current();
    boolean changed = backend.submissions().sites().apply(site, by);
    Json.reply(
        http.status(awaitInForce(backend, site) ? 200 : 202),
        new Applied(site.id(), site.version(), changed, site.oddities().remarks()));
  }

  synchronized void remove(Context http) {
    Authorship by =
        authorship(
            Caller.account(http),
            Objects.requireNonNullElse(new Query(http, "reason").text("reason"), ""));
    String id = backend.listing(http.pathParam("id")).getSite();
    backend.submissions().sites().remove(id, by);
    Json.reply(http, Map.of("removed", id));
  }

  static boolean awaitInForce(Backend backend, Site site) {
    return Waiting.until(
        () -> backend.board().hasAssessed(site.id(), site.version()), THROUGH_THE_MONITOR);
  }

  private static Site parse(byte[] siteFile, Map<String, byte[]> others) {
    Site site;
    try {
      site = SiteDraft.parse(siteFile, others);
    } catch (SiteException e) {
      throw new Refusal(422, String.valueOf(e.getMessage()));
    }
    for (String name : new TreeSet<>(others.keySet())) {
      if (!site.source().files().containsKey(name)) {
        throw new Refusal(422, "the site file refers to no file " + Json.quoted(name));
      }
    }
    return site;
  }

  static Authorship authorship(Caller caller, String reason) {
    try {
      return Authors.of(caller.name(), caller.verified(), reason);
    } catch (IllegalArgumentException e) {
      throw new Refusal(422, String.valueOf(e.getMessage()));
    }
  }
}
