package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.load.NamedFile;
import dev.skymargin.app.load.Trial;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.app.server.report.StudyFiles;
import dev.skymargin.connectors.files.FileException;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.SiteException;
import dev.skymargin.schemas.Authorship;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks, tries, loads and studies a {@link SiteDraft}. Each request brings all that it needs, and
 * nothing of it is kept, so any copy can answer the next.
 */
final class DraftRoutes {
  /** This bounds the disk and the memory that they take. */
  private static final int AT_ONCE = 3;

  private static final Duration PATIENCE = Duration.ofSeconds(30);

  /** {@code key} is the site's, such as points[0].lat, or null if the mistake is no one key's. */
  private record Mistake(String error, @Nullable String key, String problem) {}

  private interface Work {
    void on(Upload upload);
  }

  private final Backend backend;
  private final boolean isOpenToThisMachine;
  private final Semaphore room = new Semaphore(AT_ONCE, true);

  DraftRoutes(Backend backend, HttpSettings settings) {
    this.backend = backend;
    isOpenToThisMachine = settings.token() == null && settings.accounts() == null;
    Upload.clearLeftovers();
  }

  void review(Context http) throws IOException, InterruptedException {
    serve(
        http,
        upload -> {
          SiteDraft draft = SiteDraft.of(upload, backend);
          Json.reply(
              http,
              DraftReview.of(
                  draft,
                  draft.running() == null
                      ? null
                      : backend
                          .board()
                          .assessment(backend.listing(draft.site().id()), Instant.now())));
        });
  }

  void inspect(Context http) throws IOException, InterruptedException {
    serve(
        http,
        upload -> {
          if (upload.traffic.size() != 1) {
            throw new Refusal(422, "send one part called traffic");
          }
          Site site = SiteDraft.of(upload, backend).site();
          Json.reply(http, Trial.of(site, upload.traffic.get(0), ProgressLine.unheard()));
        });
  }

  void load(Context http) throws IOException, InterruptedException {
    serve(
        http,
        upload -> {
          Caller claimed =
              new Caller(
                  requireNonNullElse(upload.takeText("author"), "someone at the monitor's machine"),
                  false);
          Authorship by =
              SiteEditRoutes.authorship(
                  isOpenToThisMachine ? claimed : Caller.account(http),
                  new String(upload.take("reason"), UTF_8));
          new DraftLoad(http)
              .run(backend, SiteDraft.of(upload, backend).site(), upload.traffic, by);
        });
  }

  void study(Context http) throws IOException, InterruptedException {
    serve(
        http,
        upload -> {
          if (upload.traffic.isEmpty()) {
            throw new Refusal(422, "the part traffic is missing");
          }
          SiteDraft draft = SiteDraft.of(upload, backend);
          String name = draft.site().id() + "-study.html";
          List<String> arguments =
              Stream.of(
                      List.of(draft.fileName()),
                      upload.traffic.stream().map(NamedFile::name).toList(),
                      List.of("-o", name))
                  .flatMap(List::stream)
                  .toList();
          String html =
              new StudyFiles(draft::input, upload.traffic, null, ProgressLine::unheard, note -> {})
                  .html(draft.site(), arguments);
          http.contentType("text/html; charset=utf-8")
              .header("Content-Disposition", "attachment; filename=" + name)
              .result(html.getBytes(UTF_8));
        });
  }

  private void serve(Context http, Work work) throws IOException, InterruptedException {
    new Query(http);
    // With neither a token nor accounts, only this machine is answered, which has Kafka too.
    if (!isOpenToThisMachine) {
      Caller.account(http);
    }
    if (!room.tryAcquire(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      throw new Refusal(
          429, "the monitor is busy with other uploads; try again when they have ended");
    }
    try (Upload upload = Upload.withTraffic(http)) {
      work.on(upload);
    } catch (FileException e) {
      throw new Refusal(422, String.valueOf(e.getMessage()));
    } catch (SiteException e) {
      String error = String.valueOf(e.getMessage());
      SiteException.Fault fault = e.fault();
      Json.reply(
          http.status(422),
          fault == null
              ? new Mistake(error, null, error)
              : new Mistake(error, fault.key(), fault.problem()));
    } finally {
      room.release();
    }
  }
}
