package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.github.dockerjava.api.DockerClient;
import com.github.dockerjava.api.model.Bind;
import com.github.dockerjava.api.model.Capability;
import dev.skymargin.app.cli.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.Container.ExecResult;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.utility.DockerImageName;

/** What is shipped: the image at work, and the account of its libraries. */
class DistributionIT {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String EXAMPLE = "/opt/skymargin/examples/airport/";

  @TempDir Path folder;

  @Test
  void theImageMonitorsASiteWithNoPrivilegeAndItsVolumeOutlivesIt() throws Exception {
    DockerImageName image = Containers.skymargin();
    JsonNode offline =
        Call.ok("assess", Project.example("airport"), "--format=json").json().path("figures");
    assertThat(offline).isNotEmpty();
    DockerClient engine = DockerClientFactory.instance().client();
    String volume = engine.createVolumeCmd().exec().getName();
    try {
      try (GenericContainer<?> first = started(image, volume)) {
        assertThat(run(first, "grep -E '^(Uid|CapEff)' /proc/1/status"))
            .containsPattern("Uid:(\\s+10001){4}")
            .containsPattern("CapEff:\\s+0+\\n");
        assertThat(run(first, "grep ' / ' /proc/mounts")).contains(" ro,");
        assertThat(
                figures(
                    run(
                        first,
                        "skymargin ingest "
                            + EXAMPLE
                            + "site.yaml "
                            + EXAMPLE
                            + "*.csv --format=json")))
            .isEqualTo(offline);

        engine.stopContainerCmd(first.getContainerId()).withTimeout(60).exec();
        assertThat(first.getCurrentContainerInfo().getState().getExitCodeLong())
            .as("SIGTERM reaches the JVM")
            .isEqualTo(143);
        assertThat(first.getLogs()).doesNotContain("Exception", "ERROR");
      }
      try (GenericContainer<?> second = started(image, volume)) {
        await()
            .atMost(Child.PATIENCE)
            .untilAsserted(
                () ->
                    assertThat(figures(get(second, "/api/sites/example-airport")))
                        .isEqualTo(offline));
        assertThat(run(second, "skymargin replay example-airport --verify")).contains("VERIFIED");
      }
    } finally {
      engine.removeVolumeCmd(volume).exec();
    }
  }

  @Test
  void everyLibraryIsInTheBillOfMaterialsWithItsHashAndALicence() throws Exception {
    Path home = Project.unpackDistribution(folder);
    Map<String, JsonNode> bySha256 = new HashMap<>();
    for (JsonNode component :
        JSON.readTree(home.resolve("bom.cdx.json").toFile()).path("components")) {
      component
          .path("hashes")
          .findValuesAsText("content")
          .forEach(hash -> bySha256.put(hash, component));
    }
    String index = Files.readString(home.resolve("licenses/THIRD-PARTY.txt"));
    List<Path> libraries;
    try (Stream<Path> files = Files.walk(home)) {
      libraries =
          files
              .filter(file -> file.getFileName().toString().matches("(?!skymargin).*\\.jar"))
              .toList();
    }

    assertThat(libraries).hasSizeGreaterThan(50);
    for (Path jar : libraries) {
      JsonNode component =
          bySha256.get(
              HexFormat.of()
                  .formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(jar))));
      assertThat(component).as("%s in the bill", jar.getFileName()).isNotNull();
      assertThat(component.path("licenses").valueStream().map(DistributionIT::name))
          .as("a licence of %s that lets us ship it under ours", jar.getFileName())
          .anyMatch(
              name ->
                  !name.matches("(?i).*(GPL|General Public|NonCommercial|-NC).*")
                      || name.matches("(?i).*classpath.*"));
      assertThat(index)
          .contains(
              ":" + component.path("name").asText() + ":" + component.path("version").asText());
    }
    try (Stream<Path> files = Files.walk(home.resolve("licenses"))) {
      assertThat(files.map(Path::toString))
          .anyMatch(file -> file.matches(".*kafka-clients.*NOTICE"));
    }
  }

  /** With its own command. It has no network, so it is spoken to from inside. */
  private static GenericContainer<?> started(DockerImageName image, String volume) {
    GenericContainer<?> container = new GenericContainer<>(image);
    container
        .withImagePullPolicy(name -> false)
        .withNetworkMode("none")
        .withEnv(Map.of("SKYMARGIN_TOKEN", Room.TOKEN, "JAVA_OPTS", "-Xmx1g"))
        .withTmpFs(Map.of("/tmp", "exec"))
        .withCreateContainerCmdModifier(
            create ->
                create
                    .getHostConfig()
                    .withReadonlyRootfs(true)
                    .withCapDrop(Capability.ALL)
                    .withSecurityOpts(List.of("no-new-privileges"))
                    .withBinds(Bind.parse(volume + ":/var/lib/skymargin")))
        .waitingFor(
            Wait.forLogMessage(".*Skymargin is ready.*", 1).withStartupTimeout(Child.PATIENCE))
        .start();
    return container;
  }

  private static String run(GenericContainer<?> container, String script) throws Exception {
    ExecResult result = container.execInContainer("bash", "-c", script);
    assertThat(result.getExitCode()).as(result::toString).isZero();
    return result.getStdout();
  }

  private static String get(GenericContainer<?> container, String path) throws Exception {
    String reply =
        run(
            container,
            "exec 3<>/dev/tcp/127.0.0.1/8080; printf 'GET "
                + path
                + " HTTP/1.0\\r\\nHost: localhost\\r\\nAuthorization: Bearer "
                + Room.TOKEN
                + "\\r\\n\\r\\n' >&3; cat <&3");
    return reply.substring(reply.indexOf("\r\n\r\n"));
  }

  private static JsonNode figures(String assessment) throws IOException {
    return JSON.readTree(assessment).path("figures");
  }

  private static String name(JsonNode choice) {
    return choice.path("expression").asText()
        + choice.at("/license/id").asText()
        + choice.at("/license/name").asText();
  }
}
