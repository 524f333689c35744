package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The project's own files, and the outside programs that some tests need. */
public final class Project {
  public static final Path ROOT = Path.of(System.getProperty("skymargin.root"));
  public static final Path JAR = ROOT.resolve("app/target/skymargin.jar");
  public static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");
  public static final Path RECORDS = ROOT.resolve("engine/src/test/resources/released/0.1");

  static final boolean IN_CI = System.getenv("SKYMARGIN_CI") != null;

  private Project() {}

  /** The site file of an example, then its traffic. */
  public static List<Path> example(String name) throws IOException {
    try (Stream<Path> files = Files.list(ROOT.resolve("examples").resolve(name))) {
      return files
          .filter(file -> !file.toString().endsWith(".asc"))
          .sorted(Comparator.comparing(file -> !file.endsWith("site.yaml")))
          .toList();
    }
  }

  /** Skips the test if something is missing, except in CI, where that fails it. */
  public static void require(boolean present, String what) {
    if (IN_CI) {
      assertThat(present).as(what).isTrue();
    }
    assumeTrue(present, "needs " + what);
  }

  /** The first of some names that is on the PATH. */
  public static Path program(String... names) {
    Optional<Path> found =
        Stream.of(names)
            .flatMap(
                name ->
                    Stream.of(System.getenv("PATH").split(File.pathSeparator))
                        .map(folder -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .findFirst();
    require(found.isPresent(), names[0] + ", which .ci/install-peers installs");
    return found.orElseThrow();
  }

  /** Real data, which is not part of the project. */
  public static Path data(String path) {
    Path file = ROOT.resolveSibling("shared/data").resolve(path);
    require(Files.exists(file), "../shared/data/" + path);
    return file;
  }

  public static Path peer(String path) {
    Path peer = ROOT.resolve("target/peers").resolve(path);
    require(Files.exists(peer), peer + ", which .ci/install-peers installs");
    return peer;
  }

  /** Returns the distribution's own folder. */
  public static Path unpackDistribution(Path folder) throws IOException, InterruptedException {
    Path unpacked = Files.createDirectory(folder.resolve("opt"));
    try (Child tar =
            new Child(
                folder,
                Map.of(),
                List.of(
                    "bash", "-c", "tar -xzf \"$0\"/app/target/skymargin-*.tar.gz -C opt", ROOT));
        Stream<Path> top = tar.exitCode() == 0 ? Files.list(unpacked) : Stream.empty()) {
      List<Path> folders = top.toList();
      assertThat(folders).as(tar::output).hasSize(1);
      return folders.get(0);
    }
  }

  /** Waits until no other process of the tests is making the same thing. */
  public static Closeable lock(String thing) throws IOException {
    Path file = Files.createDirectories(ROOT.resolve("target")).resolve(thing + ".lock");
    FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    channel.lock();
    return channel;
  }
}
