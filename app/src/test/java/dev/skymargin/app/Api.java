package dev.skymargin.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.skymargin.app.server.http.OpenApi;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Scanner;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.Yaml;

/** A client that holds every reply against the OpenAPI file, with no field more and none less. */
public final class Api {
  private static final ObjectMapper JSON = new ObjectMapper();
  public static final JsonNode SPEC = readSpec();

  /** A reply. */
  public record Reply(int status, HttpHeaders headers, String text) {
    public JsonNode json() {
      return parse(text);
    }
  }

  private final HttpClient client;
  private final String origin;
  private final Set<String> succeeded = new ConcurrentSkipListSet<>();

  public Api(int port) {
    this("http://127.0.0.1:" + port, HttpClient.newBuilder());
  }

  /** Over TLS, trusting only a file's certificates. */
  public Api(int port, Path trusted) {
    this("https://127.0.0.1:" + port, HttpClient.newBuilder().sslContext(Pem.trusting(trusted)));
  }

  private Api(String origin, HttpClient.Builder client) {
    this.origin = origin;
    this.client =
        client.version(HttpClient.Version.HTTP_1_1).proxy(HttpClient.Builder.NO_PROXY).build();
  }

  /** Each is a method and a path. */
  public static List<String> operations() {
    return SPEC.path("paths")
        .propertyStream()
        .flatMap(
            path ->
                path.getValue()
                    .propertyStream()
                    .map(method -> method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey()))
        .toList();
  }

  /** Whom the OpenAPI file says that an operation is for. */
  public static String role(String operation) {
    String[] parts = operation.split(" ", 2);
    return SPEC.path("paths")
        .path(parts[1])
        .path(parts[0].toLowerCase(Locale.ROOT))
        .path("x-role")
        .asText();
  }

  public Set<String> succeeded() {
    return succeeded;
  }

  public Reply get(String path, String... headers) {
    return send(request(path, headers).build());
  }

  public JsonNode json(String path) {
    Reply reply = get(path);
    assertThat(reply.status).as(reply.text).isEqualTo(200);
    return reply.json();
  }

  /** A string is sent as it is, and anything else as JSON. */
  public Reply post(String path, Object body, String... headers) {
    return send("POST", path, body, headers);
  }

  public Reply send(String method, String path, Object body, String... headers) {
    HttpRequest.Builder request = request(path, "Content-Type", "application/json");
    for (int i = 0; i < headers.length; i += 2) {
      request.setHeader(headers[i], headers[i + 1]);
    }
    return send(
        request
            .method(
                method,
                HttpRequest.BodyPublishers.ofString(
                    body instanceof String text ? text : AvroJson.compact(body)))
            .build());
  }

  /** Puts each event on a queue as its name and its data, until it is closed. */
  public AutoCloseable events(Queue<Map.Entry<String, JsonNode>> events, String... headers)
      throws Exception {
    InputStream body =
        client
            .send(
                request("/api/events", headers).build(), HttpResponse.BodyHandlers.ofInputStream())
            .body();
    Thread reader =
        new Thread(
            () -> {
              Scanner blocks = new Scanner(body, UTF_8).useDelimiter("\n\n");
              blocks
                  .tokens()
                  .map(Pattern.compile("event: (.*)\ndata: (.*)")::matcher)
                  .filter(Matcher::matches)
                  .forEach(event -> events.add(Map.entry(event.group(1), parse(event.group(2)))));
            });
    reader.setDaemon(true);
    reader.start();
    succeeded.add("GET /api/events");
    return () -> {
      body.close();
      reader.interrupt();
      events.forEach(
          event ->
              assertValid(
                  SPEC.at("/paths/~1api~1events/get/x-events/" + event.getKey()),
                  event.getValue()));
    };
  }

  public static void assertValid(JsonNode schema, JsonNode value) {
    ObjectNode whole = schema.deepCopy();
    whole.set("components", SPEC.path("components").deepCopy());
    tighten(whole);
    assertThat(
            SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(whole)
                .validate(value))
        .isEmpty();
  }

  private static void tighten(JsonNode node) {
    node.forEach(Api::tighten);
    if (node instanceof ObjectNode schema
        && schema.has("properties")
        && schema.path("type").toString().contains("object")
        && !schema.path("type").isObject()) {
      ArrayNode required = schema.put("additionalProperties", false).putArray("required");
      schema.path("properties").properties().stream()
          .filter(property -> !property.getValue().has("x-optional"))
          .forEach(property -> required.add(property.getKey()));
    }
  }

  private HttpRequest.Builder request(String path, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(origin + path)).timeout(Child.PATIENCE);
    return headers.length == 0 ? request : request.headers(headers);
  }

  private Reply send(HttpRequest request) {
    HttpResponse<String> response =
        client.sendAsync(request, HttpResponse.BodyHandlers.ofString(UTF_8)).join();
    Reply reply = new Reply(response.statusCode(), response.headers(), response.body());
    String asked = request.method() + " " + request.uri().getRawPath();
    String operation =
        operations().stream()
            .filter(each -> asked.matches(each.replaceAll("\\{\\w+}", "[^/]+")))
            .findFirst()
            .orElseThrow();
    JsonNode described =
        SPEC.path("paths")
            .path(operation.split(" ", 2)[1])
            .path(request.method().toLowerCase(Locale.ROOT));
    JsonNode responses = described.path("responses");
    JsonNode expected =
        resolved(
            responses.path(
                reply.status < 400 || responses.has("" + reply.status)
                    ? "" + reply.status
                    : "default"));
    JsonNode content =
        expected
            .path("content")
            .path(reply.headers.firstValue("Content-Type").orElseThrow().split(";", 2)[0]);
    assertThat(content.isMissingNode()).as("%s gave %s", asked, reply).isFalse();
    if (content.has("schema")) {
      assertValid(content.path("schema"), reply.json());
    }
    if (reply.status < 400) {
      succeeded.add(operation);
      assertThat(
              described
                  .path("parameters")
                  .valueStream()
                  .map(parameter -> resolved(parameter).path("name").asText())
                  .toList())
          .containsAll(
              Pattern.compile("(?:^|&)(\\w+)=")
                  .matcher(String.valueOf(request.uri().getRawQuery()))
                  .results()
                  .map(name -> name.group(1))
                  .toList());
    }
    return reply;
  }

  private static JsonNode resolved(JsonNode node) {
    return node.has("$ref") ? SPEC.at(node.path("$ref").asText().substring(1)) : node;
  }

  private static JsonNode parse(String text) {
    try {
      return JSON.readTree(text);
    } catch (IOException e) {
      throw new AssertionError("not JSON: " + text, e);
    }
  }

  private static JsonNode readSpec() {
    return JSON.valueToTree(new Yaml().load(OpenApi.text()));
  }
}
