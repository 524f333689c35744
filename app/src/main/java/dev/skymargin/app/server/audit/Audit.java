package dev.skymargin.app.server.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.KafkaExport;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.engine.replay.RecordException;
import dev.skymargin.engine.replay.RecordWriter;
import dev.skymargin.engine.replay.ScratchFile;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.BufferedReader;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One piece of an auditor's work on a running monitor, with its copy of the record. Closing it
 * stops all, and not even a kill leaves a file behind.
 */
public final class Audit implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Audit.class);
  private static final int FASTEST_DEFLATE = 1;

  /** The copy rests this many times as long as it works. */
  private static final int REST = 2;

  private static final Duration LONGEST_REST = Duration.ofSeconds(1);
  private static final Duration LONGEST_REPLAY = Duration.ofHours(1);
  private static final Path NICE = Path.of("/usr/bin/nice");

  /** Takes each line of JSON, at least one a second, and may throw to stop the work. */
  @FunctionalInterface
  public interface Listener {
    void line(String json) throws IOException;
  }

  private final ScratchFile record = new ScratchFile();
  private final Listener listener;
  private @Nullable Process replayer;

  public Audit(Listener listener) throws IOException {
    this.listener = listener;
  }

  /** Copies the record out of Kafka, which must come first. */
  public ScratchFile export(Cluster cluster, String siteId) throws IOException {
    try (RecordWriter writer =
        new RecordWriter(new Paced(record.output()), siteId, Instant.now(), FASTEST_DEFLATE)) {
      new KafkaExport(cluster, siteId, LOG::info, ProgressLine.unheard()).writeTo(writer);
    }
    return record;
  }

  /** The listener's last line has the result. */
  public void verify() throws IOException {
    replay(List.of());
  }

  /** A null bound is that of the record. */
  public String report(@Nullable Instant since, @Nullable Instant until) throws IOException {
    return replay(List.of(Objects.toString(since, ""), Objects.toString(until, "")))
        .path("report")
        .asText();
  }

  @Override
  public void close() throws IOException {
    if (replayer != null) {
      replayer.destroyForcibly().onExit().join();
    }
    record.close();
  }

  /** Gives the line with the result. */
  private JsonNode replay(List<String> more) throws IOException {
    List<String> command =
        new ArrayList<>(
            Files.isExecutable(NICE) ? List.of(NICE.toString(), "-n", "10") : List.of());
    command.addAll(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:+UseSerialGC",
            "-XX:ActiveProcessorCount=1",
            "-XX:MaxRAMPercentage=20",
            "-XX:+ExitOnOutOfMemoryError",
            "-Djava.io.tmpdir=" + System.getProperty("java.io.tmpdir"),
            "-cp",
            System.getProperty("java.class.path"),
            Replayer.class.getName(),
            Long.toString(record.size())));
    command.addAll(more);
    ProcessBuilder builder =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
    // It needs none of the monitor's secrets, nor its options for Java.
    builder.environment().keySet().retainAll(Set.of("LANG", "LC_ALL", "SystemRoot"));
    Process process = builder.start();
    replayer = process;
    Future<?> deadline =
        CompletableFuture.runAsync(
            process::destroyForcibly,
            CompletableFuture.delayedExecutor(LONGEST_REPLAY.toSeconds(), TimeUnit.SECONDS));
    JsonNode result = null;
    try (BufferedReader lines = process.inputReader(UTF_8)) {
      record.input(0).transferTo(process.getOutputStream());
      process.getOutputStream().flush();
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.startsWith("{")) {
          JsonNode said = new ObjectMapper().readTree(line);
          if (said.has("error")) {
            throw new RecordException(said.path("error").asText());
          }
          result = said.has("result") ? said : result;
          listener.line(line);
        }
      }
    } finally {
      deadline.cancel(false);
    }
    if (result == null) {
      throw new RecordException(
          "the replay did not finish, as happens with a record that needs over an hour or a fifth"
              + " of this machine's memory: download the export, and use `skymargin replay"
              + " --from`");
    }
    return result;
  }

  /** Takes the record's blocks, and rests between them. */
  private final class Paced extends FilterOutputStream {
    private long bytes;
    private long toldNs = System.nanoTime();
    private long workingSinceNs = System.nanoTime();

    Paced(OutputStream file) {
      super(file);
    }

    @Override
    public void write(byte[] block, int from, int length) throws IOException {
      out.write(block, from, length);
      if (System.nanoTime() - toldNs > Replayer.TELL_EVERY.toNanos()) {
        toldNs = System.nanoTime();
        listener.line(
            AvroJson.compact(
                Map.of("stage", "copying the record: " + ((bytes + length) >> 20) + " MB")));
      }
      bytes += length;
      LockSupport.parkNanos(
          Math.min(LONGEST_REST.toNanos(), REST * (System.nanoTime() - workingSinceNs)));
      workingSinceNs = System.nanoTime();
    }
  }
}
