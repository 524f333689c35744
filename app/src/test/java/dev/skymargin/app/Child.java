package dev.skymargin.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A process that a test started. All its output goes to one file. */
public final class Child implements AutoCloseable {
  public static final Duration PATIENCE = Duration.ofMinutes(3);

  /** What costs a short-lived Java the least processor time. */
  public static final List<String> JAVA_OPTIONS =
      List.of(
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseSerialGC",
          "-XX:MetaspaceSize=256m",
          "-XX:-UsePerfData");

  private final Process process;
  private final Path log;

  public Child(Path folder, Map<String, String> environment, List<?> command) throws IOException {
    log = Files.createTempFile(folder, "child-", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command.stream().map(Object::toString).toList())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder
        .environment()
        .keySet()
        .removeIf(name -> name.startsWith("SKYMARGIN_") || name.equals("JAVA_TOOL_OPTIONS"));
    builder.environment().putAll(environment);
    process = builder.directory(folder.toFile()).start();
  }

  /**
   * Runs the packaged program. Its temporary files go into the test's folder, as a killed one
   * leaves them.
   */
  public static Child skymargin(Path folder, Object... arguments) throws IOException {
    return skymarginWith(ClassArchive.javaOptions(), folder, arguments);
  }

  static Child skymarginWith(List<String> javaOptions, Path folder, Object... arguments)
      throws IOException {
    return new Child(folder, Map.of(), command(javaOptions, folder, arguments));
  }

  static List<?> command(List<String> javaOptions, Path folder, Object... arguments) {
    return Stream.concat(
            Stream.of(
                Project.JAVA,
                JAVA_OPTIONS,
                "-Djava.io.tmpdir=" + folder,
                javaOptions,
                "-jar",
                Project.JAR),
            Arrays.stream(arguments))
        .flatMap(word -> word instanceof List<?> several ? several.stream() : Stream.of(word))
        .toList();
  }

  /** The reply, or status 0 and no body if nothing answers. */
  public static Reply get(int port, String path) {
    try {
      HttpURLConnection http =
          (HttpURLConnection)
              URI.create("http://127.0.0.1:" + port + path).toURL().openConnection(Proxy.NO_PROXY);
      http.setReadTimeout(10_000);
      int status = http.getResponseCode();
      try (InputStream body = status < 400 ? http.getInputStream() : http.getErrorStream()) {
        return new Reply(status, body == null ? "" : new String(body.readAllBytes(), UTF_8));
      }
    } catch (IOException e) {
      return new Reply(0, "");
    }
  }

  /** An HTTP reply. */
  public record Reply(int status, String body) {}

  public ProcessHandle handle() {
    return process.toHandle();
  }

  public String output() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Waits for a condition, and fails with the process's output if it ends first or takes too long.
   */
  public Child until(Callable<Boolean> condition) {
    try {
      await()
          .atMost(PATIENCE)
          .pollInSameThread()
          .failFast(() -> !process.isAlive())
          .until(condition);
    } catch (RuntimeException e) {
      throw new AssertionError(output(), e);
    }
    return this;
  }

  public Child untilReady(int port) {
    return until(() -> get(port, "/health/ready").status == 200);
  }

  public int exitCode() throws InterruptedException {
    assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)).as(this::output).isTrue();
    return process.exitValue();
  }

  public void signal(String name) throws IOException, InterruptedException {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start().waitFor())
        .isZero();
  }

  /** SIGTERM. */
  public void stop() throws InterruptedException {
    process.destroy();
    exitCode();
  }

  /** kill -9. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
