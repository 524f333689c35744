package dev.skymargin.app.server.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skymargin.app.Failure;
import dev.skymargin.app.output.Format;
import dev.skymargin.app.output.VerificationText;
import dev.skymargin.app.server.report.History;
import dev.skymargin.app.server.report.SafetyReport;
import dev.skymargin.engine.replay.RecordException;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.engine.replay.Verification;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The program that replays a record for the dashboard. It runs in a process of its own, as a replay
 * holds a site's whole window in memory, and must not take the monitor's heap or its time.
 *
 * <p>It prints lines of JSON: {@code stage} and {@code done} on the way, then {@code headline} and
 * {@code result}, or {@code error}.
 */
public final class Replayer {
  private static final PrintStream OUT = new PrintStream(System.out, true, UTF_8);

  private Replayer() {}

  /**
   * Takes a record; and for a report, its file and the period's start and end, each of which may be
   * empty.
   */
  public static void main(String[] arguments) {
    endWithTheMonitor();
    try {
      RecordFile record = new RecordFile(Path.of(arguments[0]), "the record");
      Verification verification = verify(record);
      if (arguments.length > 1) {
        verification.journal().require(record);
        Files.writeString(
            Path.of(arguments[1]),
            new SafetyReport(
                    new History(record, time(arguments[2]), time(arguments[3])),
                    verification,
                    Instant.now())
                .html());
      }
      StringWriter result = new StringWriter();
      VerificationText.print(record.siteId(), verification, Format.JSON, new PrintWriter(result));
      OUT.println(
          new ObjectMapper()
              .createObjectNode()
              .put("headline", VerificationText.headline(verification))
              .set("result", new ObjectMapper().readTree(result.toString()))
              .toString());
    } catch (Failure | RecordException | IOException e) {
      OUT.println(
          AvroJson.compact(
              Map.of("error", String.valueOf(e.getMessage()).lines().findFirst().orElse(""))));
    }
  }

  private static Verification verify(RecordFile record) {
    OUT.println(AvroJson.compact(Map.of("stage", "checking the journal's hashes")));
    int[] shownPercent = {-1};
    return Verification.of(
        record,
        null,
        Set.of(),
        done -> {
          if ((int) (100 * done) > shownPercent[0]) {
            shownPercent[0] = (int) (100 * done);
            OUT.println(
                AvroJson.compact(
                    Map.of("stage", "replaying the journal", "done", shownPercent[0] / 100.0)));
          }
        });
  }

  /** Its input closes when the monitor ends, however that happens. */
  private static void endWithTheMonitor() {
    Thread watch =
        new Thread(
            () -> {
              try {
                System.in.transferTo(OutputStream.nullOutputStream());
              } catch (IOException closed) {
                Runtime.getRuntime().halt(1);
              }
              Runtime.getRuntime().halt(1);
            });
    watch.setDaemon(true);
    watch.start();
  }

  private static @Nullable Instant time(String text) {
    return text.isEmpty() ? null : Instant.parse(text);
  }
}
