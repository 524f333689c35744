package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skymargin.app.Resources;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.SiteKind;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.StringReader;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Collectors;

/** The dashboard's files, and those of the libraries that it uses, all from inside the program. */
final class Dashboard {
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "svg", "image/svg+xml",
          "yaml", "application/yaml");

  /** Each library's name, then the file's place in its WebJar. */
  private static final Map<String, String> LIBRARIES =
      Map.of(
          "preact.js", "preact/dist/preact.min.umd.js",
          "hooks.js", "preact/hooks/dist/hooks.umd.js",
          "uplot.js", "uplot/dist/uPlot.iife.min.js",
          "uplot.css", "uplot/dist/uPlot.min.css",
          "leaflet.js", "leaflet/dist/leaflet.js",
          "leaflet.css", "leaflet/dist/leaflet.css");

  private static final String FILE_NAME = "[a-z-]+\\.(js|css|svg)";

  private Dashboard() {}

  static void page(Context http) {
    send(http, "dashboard/index.html");
  }

  static void asset(Context http) throws IOException {
    String name = http.pathParam("name");
    String library = LIBRARIES.get(name);
    if (library != null) {
      send(http, inWebJar(library));
    } else if (name.equals("kinds.js")) {
      send(http, name, kindsModule());
    } else if (name.equals("kinds.css")) {
      send(
          http,
          name,
          SiteKind.all().stream()
              .map(kind -> kind.pages().file("panels.css"))
              .filter(Objects::nonNull)
              .collect(Collectors.joining()));
    } else if (name.matches(FILE_NAME)
        && Dashboard.class.getResource("dashboard/" + name) != null) {
      send(http, "dashboard/" + name);
    } else {
      throw new Refusal(404, "no such file");
    }
  }

  /** A file from the package of a kind of site. */
  static void assetOfKind(Context http) {
    String name = http.pathParam("name");
    String text = name.matches(FILE_NAME) ? Sites.pages(http.pathParam("kind")).file(name) : null;
    if (text == null) {
      throw new Refusal(404, "no such file");
    }
    send(http, name, text);
  }

  /** Imports the panels of each kind that has any, so that no other module names a kind. */
  private static String kindsModule() {
    StringBuilder module = new StringBuilder("const kinds = new Map();\n");
    for (SiteKind kind : SiteKind.all()) {
      if (kind.pages().file("panels.js") != null) {
        module.append(
            "import * as %1$s from './%2$s/panels.js';\nkinds.set('%2$s', %1$s);\n"
                .formatted(kind.name().replace('-', '_') + "Panels", kind.name()));
      }
    }
    return module
        + "export const kindOf = (name) => kinds.get(name) ?? {};\n"
        + "export const kindNames = [...kinds.keys()];\n";
  }

  private static void send(Context http, String resource) {
    send(http, resource, Resources.text(Dashboard.class, resource));
  }

  static void send(Context http, String name, String text) {
    http.contentType(requireNonNull(TYPES.get(name.substring(name.lastIndexOf('.') + 1))))
        .result(text.getBytes(UTF_8));
  }

  private static String inWebJar(String file) throws IOException {
    String[] parts = file.split("/", 2);
    Properties about = new Properties();
    about.load(
        new StringReader(
            Resources.text(
                Dashboard.class,
                "/META-INF/maven/org.webjars.npm/" + parts[0] + "/pom.properties")));
    return "/META-INF/resources/webjars/"
        + parts[0]
        + "/"
        + about.getProperty("version")
        + "/"
        + parts[1];
  }
}
