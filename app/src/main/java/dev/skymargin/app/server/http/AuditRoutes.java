package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.app.Failure;
import dev.skymargin.app.server.audit.Audit;
import dev.skymargin.engine.replay.RecordException;
import dev.skymargin.engine.replay.ScratchFile;
import dev.skymargin.schemas.serde.AvroJson;
import io.javalin.http.Context;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * A site's record for an auditor: verified, reported on or exported. One at a time, and each within
 * its request.
 */
final class AuditRoutes {
  /** For work that its caller has left to notice that, and end. */
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private interface Work {
    void on(Audit audit, ScratchFile record) throws IOException;
  }

  private final Backend backend;
  private final Semaphore auditing = new Semaphore(1);

  AuditRoutes(Backend backend) {
    this.backend = backend;
  }

  void export(Context http) throws IOException, InterruptedException {
    new Query(http);
    run(
        http,
        whileWanted(http),
        (audit, record) -> send(http, record.input(0), record.size(), "application/avro", ".avro"));
  }

  void report(Context http) throws IOException, InterruptedException {
    Query query = new Query(http, "since", "until");
    Instant since = query.time("since");
    Instant until = query.time("until");
    if (since != null && until != null && !since.isBefore(until)) {
      throw new Refusal(400, "since must be before until");
    }
    run(
        http,
        whileWanted(http),
        (audit, record) -> {
          byte[] html = audit.report(since, until).getBytes(UTF_8);
          send(
              http,
              new ByteArrayInputStream(html),
              html.length,
              "text/html; charset=utf-8",
              "-report.html");
        });
  }

  /** A line that cannot be sent ends the work, as its caller has gone. */
  void verification(Context http) throws IOException, InterruptedException {
    new Query(http);
    Audit.Listener caller =
        line -> {
          // Or a proxy would hold the lines back until the end.
          http.contentType("application/x-ndjson").header("X-Accel-Buffering", "no");
          http.res().getOutputStream().write((line + "\n").getBytes(UTF_8));
          http.res().flushBuffer();
        };
    try {
      run(http, caller, (audit, record) -> audit.verify());
    } catch (Refusal | Failure e) {
      if (!http.res().isCommitted()) {
        throw e;
      }
      caller.line(
          AvroJson.compact(
              Map.of("error", String.valueOf(e.getMessage()).lines().findFirst().orElse(""))));
    }
  }

  private void run(Context http, Audit.Listener listener, Work work)
      throws IOException, InterruptedException {
    String siteId = backend.listing(http.pathParam("id")).getSite();
    if (!auditing.tryAcquire(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
      throw new Refusal(
          429, "another record is being copied or verified; try again when that has ended");
    }
    try (Audit audit = new Audit(listener)) {
      work.on(audit, audit.export(backend.pasts().cluster(), siteId));
    } catch (RecordException e) {
      throw new Refusal(422, String.valueOf(e.getMessage()));
    } catch (IOException | UncheckedIOException e) {
      throw new Refusal(503, "the record could not be copied or sent: " + Failure.rootMessage(e));
    } finally {
      auditing.release();
    }
  }

  private static Audit.Listener whileWanted(Context http) {
    Departure departure = new Departure(http);
    return line -> departure.check();
  }

  /** With its length, so that a download which is cut short fails. */
  private static void send(Context http, InputStream file, long length, String type, String suffix)
      throws IOException {
    http.contentType(type)
        .header("Content-Disposition", "attachment; filename=" + http.pathParam("id") + suffix);
    http.res().setContentLengthLong(length);
    file.transferTo(http.res().getOutputStream());
  }
}
