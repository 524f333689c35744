package dev.skymargin.app.releases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.Child;
import dev.skymargin.app.Project;
import dev.skymargin.app.cli.Call;
import dev.skymargin.app.cli.Main;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** An earlier release, built from git history. */
record Release(Path home, URLClassLoader classes) {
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
    Path home = Project.ROOT.resolve("target/releases").resolve(commit);
    return new Release(home, classesOf(jarIn(home)));
  }

  /** Its own examples, as ours may use what it does not know. */
  Path site(String kind) {
    return home.resolve("examples").resolve(kind).resolve("site.yaml");
  }

  Path traffic(String kind) throws IOException {
    return only(site(kind).getParent(), "*.csv");
  }

  /** Its classes and libraries, but for picocli, so that ours can read its annotations. */
  private static URLClassLoader classesOf(Path jar) throws IOException {
    return new URLClassLoader(
        new URL[] {jar.toUri().toURL()}, ClassLoader.getPlatformClassLoader()) {
      @Override
      protected Class<?> findClass(String name) throws ClassNotFoundException {
        return name.startsWith("picocli.") ? Class.forName(name) : super.findClass(name);
      }
    };
  }

  Child start(Path folder, Object... arguments) throws IOException {
    List<?> command =
        List.of(
            Project.JAVA,
            Child.JAVA_OPTIONS,
            "-Djava.io.tmpdir=" + folder,
            "-jar",
            jarIn(home),
            List.of(arguments));
    return new Child(folder, Map.of(), words(command).toList());
  }

  /** Runs a command that must succeed, in this process, which saves starting one for each. */
  Call ok(Object... arguments) throws ReflectiveOperationException {
    Method execute =
        classes
            .loadClass(Main.class.getName())
            .getDeclaredMethod("execute", PrintWriter.class, PrintWriter.class, String[].class);
    execute.setAccessible(true);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = words(List.of(arguments)).map(Object::toString).toArray(String[]::new);
    Thread thread = Thread.currentThread();
    ClassLoader ours = thread.getContextClassLoader();
    // Kafka finds its classes by name.
    thread.setContextClassLoader(classes);
    try {
      Object exitCode = execute.invoke(null, new PrintWriter(out), new PrintWriter(err), words);
      assertThat(exitCode).as("%s gave %s%s", List.of(words), out, err).isEqualTo(0);
      return new Call(0, out.toString(), err.toString());
    } finally {
      thread.setContextClassLoader(ours);
    }
  }

  private static Path jarIn(Path home) {
    return home.resolve("app/target/skymargin.jar");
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
