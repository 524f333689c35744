package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.schemas.serde.AvroJson;
import io.javalin.http.Context;
import java.io.CharConversionException;
import java.io.IOException;
import java.util.Collection;
import java.util.Map;

/** The bodies of requests and replies. */
final class Json {
  static final int LARGEST_BODY_BYTES = 1 << 20;

  private static final ObjectMapper STRICT =
      JsonMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private Json() {}

  static JsonNode body(Context http) throws IOException {
    if (!String.valueOf(http.contentType()).matches("(?i)application/json\\s*(;.*)?")) {
      throw new Refusal(415, "send JSON, with the header Content-Type: application/json");
    }
    byte[] body = http.bodyInputStream().readNBytes(LARGEST_BODY_BYTES + 1);
    requireFits(http, body.length);
    try {
      return STRICT.readTree(body);
    } catch (JsonProcessingException e) {
      JsonLocation place = e.getLocation();
      throw new Refusal(
          400,
          "the body is not JSON"
              + (place == null
                  ? ""
                  : " at line " + place.getLineNr() + ", column " + place.getColumnNr())
              + ": "
              + e.getOriginalMessage().lines().findFirst().orElse(""));
    } catch (CharConversionException e) {
      throw new Refusal(400, "the body is not JSON in UTF-8");
    }
  }

  static void requireFits(Context http, long bytes) {
    if (bytes > LARGEST_BODY_BYTES) {
      // Or the server would read the rest, to use the connection again.
      http.header("Connection", "close");
      throw new Refusal(413, "the body is over 1 MiB; send it in parts");
    }
  }

  /** The fields of an object, after a check that it has no others. */
  static JsonNode only(JsonNode object, Collection<String> fields) {
    if (!object.isObject()) {
      throw new Refusal(422, "it is not a JSON object");
    }
    for (Map.Entry<String, JsonNode> field : object.properties()) {
      if (!fields.contains(field.getKey())) {
        throw new Refusal(
            422,
            "there is no field "
                + quoted(field.getKey())
                + "; "
                + Spelling.hint(field.getKey(), fields));
      }
    }
    return object;
  }

  /** A field that must be one line of text. */
  static String line(JsonNode body, String field, int longest) {
    String text = body.path(field).isTextual() ? body.path(field).asText().strip() : "";
    if (text.isEmpty() || text.length() > longest) {
      throw new Refusal(422, field + " must be a text of 1 to " + longest + " characters");
    }
    // Half a surrogate pair would not survive UTF-8, and the journal would hold other text.
    if (text.codePoints()
        .anyMatch(
            each ->
                Character.isISOControl(each) || Character.getType(each) == Character.SURROGATE)) {
      throw new Refusal(422, field + " must be one line of text");
    }
    return text;
  }

  static String quoted(String text) {
    return "'" + (text.length() > 60 ? text.substring(0, 60) + "..." : text) + "'";
  }

  static void reply(Context http, Object body) {
    http.contentType("application/json").result(AvroJson.compact(body).getBytes(UTF_8));
  }

  static void refuse(Context http, int status, String error) {
    // Jetty hangs up on a body that is still on its way, and must say so, or the client's next
    // request is lost.
    if (http.req().getContentLengthLong() > 0 || http.header("Transfer-Encoding") != null) {
      http.header("Connection", "close");
    }
    reply(http.status(status), Map.of("error", error));
  }
}
