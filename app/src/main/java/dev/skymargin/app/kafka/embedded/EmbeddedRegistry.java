package dev.skymargin.app.kafka.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.javalin.Javalin;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The part of Confluent's Schema Registry API that its clients call, for Avro, on loopback. */
public final class EmbeddedRegistry implements AutoCloseable {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final ObjectMapper JSON = new ObjectMapper();

  private final SchemaBook book;
  private final Javalin server;

  public EmbeddedRegistry(Path file, int port) {
    book = new SchemaBook(file);
    server = Loopback.serve(Loopback.HOST, port, config -> route(config.routes));
  }

  public String url() {
    return "http://" + Loopback.HOST + ":" + server.port();
  }

  @Override
  public void close() {
    server.stop();
  }

  private void route(RoutesConfig routes) {
    routes.before(
        http -> {
          if (!Loopback.isNamedBy(http)) {
            throw new SchemaBook.Refusal(403, "Call this registry localhost or " + Loopback.HOST);
          }
        });
    routes.get("/subjects", http -> reply(http, book.subjects()));
    routes.get(
        "/subjects/{subject}/versions",
        http ->
            reply(
                http,
                book.versions(subject(http)).stream().map(SchemaBook.Version::version).toList()));
    routes.get("/subjects/{subject}/versions/{version}", http -> reply(http, version(http)));
    routes.post(
        "/subjects/{subject}", http -> reply(http, book.lookUp(subject(http), postedSchema(http))));
    routes.post(
        "/subjects/{subject}/versions",
        http -> {
          String schema = postedSchema(http);
          book.register(subject(http), schema);
          reply(http, book.lookUp(subject(http), schema));
        });
    routes.get(
        "/schemas/ids/{id}",
        http -> {
          String id = http.pathParam("id");
          reply(
              http,
              Map.of("schema", book.schema(id.matches("-?\\d{1,9}") ? Integer.parseInt(id) : 0)));
        });
    routes.get(
        "/schemas/guids/{guid}",
        http -> reply(http, Map.of("schema", book.schemaWithGuid(http.pathParam("guid")))));
    routes.get("/schemas/types", http -> reply(http, List.of("AVRO")));
    routes.post(
        "/compatibility/subjects/{subject}/versions/{version}",
        http -> {
          List<String> problems = SchemaBook.incompatibilities(postedSchema(http), version(http));
          reply(http, Map.of("is_compatible", problems.isEmpty(), "messages", problems));
        });
    routes.get("/config", http -> reply(http, Map.of("compatibilityLevel", "BACKWARD")));
    routes.exception(
        SchemaBook.Refusal.class,
        (refusal, http) -> refuse(http, refusal.code, String.valueOf(refusal.getMessage())));
    routes.exception(
        HttpResponseException.class,
        (error, http) -> refuse(http, error.getStatus(), "HTTP " + error.getStatus()));
  }

  private SchemaBook.Version version(Context http) {
    return book.version(subject(http), http.pathParam("version"));
  }

  private static String subject(Context http) {
    return http.pathParam("subject");
  }

  /** With the types that it refers to written into it, so that no reader needs to follow them. */
  private String postedSchema(Context http) {
    // A page in a browser can post plain text to loopback without asking, but not JSON.
    if (!String.valueOf(http.contentType())
        .split(";", 2)[0]
        .strip()
        .matches("application/(.*\\+)?json|application/octet-stream")) {
      throw new SchemaBook.Refusal(415, "Send " + MEDIA_TYPE);
    }
    JsonNode request;
    try {
      request = JSON.readTree(http.bodyAsBytes());
    } catch (IOException e) {
      throw new SchemaBook.Refusal(400, "The request is not JSON.");
    }
    if (!request.path("schemaType").asText("AVRO").equals("AVRO")) {
      throw new SchemaBook.Refusal(42201, "This registry holds only Avro schemas.");
    }
    return SchemaBook.whole(
        request.path("schema").asText(),
        request
            .path("references")
            .valueStream()
            .map(each -> book.version(each.path("subject").asText(), each.path("version").asText()))
            .toList());
  }

  private static void refuse(Context http, int code, String message) {
    reply(
        http.status(code < 1000 ? code : code / 100),
        Map.of("error_code", code, "message", message));
  }

  private static void reply(Context http, Object body) {
    http.contentType(MEDIA_TYPE).result(JSON.valueToTree(body).toString().getBytes(UTF_8));
  }
}
