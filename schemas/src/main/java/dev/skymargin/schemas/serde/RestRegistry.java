package dev.skymargin.schemas.serde;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.SerializationException;
import org.jspecify.annotations.Nullable;

/**
 * A client of the Confluent Schema Registry REST API. It takes Confluent's names for its settings,
 * and remembers every answer that cannot change.
 */
public final class RestRegistry implements SchemaRegistry {
  public static final String URL_CONFIG = "schema.registry.url";

  /** {@code user:password}, for HTTP basic authentication. */
  public static final String USER_INFO_CONFIG = "basic.auth.user.info";

  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int TIMEOUT_MS = 5000;
  private static final int SCHEMA_NOT_FOUND = 40403;
  private static final ObjectMapper JSON = new ObjectMapper();

  private record Reply(int status, JsonNode body) {}

  private final Map<List<Object>, Integer> ids = new ConcurrentHashMap<>();
  private final Map<Integer, Schema> schemas = new ConcurrentHashMap<>();
  private final String url;
  private final @Nullable String authorization;

  /** Reads {@link #URL_CONFIG} and {@link #USER_INFO_CONFIG}. */
  public RestRegistry(Map<String, ?> config) {
    Object address = config.get(URL_CONFIG);
    if (address == null || !address.toString().matches("https?://[^\\s@,/]+(/\\S*)?")) {
      throw new ConfigException(
          "the schema registry's address must be one http:// or https:// URL; put credentials in "
              + USER_INFO_CONFIG);
    }
    url = address.toString().replaceAll("/+$", "");
    Object userInfo = config.get(USER_INFO_CONFIG);
    authorization =
        userInfo == null
            ? null
            : "Basic " + Base64.getEncoder().encodeToString(userInfo.toString().getBytes(UTF_8));
  }

  @Override
  public int register(String subject, Schema schema) {
    return ids.computeIfAbsent(
        List.of(subject, schema),
        use -> {
          int id = lookUpOrRegister(subject, schema);
          schemas.putIfAbsent(id, schema);
          return id;
        });
  }

  @Override
  public Schema schema(int id) {
    return schemas.computeIfAbsent(id, this::fetch);
  }

  private int lookUpOrRegister(String subject, Schema schema) {

    String request = JSON.createObjectNode().put("schema", AvroBytes.portable(schema)).toString();
    String path = "/subjects/" + URLEncoder.encode(subject, UTF_8);
    // Look first, so that clients which may only read the registry work too.
    Reply reply = call(path, request);
    if (reply.status == HttpURLConnection.HTTP_NOT_FOUND) {
      reply = call(path + "/versions", request);
    }
    if (reply.status == HttpURLConnection.HTTP_CONFLICT || reply.status == 422) {
      throw new SerializationException(
          "the schema registry at "
              + url
              + " refuses our schema for "
              + subject
              + ": "
              + reply.body.path("message").asText());
    }
    return field(reply, "id").asInt();
  }

  private Schema fetch(int id) {
    Reply reply = call("/schemas/ids/" + id, null);
    // A 404 without the registry's own error code may be a proxy's, and must not cost a record.
    if (reply.status == HttpURLConnection.HTTP_NOT_FOUND
        && reply.body.path("error_code").asInt() / 100 == SCHEMA_NOT_FOUND / 100) {
      throw new SerializationException(
          "schema id "
              + id
              + " is not in the schema registry: does the producer use another registry?");
    }
    String text = field(reply, "schema").asText();
    try {
      return new Schema.Parser().parse(text);
    } catch (RuntimeException e) {
      throw new SerializationException(
          "schema id " + id + " is not a self-contained Avro schema", e);
    }
  }

  private JsonNode field(Reply reply, String name) {
    if (reply.status != HttpURLConnection.HTTP_OK || !reply.body.has(name)) {
      throw new RegistryUnavailableException(
          "the schema registry at " + url + " gave no usable answer (HTTP " + reply.status + ")",
          null);
    }
    return reply.body.get(name);
  }

  private Reply call(String path, @Nullable String body) {
    try {
      HttpURLConnection http = (HttpURLConnection) URI.create(url + path).toURL().openConnection();
      http.setConnectTimeout(TIMEOUT_MS);
      http.setReadTimeout(TIMEOUT_MS);
      http.setRequestProperty("Accept", MEDIA_TYPE + ", application/json");
      if (authorization != null) {
        http.setRequestProperty("Authorization", authorization);
      }
      if (body != null) {
        http.setDoOutput(true);
        http.setRequestProperty("Content-Type", MEDIA_TYPE);
        try (OutputStream out = http.getOutputStream()) {
          out.write(body.getBytes(UTF_8));
        }
      }
      int status = http.getResponseCode();
      try (InputStream in =
          status < HttpURLConnection.HTTP_BAD_REQUEST
              ? http.getInputStream()
              : http.getErrorStream()) {
        return new Reply(status, in == null ? JSON.missingNode() : JSON.readTree(in));
      } catch (JsonProcessingException e) {
        return new Reply(status, JSON.missingNode());
      }
    } catch (IOException | IllegalArgumentException e) {
      throw new RegistryUnavailableException("no schema registry answers at " + url, e);
    }
  }
}
