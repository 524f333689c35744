package dev.skymargin.app.http;

import static java.util.Objects.requireNonNull;

import dev.skymargin.app.Resources;
import io.javalin.http.Context;
import java.io.IOException;
import java.io.StringReader;
import java.util.Map;
import java.util.Properties;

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

  private Dashboard() {}

  static void page(Context http) {
    send(http, "dashboard/index.html");
  }

  static void asset(Context http) throws IOException {
    String name = http.pathParam("name");
    String library = LIBRARIES.get(name);
    if (library != null) {
      send(http, inWebJar(library));
    } else if (name.matches("[a-z-]+\\.(js|css|svg)")
        && Dashboard.class.getResource("dashboard/" + name) != null) {
      send(http, "dashboard/" + name);
    } else {
      throw new Refusal(404, "no such file");
    }
  }

  static void send(Context http, String resource) {
    http.contentType(requireNonNull(TYPES.get(resource.substring(resource.lastIndexOf('.') + 1))))
        .result(Resources.bytes(Dashboard.class, resource));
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
