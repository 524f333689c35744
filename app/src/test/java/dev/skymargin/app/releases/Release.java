package dev.skymargin.app.releases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.Child;
import dev.skymargin.app.Project;
import dev.skymargin.app.cli.Call;
import java.io.Closeable;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** An earlier release, built from git history. */
record Release(Path home) {
  static final List<String> KINDS = List.of("airport", "corridor", "drones");

  private static final int NOT_IN_HISTORY = 3;

  static List<String> commits() throws IOException {
    return Files.readAllLines(Project.ROOT.resolve(".ci/releases")).stream()
        .map(line -> line.replaceFirst("#.*", "").strip())
        .filter(line -> !line.isEmpty())
        .toList();
  }

  static String newestCommit() throws IOException {
    List<String> commits = commits();
    return commits.get(commits.size() - 1);
  }

  static Release of(String commit) throws IOException, InterruptedException {
    try (Closeable lock = Project.lock(commit)) {
      return build(commit);
    }
  }

  private static Release build(String commit) throws IOException, InterruptedException {
    Process build =
        new ProcessBuilder("bash", Project.ROOT.resolve(".ci/build-release").toString(), commit)
            .redirectErrorStream(true)
            .start();
    String output = new String(build.getInputStream().readAllBytes(), UTF_8).strip();
    Project.require(build.waitFor() != NOT_IN_HISTORY, output);
    assertThat(build.exitValue()).as("the build of %s: %s", commit, output).isZero();
    return new Release(Project.ROOT.resolve("target/releases").resolve(commit));
  }

  /** Its own examples, as ours may use what it does not know. */
  Path site(String kind) {
    return home.resolve("examples").resolve(kind).resolve("site.yaml");
  }

  Path traffic(String kind) throws IOException {
    return only(site(kind).getParent(), "*.csv");
  }

  /** Its classes and libraries, but for picocli, so that ours can read its annotations. */
  URLClassLoader classes() throws IOException {
    return new URLClassLoader(
        new URL[] {jar().toUri().toURL()}, ClassLoader.getPlatformClassLoader()) {
      @Override
      protected Class<?> findClass(String name) throws ClassNotFoundException {
        return name.startsWith("picocli.") ? Class.forName(name) : super.findClass(name);
      }
    };
  }

  Child start(Path folder, Object... arguments) throws IOException {
    return new Child(folder, Map.of(), command(folder, arguments).toList());
  }

  /** Runs a command that must succeed. */
  Call ok(Path folder, Object... arguments) throws IOException, InterruptedException {
    Path out = Files.createTempFile(folder, "out-", ".txt");
    try (Child child =
        new Child(
            folder,
            Map.of(),
            Stream.concat(
                    Stream.of("sh", "-c", "exec \"$@\" >\"$0\"", out), command(folder, arguments))
                .toList())) {
      Call call = new Call(child.exitCode(), Files.readString(out), child.output());
      assertThat(call.exitCode()).as("%s gave %s", Arrays.toString(arguments), call).isZero();
      return call;
    }
  }

  private Path jar() {
    return home.resolve("app/target/skymargin.jar");
  }

  private Stream<Object> command(Path folder, Object... arguments) {
    return Stream.of(
            Project.JAVA,
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Djava.io.tmpdir=" + folder,
            "-jar",
            jar(),
            Arrays.asList(arguments))
        .flatMap(Release::words);
  }

  private static Stream<Object> words(Object word) {
    return word instanceof List<?> several
        ? several.stream().flatMap(Release::words)
        : Stream.of(word);
  }

  private static Path only(Path folder, String glob) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, glob)) {
      return files.iterator().next();
    }
  }
}
