package dev.skymargin.app;

import com.github.dockerjava.api.command.BuildImageCmd;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;
import org.testcontainers.utility.DockerImageName;

/** Images for Testcontainers. With {@code SKYMARGIN_BASE_IMAGE} set, all are built on that one. */
final class Containers {
  private static final @Nullable String BASE = System.getenv("SKYMARGIN_BASE_IMAGE");
  private static final String KAFKA = "apache/kafka";

  private static @Nullable DockerImageName image;

  private Containers() {}

  static boolean engineAnswers() {
    return DockerClientFactory.instance().isDockerAvailable();
  }

  /** That of {@code deploy/Dockerfile}, built once, in the distribution. */
  static synchronized DockerImageName skymargin() {
    Project.require(engineAnswers(), "a container engine, such as .ci/with-engine starts");
    if (image == null) {
      try {
        Path folder = Files.createTempDirectory("skymargin-image");
        try {
          image = build("skymargin", Project.unpackDistribution(folder), "deploy/Dockerfile", BASE);
        } finally {
          Utils.delete(folder.toFile());
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }
    return image;
  }

  /** Not yet started. It will listen on a port of loopback. */
  static KafkaContainer broker(int port) {
    if (BASE != null) {
      DockerImageName standIn =
          build(
              "broker",
              Project.ROOT.resolve("app/src/test/broker"),
              "Dockerfile",
              skymargin().toString());
      return new BrokerOnHostNetwork(standIn.asCompatibleSubstituteFor(KAFKA), port);
    }
    KafkaContainer kafka = new KafkaContainer(KAFKA + ":4.1.0");
    kafka.setPortBindings(List.of("127.0.0.1:" + port + ":9092"));
    return kafka;
  }

  private static DockerImageName build(
      String name, Path context, String dockerfile, @Nullable String base) {
    String tag = "localhost/" + name + ":test";
    BuildImageCmd build =
        DockerClientFactory.instance()
            .client()
            .buildImageCmd()
            .withBaseDirectory(context.toFile())
            .withDockerfile(context.resolve(dockerfile).toFile())
            .withNetworkMode("none")
            .withTags(Set.of(tag));
    if (base != null) {
      build.withBuildArg("BASE", base);
    }
    build.start().awaitImageId(10, TimeUnit.MINUTES);
    return DockerImageName.parse(tag);
  }

  /** Needs no bridge, which an engine inside a sandbox may not be able to make. */
  private static final class BrokerOnHostNetwork extends KafkaContainer {
    private final String address;

    BrokerOnHostNetwork(DockerImageName image, int port) {
      super(image);
      address = "127.0.0.1:" + port;
      setExposedPorts(List.of());
      withNetworkMode("host").withImagePullPolicy(name -> false).withStartupTimeout(Child.PATIENCE);
    }

    @Override
    protected void configure() {
      super.configure();
      String controller = "127.0.0.1:" + Addresses.freePort();
      addEnv(
          "KAFKA_LISTENERS",
          "PLAINTEXT://%s,BROKER://127.0.0.1:%d,CONTROLLER://%s"
              .formatted(address, Addresses.freePort(), controller));
      addEnv("KAFKA_CONTROLLER_QUORUM_VOTERS", "1@" + controller);
      addEnv("KAFKA_INTER_BROKER_LISTENER_NAME", "PLAINTEXT");
    }

    @Override
    public String getBootstrapServers() {
      return address;
    }
  }
}
