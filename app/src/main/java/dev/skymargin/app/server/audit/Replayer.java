package dev.skymargin.app.server.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skymargin.app.Failure;
import dev.skymargin.app.output.Format;
import dev.skymargin.app.output.VerificationText;
import dev.skymargin.app.server.report.History;
import dev.skymargin.app.server.report.SafetyReport;
import dev.skymargin.engine.past.Past;
import dev.skymargin.engine.replay.RecordException;
import dev.skymargin.engine.replay.RecordFile;
import dev.skymargin.engine.replay.ScratchFile;
import dev.skymargin.engine.replay.Verification;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.Timer;
import java.util.TimerTask;
import org.jspecify.annotations.Nullable;

/**
 * The program that replays a record for the dashboard. It runs in a process of its own, as a replay
 * holds a site's whole window in memory, and must not take the monitor's heap or its time.
 *
 * <p>It prints lines of JSON: {@code stage} and {@code done} on the way, then {@code headline},
 * {@code result} and any {@code report}, or {@code error}.
 */
public final class Replayer {
  private static final PrintStream OUT = new PrintStream(System.out, true, UTF_8);

  static final Duration TELL_EVERY = Duration.ofMillis(500);

  private static volatile Map<String, Object> stage =
      Map.of("stage", "checking the journal's hashes");

  private Replayer() {}

  /**
   * Takes the length of the record that its input starts with; and for a report, the period's start
   * and end, each of which may be empty.
   */
  public static void main(String[] arguments) {
    try (ScratchFile copy = new ScratchFile()) {
      receive(Long.parseLong(arguments[0]), copy.output());
      endWithTheMonitor();
      keepTelling();
      RecordFile record = new RecordFile(copy, "the record");
      Verification verification =
          Verification.of(
              record,
              null,
              Set.of(),
              done ->
                  stage =
                      Map.of("stage", "replaying the journal", "done", (int) (100 * done) / 100.0));
      StringWriter result = new StringWriter();
      VerificationText.print(record.siteId(), verification, Format.JSON, new PrintWriter(result));
      ObjectNode last =
          new ObjectMapper()
              .createObjectNode()
              .put("headline", VerificationText.headline(verification));
      if (arguments.length > 1) {
        verification.journal().require(record);
        stage = Map.of("stage", "writing the report");
        History history =
            new History(record, new Past(record), time(arguments[1]), time(arguments[2]));
        last.put("report", new SafetyReport(history, verification, Instant.now()).html());
      }
      end(last.set("result", new ObjectMapper().readTree(result.toString())).toString());
    } catch (Failure | RecordException | IOException e) {
      end(
          AvroJson.compact(
              Map.of("error", String.valueOf(e.getMessage()).lines().findFirst().orElse(""))));
    }
  }

  private static void receive(long length, OutputStream copy) throws IOException {
    for (long left = length; left > 0; ) {
      byte[] some = System.in.readNBytes((int) Math.min(left, 1 << 16));
      if (some.length == 0) {
        throw new EOFException("the monitor has ended");
      }
      copy.write(some);
      left -= some.length;
    }
  }

  /** Each line is also the monitor's chance to see that nobody waits for the work any more. */
  private static void keepTelling() {
    new Timer(true)
        .schedule(
            new TimerTask() {
              @Override
              public void run() {
                OUT.println(AvroJson.compact(stage));
              }
            },
            0,
            TELL_EVERY.toMillis());
  }

  /** No line of progress may follow the last. */
  private static void end(String line) {
    synchronized (OUT) {
      OUT.println(line);
      OUT.close();
    }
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
