package dev.skymargin.app.releases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.cli.Call;
import dev.skymargin.app.cli.Main;
import dev.skymargin.app.server.http.OpenApi;
import dev.skymargin.schemas.Topics;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/**
 * The first promise: a program written against a release keeps working. Each release was held to
 * the one before it, so the newest stands for them all.
 */
class ProgramsIT {
  private static Release release;

  @BeforeAll
  static void build() throws Exception {
    release = Release.of(Release.newestCommit());
  }

  @Test
  void itsCommandsAndOptionsStay() throws Exception {
    Surface released = commandsOf(release.classes().loadClass(Main.class.getName()));

    assertThat(released.offers())
        .contains("skymargin site apply", "skymargin run --port by default 8080");
    assertThat(commandsOf(Main.class).breaksOf(released)).isEmpty();
  }

  private static Surface commandsOf(Class<?> main) throws ReflectiveOperationException {
    Method whole = main.getDeclaredMethod("commandLine");
    whole.setAccessible(true);
    return CommandSurface.of((CommandLine) whole.invoke(null));
  }

  @Test
  void itsRoutesAndTheirKeysStay() throws Exception {
    try (InputStream file =
        release.classes().getResourceAsStream("dev/skymargin/app/http/openapi.yaml")) {
      Surface released = RouteSurface.of(new String(file.readAllBytes(), UTF_8));

      assertThat(released.offers())
          .contains("GET /api/sites/* gives 200 application/json $.figures[].limit");
      assertThat(RouteSurface.of(OpenApi.text()).breaksOf(released)).isEmpty();
    }
  }

  @Test
  void itsTopicsStay() throws Exception {
    List<?> released =
        (List<?>) release.classes().loadClass(Topics.class.getName()).getMethod("all").invoke(null);

    assertThat(released).isNotEmpty().allMatch(Topics.all()::contains);
  }

  @Test
  void itsSiteFilesAreStillTaken() throws Exception {
    try (Stream<Path> demo = Files.list(release.home().resolve("examples/demo"))) {
      Call.ok(
          "site",
          "check",
          Stream.concat(
                  demo.filter(file -> file.toString().endsWith(".yaml")),
                  Release.KINDS.stream().map(release::site))
              .toList());
    }
  }

  /** {@link UpgradeIT} has the commands that need a monitor or a record. */
  @Test
  void itsJsonKeysAndFiguresStay() throws Exception {
    Map<String, List<?>> commands = new LinkedHashMap<>();
    for (String kind : Release.KINDS) {
      List<Path> files = List.of(release.site(kind), release.traffic(kind));
      commands.put("assess " + kind, List.of("assess", files, "--format=json"));
      commands.put("map " + kind, List.of("map", files));
      commands.put("project " + kind, List.of("project", files, "--growth=50%", "--format=json"));
    }
    String drone = "sora --format=json --size-m=1 --speed-ms=20 --mass-kg=4 ";
    Stream.of(
            drone + "--people-per-km2=4000 --air-risk=b",
            drone + "--sora-version=2.0 --ground=sparse --airspace=rural --height-ft=400 --vlos")
        .forEach(line -> commands.put(line, List.of(line.split(" "))));

    List<String> breaks = new ArrayList<>();
    for (var command : commands.entrySet()) {
      Object[] words = command.getValue().toArray();
      breaks.addAll(
          surface(command.getKey(), Call.ok(words).json())
              .breaksOf(surface(command.getKey(), release.ok(words).json())));
    }

    assertThat(breaks).isEmpty();
  }

  /** A program finds a figure by its name and subject, and counts on its unit. */
  private static Surface surface(String command, JsonNode output) {
    Surface surface = new Surface().offerKeys(command + " $", output);
    for (JsonNode figure : output.path("figures")) {
      surface.offer(
          "%s: figure %s of %s in %s"
              .formatted(
                  command, figure.path("name"), figure.path("subject"), figure.path("unit")));
    }
    return surface;
  }
}
