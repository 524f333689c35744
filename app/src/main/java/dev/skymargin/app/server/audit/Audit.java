package dev.skymargin.app.server.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skymargin.app.kafka.Cluster;
import dev.skymargin.app.kafka.KafkaExport;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.engine.replay.RecordException;
import dev.skymargin.engine.replay.RecordWriter;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.BufferedReader;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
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
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One piece of an auditor's work on a running monitor, with its files. Closing it stops and deletes
 * all.
 */
public final class Audit implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Audit.class);
  private static final int FASTEST_DEFLATE = 1;

  /** The copy rests this many times as long as it works. */
  private static final int REST = 2;

  private static final Duration LONGEST_REST = Duration.ofSeconds(1);
  private static final Duration LONGEST_REPLAY = Duration.ofHours(1);
  private static final Path NICE = Path.of("/usr/bin/nice");

  /** Takes each line of JSON, and may throw to stop the work. */
  @FunctionalInterface
  public interface Listener {
    void line(String json) throws IOException;
  }

  private final Path folder = Files.createTempDirectory("skymargin-audit-");
  private final Path record = folder.resolve("record.avro");
  private final Listener listener;
  private @Nullable Process replayer;

  public Audit(Listener listener) throws IOException {
    this.listener = listener;
  }

  /** Copies the record out of Kafka, which must come first. */
  public Path export(Cluster cluster, String siteId) throws IOException {
    try (RecordWriter writer =
        new RecordWriter(
            new Paced(Files.newOutputStream(record)), siteId, Instant.now(), FASTEST_DEFLATE)) {
      new KafkaExport(
              cluster, siteId, LOG::info, new ProgressLine(new PrintWriter(Writer.nullWriter())))
          .writeTo(writer);
    }
    return record;
  }

  /** The listener's last line has the result. */
  public void verify() throws IOException {
    replay(List.of());
  }

  /** A null bound is that of the record. */
  public Path report(@Nullable Instant since, @Nullable Instant until) throws IOException {
    Path report = folder.resolve("report.html");
    replay(List.of(report.toString(), Objects.toString(since, ""), Objects.toString(until, "")));
    return report;
  }

  @Override
  public void close() throws IOException {
    if (replayer != null) {
      replayer.destroyForcibly().onExit().join();
    }
    Utils.delete(folder.toFile());
  }

  private void replay(List<String> more) throws IOException {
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
            "-cp",
            System.getProperty("java.class.path"),
            Replayer.class.getName(),
            record.toString()));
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
    boolean concluded = false;
    try (BufferedReader lines = process.inputReader(UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.startsWith("{")) {
          JsonNode said = new ObjectMapper().readTree(line);
          if (said.has("error")) {
            throw new RecordException(said.path("error").asText());
          }
          concluded = said.has("result");
          listener.line(line);
        }
      }
    } finally {
      deadline.cancel(false);
    }
    if (!concluded) {
      throw new RecordException(
          "the replay did not finish, as happens with a record that needs over an hour or a fifth"
              + " of this machine's memory: download the export, and use `skymargin replay"
              + " --from`");
    }
  }

  /** Takes the record's blocks, and rests between them. */
  private final class Paced extends FilterOutputStream {
    private long bytes;
    private long workingSinceNs = System.nanoTime();

    Paced(OutputStream file) {
      super(file);
    }

    @Override
    public void write(byte[] block, int from, int length) throws IOException {
      out.write(block, from, length);
      if ((bytes + length) >> 20 > bytes >> 20) {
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
