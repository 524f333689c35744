package dev.skymargin.app.releases;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.yaml.snakeyaml.Yaml;

/**
 * The routes of an OpenAPI file, with all that they take and give. The tests of each release hold
 * its file to what it serves.
 */
final class RouteSurface {
  private final Surface surface = new Surface();
  private final JsonNode spec;

  /** The references that are being followed, as a schema may hold itself. */
  private final Set<String> within = new HashSet<>();

  private RouteSurface(JsonNode spec) {
    this.spec = spec;
  }

  static Surface of(String openApiYaml) {
    RouteSurface routes =
        new RouteSurface(new ObjectMapper().valueToTree(new Yaml().load(openApiYaml)));
    routes.spec.path("paths").forEachEntry(routes::addPath);
    return routes.surface;
  }

  private void addPath(String path, JsonNode methods) {
    methods.forEachEntry(
        (method, operation) ->
            addRoute(
                method.toUpperCase(Locale.ROOT) + " " + path.replaceAll("\\{\\w+}", "*"),
                operation));
  }

  private void addRoute(String route, JsonNode operation) {
    surface.offer(route);
    for (JsonNode each : operation.path("parameters")) {
      JsonNode parameter = resolved(each);
      boolean inPath = parameter.path("in").asText().equals("path");
      String name = inPath ? "*" : parameter.path("name").asText();
      if (!inPath && parameter.path("required").asBoolean()) {
        surface.offer(route, "needs " + name);
      }
      addValue(route + " takes " + name, parameter.path("schema"), false);
    }
    addContent(route + " takes", operation.path("requestBody"), false);
    operation
        .path("responses")
        .forEachEntry((status, reply) -> addContent(route + " gives " + status, reply, true));
    operation
        .path("x-events")
        .forEachEntry((event, data) -> addValue(route + " sends " + event, data, true));
  }

  private void addContent(String name, JsonNode message, boolean reply) {
    resolved(message)
        .path("content")
        .forEachEntry(
            (type, body) -> addValue(name + " " + type + " $", body.path("schema"), reply));
  }

  /** A request may come to allow more types, and a reply fewer. */
  private void addValue(String name, JsonNode schema, boolean reply) {
    // A release that marks a key as deprecated no longer promises it.
    if (schema.path("deprecated").asBoolean()) {
      return;
    }
    surface.offer(name);
    String reference = schema.path("$ref").asText();
    if (!reference.isEmpty() && within.add(reference)) {
      addValue(name, resolved(schema), reply);
      within.remove(reference);
    }
    types(schema)
        .forEach(
            type -> {
              if (reply) {
                surface.offer(name, "may be " + type);
              } else {
                surface.offer(name + " as " + type);
              }
            });
    for (JsonNode choice : schema.path("enum")) {
      surface.offer(name + " = " + choice.asText());
      if (reply) {
        surface.offer(name, choice.isNull() ? "may be null" : "may be string");
      }
    }
    if (schema.has("default")) {
      surface.offer(name + " by default " + schema.path("default").asText());
    }
    if (!reply) {
      schema.path("required").forEach(key -> surface.offer(name, "needs " + key.asText()));
    }
    Stream.of("anyOf", "oneOf", "allOf")
        .flatMap(key -> schema.path(key).valueStream())
        .forEach(part -> addValue(name, part, reply));
    schema.path("properties").forEachEntry((key, part) -> addValue(name + "." + key, part, reply));
    if (schema.has("items")) {
      addValue(name + "[]", schema.path("items"), reply);
    }
    if (schema.path("additionalProperties").isObject()) {
      addValue(name + ".*", schema.path("additionalProperties"), reply);
    }
  }

  private static Stream<String> types(JsonNode schema) {
    JsonNode type = schema.path("type");
    return (type.isTextual() ? Stream.of(type) : type.valueStream())
        .map(JsonNode::asText)
        .flatMap(name -> name.equals("number") ? Stream.of(name, "integer") : Stream.of(name));
  }

  private JsonNode resolved(JsonNode node) {
    return node.has("$ref") ? spec.at(node.path("$ref").asText().substring(1)) : node;
  }
}
