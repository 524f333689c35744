package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.app.Waiting;
import dev.skymargin.app.kafka.Authors;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.SiteException;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.Authorship;
import dev.skymargin.streams.topology.Heap;
import io.javalin.http.Context;
import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;

/**
 * Applies and removes sites. It takes an account, as the one token of a server with none is held by
 * every feed, and was never meant to move a limit.
 */
final class SiteEditRoutes {
  private static final int LARGEST_BODY_BYTES = 64 << 20;
  private static final Duration THROUGH_THE_MONITOR = Duration.ofSeconds(10);

  /** All in memory, as the root may be read-only. */
  private static final MultipartConfigElement PARTS =
      new MultipartConfigElement("", LARGEST_BODY_BYTES, LARGEST_BODY_BYTES, LARGEST_BODY_BYTES);

  private record Applied(String site, String version, boolean changed, List<String> warnings) {}

  private final Backend backend;

  SiteEditRoutes(Backend backend) {
    this.backend = backend;
  }

  /** One at a time, which bounds the memory that they take. */
  synchronized void apply(Context http) throws IOException {
    Caller caller = Caller.account(http);
    Map<String, byte[]> parts = parts(http);
    Authorship by = authorship(caller, new String(take(parts, "reason"), UTF_8));
    Site site = parse(take(parts, "site"), parts);
    if (!site.id().equals(http.pathParam("id"))) {
      throw new Refusal(422, "the site file has the id " + site.id() + ", and the path another");
    }
    backend.current();
    boolean changed = backend.submissions().sites().apply(site, by);
    Json.reply(
        http.status(awaitInForce(site) ? 200 : 202),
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

  private boolean awaitInForce(Site site) {
    return Waiting.until(
        () -> backend.board().hasAssessed(site.id(), site.version()), THROUGH_THE_MONITOR);
  }

  private static Site parse(byte[] siteFile, Map<String, byte[]> others) {
    Site site;
    try {
      site =
          Heap.reading(
              Stream.concat(Stream.of(siteFile), others.values().stream()).toList(),
              () -> Sites.parse(SiteSource.sent("site", siteFile, others)));
    } catch (Heap.NoRoom e) {
      throw new Refusal(422, "the site is refused: " + e.getMessage());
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

  private static Authorship authorship(Caller caller, String reason) {
    try {
      return Authors.of(caller.name(), caller.verified(), reason);
    } catch (IllegalArgumentException e) {
      throw new Refusal(422, String.valueOf(e.getMessage()));
    }
  }

  private static byte[] take(Map<String, byte[]> parts, String name) {
    byte[] content = parts.remove(name);
    if (content == null) {
      throw new Refusal(422, "the part " + name + " is missing");
    }
    return content;
  }

  private static Map<String, byte[]> parts(Context http) throws IOException {
    if (!http.isMultipartFormData()) {
      throw new Refusal(
          415, "send multipart/form-data, as curl -F site=@site.yaml -F reason=TEXT does");
    }
    if (http.req().getContentLengthLong() > LARGEST_BODY_BYTES) {
      http.header("Connection", "close");
      throw new Refusal(413, "the body is over 64 MiB; gzip the site's large files");
    }
    http.req().setAttribute(ServletContextRequest.MULTIPART_CONFIG_ELEMENT, PARTS);
    Map<String, byte[]> parts = new HashMap<>();
    try {
      for (Part part : http.req().getParts()) {
        String name = Objects.requireNonNullElse(part.getName(), "");
        try (InputStream content = part.getInputStream()) {
          if (name.isEmpty() || parts.put(name, content.readAllBytes()) != null) {
            throw new Refusal(
                422, "each part needs a name of its own, unlike " + Json.quoted(name));
          }
        }
      }
    } catch (ServletException e) {
      throw new Refusal(400, "the body is not whole multipart/form-data of at most 64 MiB");
    }
    return parts;
  }
}
