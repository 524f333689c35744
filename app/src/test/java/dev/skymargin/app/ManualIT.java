package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Follows the manual with the packed distribution, unpacked elsewhere and called through a symbolic
 * link.
 */
class ManualIT {
  private static final Pattern SHELL_BLOCK = Pattern.compile("(?s)```sh\n(.*?)```");
  private static final Pattern LINK = Pattern.compile("]\\((?!http)([^)#]*)(?:#([^)]*))?\\)");

  /**
   * These run until they are stopped, need a second monitor, or build the project. Other tests have
   * them.
   */
  private static final Pattern NOT_RUN =
      Pattern.compile(
          "(\\w+=\\S+ )*(\\./skymargin (run|demo|import|watch)|mvn |benchmarks/|docker |sudo"
              + " |kubectl |tar ).*");

  @TempDir Path folder;

  @Test
  void everyCommandThatTheManualShowsWorks() throws Exception {
    Path home = Project.unpackDistribution(folder);
    Path work = Files.createDirectory(folder.resolve("some work"));
    Files.createSymbolicLink(
        work.resolve("skymargin"), work.relativize(home.resolve("bin/skymargin")));
    Files.createSymbolicLink(work.resolve("examples"), home.resolve("examples"));
    Addresses addresses = new Addresses();
    int port = Addresses.freePort();
    Map<String, String> cluster =
        Map.of(
            "SKYMARGIN_BOOTSTRAP_SERVERS",
            addresses.broker(),
            "SKYMARGIN_SCHEMA_REGISTRY",
            addresses.registry(),
            "no_proxy",
            "127.0.0.1",
            "JAVA_OPTS",
            String.join(" ", Child.JAVA_OPTIONS));
    int commands = 0;
    try (Child monitor =
        new Child(
                work,
                Map.of(),
                Stream.concat(
                        Stream.of("./skymargin", "run", "--port", port),
                        addresses.asEmbedded().stream())
                    .toList())
            .untilReady(port)) {
      archiveClasses(home, work, cluster);
      for (Path page : pages()) {
        for (MatchResult block : SHELL_BLOCK.matcher(Files.readString(page)).results().toList()) {
          for (String line : block.group(1).replace("\\\n", "").lines().toList()) {
            // Those that do not end can at least be shown to have no unknown option.
            String command =
                !NOT_RUN.matcher(line).matches()
                    ? line
                    : line.contains("./skymargin ")
                        ? line.replaceFirst(" +#.*", "") + " --help"
                        : "true";
            try (Child shell =
                new Child(
                    work,
                    cluster,
                    List.of(
                        "bash",
                        "-eo",
                        "pipefail",
                        "-c",
                        command.replace("127.0.0.1:8080", "127.0.0.1:" + port)))) {
              assertThat(shell.exitCode())
                  .as(() -> page.getFileName() + ": " + line + "\n" + shell.output())
                  .isZero();
              commands++;
            }
          }
        }
      }
      monitor.stop();
      assertThat(monitor.output())
          .as("SIGTERM stops it cleanly")
          .doesNotContain("Exception", "WARN", "ERROR");
      assertThat(work.resolve("skymargin-data/kafka/.kafka_cleanshutdown")).exists();
    }
    assertThat(commands).isGreaterThan(30);
    assertThat(home.resolve("connect/skymargin"))
        .isDirectoryContaining("glob:**/skymargin-connectors-*.jar")
        .isDirectoryNotContaining("glob:**/kafka-clients-*");
  }

  @Test
  void everyLinkLeadsSomewhere() throws IOException {
    for (Path page : pages()) {
      for (MatchResult link : LINK.matcher(Files.readString(page)).results().toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        assertThat(target).as("a link in %s", page).exists();
        if (link.group(2) != null) {
          assertThat(
                  Files.readAllLines(target).stream()
                      .filter(line -> line.startsWith("#"))
                      .map(
                          line ->
                              line.replaceAll("^#+ |[^\\w -]", "")
                                  .toLowerCase(Locale.ROOT)
                                  .replace(' ', '-')))
              .as("a link in %s", page)
              .contains(link.group(2));
        }
      }
    }
  }

  /** The launcher uses such an archive where there is one, and it halves each command's start. */
  private static void archiveClasses(Path home, Path work, Map<String, String> cluster)
      throws Exception {
    String ingest =
        "JAVA_OPTS+=\" -Xbatch -XX:ArchiveClassesAtExit=$0\" ./skymargin ingest"
            + " examples/airport/{site.yaml,*.csv}";
    try (Child shell =
        new Child(work, cluster, List.of("bash", "-c", ingest, home.resolve("skymargin.jsa")))) {
      assertThat(shell.exitCode()).as(shell::output).isZero();
    }
  }

  /** The README first, as the others use the sites that it loads. */
  private static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Project.ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(Project.ROOT.resolve("README.md")),
              docs.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList();
    }
  }
}
