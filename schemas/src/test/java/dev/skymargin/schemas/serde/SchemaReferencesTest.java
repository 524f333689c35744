package dev.skymargin.schemas.serde;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Topics;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A producer's schema whose types lie under other subjects, on a stand-in for the registry. */
class SchemaReferencesTest {
  private static final String OPERATION = "/subjects/our%20operation/versions/3?deleted=true";
  private static final String PLAN = "/subjects/plan/versions/3?deleted=true";

  /** Time 0, the second symbol, "XTST", and a plan with the first symbol. */
  private static final byte[] VALUE =
      WireFormat.frame(7, new byte[] {0, 2, 8, 'X', 'T', 'S', 'T', 0});

  private final Map<String, String> replies = new ConcurrentHashMap<>();
  private volatile String absent = "{\"error_code\":40402}";
  private HttpServer server;

  @BeforeEach
  void start() throws IOException {
    serve(OPERATION, "{'type':'enum','name':'Operation','symbols':['takeoff','landing']}");
    serve(
        PLAN,
        "{'type':'record','name':'Plan','fields':[{'name':'next','type':'Operation'}]}",
        "our operation");
    serve(
        "/schemas/ids/7",
        """
        {'type':'record','name':'Movement','fields':[
          {'name':'time','type':{'type':'long','logicalType':'timestamp-millis'}},
          {'name':'operation','type':'Operation'},
          {'name':'airport','type':'string'},
          {'name':'plan','type':'Plan'}]}
        """,
        "plan",
        "our operation");
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        http -> {
          String reply = replies.get(http.getRequestURI().toString());
          http.sendResponseHeaders(reply == null ? 404 : 200, 0);
          http.getResponseBody().write((reply == null ? absent : reply).getBytes(UTF_8));
          http.close();
        });
    server.start();
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  @Test
  void referencesAreFollowedAlsoWhereTwoLeadToOneType() {
    assertThat(read())
        .extracting(Movement::getTime, Movement::getOperation, Movement::getAirport)
        .containsExactly(Instant.EPOCH, Operation.landing, "XTST");
  }

  @Test
  void aMissingReferenceRejectsTheRecordOnlyIfTheRegistryItselfSaysSo() {
    replies.remove(OPERATION);
    assertThatThrownBy(this::read)
        .isInstanceOf(SerializationException.class)
        .hasMessageContaining("version 3 of our operation");

    absent = "a proxy's page";
    assertThatThrownBy(this::read).isInstanceOf(RegistryUnavailableException.class);
  }

  @Test
  void referencesInACircleEnd() {
    serve(OPERATION, "'Plan'", "plan");

    assertThatThrownBy(this::read).hasMessageContaining("not a valid Avro schema");
  }

  private void serve(String path, String schema, String... subjects) {
    List<?> references =
        Stream.of(subjects).map(subject -> Map.of("subject", subject, "version", 3)).toList();
    replies.put(
        path,
        AvroJson.compact(Map.of("schema", schema.replace('\'', '"'), "references", references)));
  }

  private Movement read() {
    String url = "http://127.0.0.1:" + server.getAddress().getPort();
    return new RecordCodec(new RestRegistry(Map.of(RestRegistry.URL_CONFIG, url)))
        .read(Topics.MOVEMENTS, VALUE, Movement.class);
  }
}
