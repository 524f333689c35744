package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.cli.Call;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.apache.kafka.common.utils.Utils;

/**
 * A monitor's classes, already parsed, which saves a third of the work of starting one. Only CI
 * uses it: it pays off over many tests, and it would flatter the soak's times of recovery.
 */
final class ClassArchive {
  private static final Path FILE = Project.JAR.resolveSibling("monitor.jsa");

  private ClassArchive() {}

  static List<String> javaOptions() throws IOException {
    if (!Project.IN_CI) {
      return List.of();
    }
    try (Closeable lock = Project.lock("class-archive")) {
      if (FILE.toFile().lastModified() <= Project.JAR.toFile().lastModified()) {
        make();
      }
    }
    return List.of("-XX:SharedArchiveFile=" + FILE);
  }

  private static void make() throws IOException {
    Path folder = Files.createTempDirectory(FILE.getParent(), "class-archive");
    Path made = folder.resolve(FILE.getFileName());
    Addresses addresses = new Addresses();
    int port = Addresses.freePort();
    try (Child monitor =
        Child.skymarginWith(
            List.of("-Xbatch", "-XX:ArchiveClassesAtExit=" + made),
            folder,
            "run",
            "--port",
            port,
            addresses.asEmbedded())) {
      monitor.untilReady(port);
      Call.ok("ingest", Project.example("airport"), addresses.asClient());
      monitor.stop();
      assertThat(made).as(monitor::output).exists();
      Files.move(made, FILE, StandardCopyOption.ATOMIC_MOVE);
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    } finally {
      Utils.delete(folder.toFile());
    }
  }
}
