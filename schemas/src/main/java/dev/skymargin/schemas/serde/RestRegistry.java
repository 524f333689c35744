package dev.skymargin.schemas.serde;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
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

  static final String URL = "https?://[^\\s@,/]+(/\\S*)?";

  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";

  private static final int SCHEMA_NOT_FOUND = 40403;
  private static final ObjectMapper JSON = new ObjectMapper();

  private record Reply(int status, JsonNode body) {
    /** A 404 without the registry's own error code may be a proxy's, and must not cost a record. */
    boolean isAbsent() {
      return status == HttpURLConnection.HTTP_NOT_FOUND
          && body.path("error_code").asInt() / 100 == SCHEMA_NOT_FOUND / 100;
    }

    boolean refuses() {
      return status == HttpURLConnection.HTTP_UNAUTHORIZED
          || status == HttpURLConnection.HTTP_FORBIDDEN;
    }
  }

  private final Map<List<Object>, Integer> ids = new ConcurrentHashMap<>();
  private final Map<Integer, Schema> schemas = new ConcurrentHashMap<>();
  private final String url;
  private final RegistryTls tls;
  private final RegistryLogin login;

  /**
   * Reads {@link #URL_CONFIG}, {@code schema.registry.ssl.*}, {@code basic.auth.*} and {@code
   * bearer.auth.*}.
   */
  public RestRegistry(Map<String, ?> config) {
    Object address = config.get(URL_CONFIG);
    if (address == null || !address.toString().matches(URL)) {
      throw new ConfigException(
          "the schema registry's address must be one http:// or https:// URL; put credentials in "
              + USER_INFO_CONFIG);
    }
    url = address.toString().replaceAll("/+$", "");
    RegistrySettings settings = new RegistrySettings(config);
    tls = new RegistryTls(settings);
    login = new RegistryLogin(settings, tls);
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

  @Override
  public Schema schemaWithGuid(UUID guid) {
    Reply reply = call("/schemas/guids/" + guid, null);
    // A registry with no GUIDs has no error code for one. Only if it is there is the record at
    // fault.
    if (reply.status >= HttpURLConnection.HTTP_BAD_REQUEST
        && reply.status <= HttpURLConnection.HTTP_BAD_METHOD
        && call("/subjects", null).body.isArray()) {
      throw new SerializationException(
          "the schema registry has no schema with the GUID "
              + guid
              + ": put the schema's id in front of the value, and not in the header "
              + WireFormat.ID_HEADER);
    }
    return parse(reply, "GUID " + guid);
  }

  private int lookUpOrRegister(String subject, Schema schema) {

    String request = JSON.createObjectNode().put("schema", AvroBytes.portable(schema)).toString();
    String path = pathOf(subject);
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
    if (reply.isAbsent()) {
      throw new SerializationException(
          "schema id "
              + id
              + " is not in the schema registry: does the producer use another registry?");
    }
    return parse(reply, "id " + id);
  }

  private Schema parse(Reply reply, String name) {
    return parse(reply, name, new Schema.Parser(), new HashSet<>());
  }

  /** The parser first learns the types that the schema refers to, each once. */
  private Schema parse(Reply reply, String name, Schema.Parser parser, Set<String> followed) {
    String text = field(reply, "schema").asText();
    for (JsonNode reference : reply.body.path("references")) {
      String subject = reference.path("subject").asText();
      int version = reference.path("version").asInt();
      // A version that was deleted softly still describes the records that were written with it.
      String path = pathOf(subject) + "/versions/" + version + "?deleted=true";
      if (followed.add(path)) {
        Reply referred = call(path, null);
        if (referred.isAbsent() || referred.status == 422) {
          throw new SerializationException(
              "schema "
                  + name
                  + " refers to version "
                  + version
                  + " of "
                  + subject
                  + ", which is not in the schema registry");
        }
        parse(referred, name, parser, followed);
      }
    }
    try {
      return parser.parse(text);
    } catch (RuntimeException e) {
      throw new SerializationException("schema " + name + " is not a valid Avro schema", e);
    }
  }

  private static String pathOf(String subject) {
    return "/subjects/" + URLEncoder.encode(subject, UTF_8).replace("+", "%20");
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
    Reply reply = callOnce(path, body);
    if (reply.refuses() && login.renew()) {
      reply = callOnce(path, body);
    }
    if (reply.refuses()) {
      throw new RegistryUnavailableException(
          "the schema registry at " + url + " refuses this client (HTTP " + reply.status + ")",
          null);
    }
    return reply;
  }

  private Reply callOnce(String path, @Nullable String body) {
    try {
      HttpURLConnection http = tls.open(url + path);
      http.setRequestProperty("Accept", MEDIA_TYPE + ", application/json");
      login.headers().forEach(http::setRequestProperty);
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
      String fault = RegistryTls.fault(e);
      throw new RegistryUnavailableException(
          fault != null
              ? "the schema registry at " + url + " " + fault
              : "no schema registry answers at "
                  + url
                  + (url.startsWith("https") && hungUp(e)
                      ? ", or it wants a certificate from schema.registry.ssl.keystore.location"
                      : ""),
          e);
    }
  }

  /**
   * Under TLS 1.3 a server refuses a client after the handshake, which shows as any failure to
   * write or read.
   */
  private static boolean hungUp(Exception e) {
    return e instanceof IOException
        && !(e instanceof ConnectException
            || e instanceof UnknownHostException
            || e instanceof SocketTimeoutException);
  }
}
