package dev.skymargin.app.kafka.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.skymargin.app.Addresses;
import dev.skymargin.app.Child;
import dev.skymargin.schemas.Deviation;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Topics;
import dev.skymargin.schemas.serde.AvroJson;
import dev.skymargin.schemas.serde.RecordCodec;
import dev.skymargin.schemas.serde.RegistryUnavailableException;
import dev.skymargin.schemas.serde.RestRegistry;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedRegistryTest {
  private static final String FIRST = "{\"type\":\"record\",\"name\":\"R\",\"fields\":[]}";
  private static final String WITH_REQUIRED_FIELD =
      FIRST.replace("[]", "[{\"name\":\"a\",\"type\":\"int\"}]");
  private static final String WITH_OPTIONAL_FIELD =
      WITH_REQUIRED_FIELD.replace("\"int\"", "\"int\",\"default\":0");

  @TempDir Path folder;

  private final int port = Addresses.freePort();
  private EmbeddedRegistry registry;

  @BeforeEach
  void start() {
    registry = new EmbeddedRegistry(folder.resolve("registry.json"), port);
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  @Test
  void idsAndVersionsOutliveARestart() throws Exception {
    assertThat(post("/subjects/a/versions", FIRST)).contains("200", "\"id\":1");
    assertThat(post("/subjects/a/versions", WITH_OPTIONAL_FIELD)).contains("\"id\":2");

    stop();
    start();

    assertThat(post("/subjects/b/versions", FIRST)).contains("\"id\":1");
    assertThat(post("/subjects/a", WITH_OPTIONAL_FIELD)).contains("\"version\":2");
    assertThat(Child.get(port, "/subjects").body()).isEqualTo("[\"a\",\"b\"]");
    assertThat(Child.get(port, "/subjects/a/versions").body()).isEqualTo("[1,2]");
    assertThat(Child.get(port, "/subjects/a/versions/latest").body()).contains("\"id\":2");
    assertThat(Child.get(port, "/schemas/ids/2").body()).contains("default");
  }

  @Test
  void refusalsHaveConfluentsCodes() throws Exception {
    post("/subjects/a/versions", FIRST);

    assertThat(post("/subjects/a/versions", WITH_REQUIRED_FIELD)).startsWith("409");
    assertThat(post("/compatibility/subjects/a/versions/1", WITH_REQUIRED_FIELD))
        .contains("\"is_compatible\":false");
    assertThat(post("/subjects/a/versions", "{")).startsWith("422").contains("42201");
    assertThat(post("/subjects/a", WITH_OPTIONAL_FIELD)).startsWith("404").contains("40403");
    Map.of(
            "/subjects/none/versions",
            "40401",
            "/subjects/a/versions/9",
            "40402",
            "/schemas/ids/9",
            "40403",
            "/associations/resources/x",
            "404")
        .forEach(
            (path, code) -> {
              assertThat(Child.get(port, path).status()).isEqualTo(404);
              assertThat(Child.get(port, path).body()).contains("\"error_code\":" + code);
            });
  }

  @Test
  void theSchemaOfAGeneratedClassIsFoundAndMakesNoNewVersion() throws Exception {
    int id = client().register("a", Movement.getClassSchema());
    String marked = Movement.getClassSchema().toString();

    assertThat(marked).contains("avro.java.string");
    assertThat(post("/subjects/a", marked)).startsWith("200").contains("\"id\":" + id);
    assertThat(post("/subjects/a/versions", marked)).contains("\"id\":" + id);
    assertThat(Child.get(port, "/subjects/a/versions").body()).isEqualTo("[1]");
  }

  @Test
  void aSchemaMayBeNamedInAHeaderByItsIdOrItsGuid() throws Exception {
    RecordCodec codec = new RecordCodec(client());
    Deviation sent =
        Deviation.newBuilder()
            .setTime(Instant.EPOCH)
            .setCallsign("AB")
            .setRoute("R")
            .setDeviationNm(2)
            .build();
    byte[] framed = codec.write(Topics.DEVIATIONS, sent);
    byte[] body = Arrays.copyOfRange(framed, 5, framed.length);
    String guid =
        new ObjectMapper()
            .readTree(Child.get(port, "/subjects/skymargin.deviations-value/versions/1").body())
            .path("guid")
            .asText()
            .replace("-", "");
    Function<String, Deviation> read =
        header ->
            codec.read(
                Topics.DEVIATIONS,
                new RecordHeaders().add("__value_schema_id", HexFormat.of().parseHex(header)),
                body,
                Deviation.class);

    assertThat(read.apply("0000000001")).isEqualTo(sent);
    assertThat(read.apply("01" + guid)).isEqualTo(sent);
    assertThat(
            codec.read(
                Topics.DEVIATIONS,
                HexFormat.of().parseHex("01" + guid + HexFormat.of().formatHex(body)),
                Deviation.class))
        .isEqualTo(sent);
    for (String bad : List.of("01" + "ab".repeat(16), "", "0200000001", "01" + guid + "00")) {
      assertThatThrownBy(() -> read.apply(bad))
          .isInstanceOf(SerializationException.class)
          .hasMessageContaining("header __value_schema_id");
    }
    stop();
    assertThatThrownBy(() -> read.apply("01" + "ab".repeat(16)))
        .isInstanceOf(RegistryUnavailableException.class);
    start();
  }

  @Test
  void aSchemaWithReferencesIsKeptWholeAndFoundAgain() throws Exception {
    post("/subjects/inner/versions", FIRST);
    String outer =
        "{'type':'record','name':'O','fields':[{'name':'r','type':'R'}]}".replace('\'', '"');
    Function<Integer, Object> referringTo =
        version ->
            Map.of(
                "schema",
                outer,
                "references",
                List.of(Map.of("name", "R", "subject", "inner", "version", version)));

    assertThat(send("/subjects/a/versions", referringTo.apply(1))).contains("\"id\":2");
    assertThat(send("/subjects/a", referringTo.apply(1))).contains("\"id\":2");
    assertThat(client().schema(2).getField("r").schema().toString()).isEqualTo(FIRST);
    assertThat(send("/subjects/a/versions", referringTo.apply(2))).contains("40402");
  }

  @Test
  void aReadUnderAForeignHostIsRefused() throws Exception {
    post("/subjects/a/versions", FIRST);

    for (String path :
        List.of("/subjects", "/schemas/ids/1", "/subjects/a/versions/1", "/config")) {
      try (Socket socket = new Socket(Loopback.HOST, port)) {
        socket
            .getOutputStream()
            .write(("GET " + path + " HTTP/1.0\r\nHost: rebound.example\r\n\r\n").getBytes(UTF_8));
        assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
            .contains(" 403 ")
            .endsWith("}")
            .contains("Call this registry localhost");
      }
    }
  }

  private RestRegistry client() {
    return new RestRegistry(Map.of(RestRegistry.URL_CONFIG, registry.url()));
  }

  private String post(String path, String schema) throws Exception {
    return send(path, Map.of("schema", schema));
  }

  private String send(String path, Object body) throws Exception {
    HttpResponse<String> reply =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .build()
            .send(
                HttpRequest.newBuilder(URI.create(registry.url() + path))
                    .header("Content-Type", "application/vnd.schemaregistry.v1+json")
                    .POST(HttpRequest.BodyPublishers.ofString(AvroJson.compact(body)))
                    .build(),
                HttpResponse.BodyHandlers.ofString());
    return reply.statusCode() + " " + reply.body();
  }
}
