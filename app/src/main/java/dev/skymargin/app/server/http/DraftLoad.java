package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.skymargin.app.Failure;
import dev.skymargin.app.kafka.KafkaLoad;
import dev.skymargin.app.load.Destination;
import dev.skymargin.app.load.LoadResult;
import dev.skymargin.app.load.NamedFile;
import dev.skymargin.app.load.SiteFiles;
import dev.skymargin.app.load.Trial;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.connectors.files.FileException;
import dev.skymargin.connectors.files.Row;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.Authorship;
import dev.skymargin.schemas.Receipt;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.serde.AvroJson;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Applies a site and loads its traffic, as {@code ingest} does, and tells its caller in lines of
 * JSON. Half a load would give figures that are too low. So every file is read to its end before
 * anything changes, and a load that has begun goes on if its caller leaves.
 */
final class DraftLoad {
  private static final String SENDING = "loading the records";

  /** {@code done} is the share of the records that are sent, or null before and after that. */
  private record Progress(String stage, @Nullable Double done) {}

  private record Loaded(String site, String version, List<String> summary) {}

  private final Context http;
  private final ProgressLine progress = ProgressLine.to(this::tell);
  private long records;
  private long sent;
  private boolean hasCaller = true;

  DraftLoad(Context http) {
    this.http = http;
  }

  void run(Backend backend, Site site, List<NamedFile> traffic, Authorship by) {
    // Or a proxy would hold the lines back until the end.
    http.contentType("application/x-ndjson").header("X-Accel-Buffering", "no");
    try {
      records = Trial.recordsIn(site, traffic, progress);
      try (SiteFiles files = SiteFiles.named(site, traffic);
          KafkaLoad load = backend.submissions().load(site, progress)) {
        load.begin(by);
        send(Map.of("applied", site.version()));
        LoadResult result = LoadResult.of(files, new Counted(load), progress);
        SiteEditRoutes.awaitInForce(backend, site);
        send(
            new Loaded(
                site.id(), site.version(), traffic.isEmpty() ? List.of() : result.summary()));
      }
    } catch (FileException | Failure e) {
      send(Map.of("error", String.valueOf(e.getMessage())));
    }
  }

  private void tell(String stage) {
    if (sent > 0 && sent < records) {
      send(new Progress(SENDING, (double) sent / (double) records));
    } else if (!stage.isEmpty()) {
      send(new Progress(stage, null));
    }
  }

  private void send(Object line) {
    try {
      if (hasCaller) {
        http.res().getOutputStream().write((AvroJson.compact(line) + "\n").getBytes(UTF_8));
        http.res().flushBuffer();
      }
    } catch (IOException gone) {
      hasCaller = false;
    }
  }

  private final class Counted implements Destination {
    private final KafkaLoad load;

    Counted(KafkaLoad load) {
      this.load = load;
    }

    @Override
    public boolean accept(SpecificRecord record, String file, long line) {
      sent++;
      progress.show(() -> SENDING);
      return load.accept(record, file, line);
    }

    @Override
    public void reject(String reason, String file, Row row) {
      load.reject(reason, file, row);
    }

    @Override
    public void lose(Rejection loss, String file) {
      load.lose(loss, file);
    }

    @Override
    public void abandon() {
      load.abandon();
    }

    @Override
    public Receipt finish() {
      return load.finish();
    }
  }
}
