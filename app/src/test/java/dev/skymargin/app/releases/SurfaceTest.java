package dev.skymargin.app.releases;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Each comparison with a release sees a break, and lets an addition pass. */
class SurfaceTest {
  private static final String ROUTES =
      """
      paths:
        /sites/{id}:
          post:
            parameters: [{name: span, in: query, schema: {enum: [day, year], default: day}}]
            requestBody: {content: {json: {schema: {required: [who], properties: {who: {type: string}}}}}}
            responses: {"200": {content: {json: {schema: {items: {$ref: "#/Figure"}}}}}}
      Figure: {properties: {value: {type: number}, parts: {items: {$ref: "#/Figure"}}}}
      """;

  enum Two {
    JSON,
    CSV
  }

  enum One {
    JSON
  }

  @Command(name = "x")
  static class Released {
    @Option(
        names = {"-o", "--out"},
        description = "Or set SKYMARGIN_OUT.")
    String out;

    @Option(names = "--port")
    int port = 1;

    @Option(names = "--format")
    Two format;

    @Parameters(arity = "0..1")
    String id;

    @Command
    void list() {}
  }

  @Command(name = "x")
  static class Wider extends Released {
    @Option(names = "--more")
    boolean more;

    @Command
    void add(@Option(names = "--name", required = true) String name) {}
  }

  @Command(name = "x")
  static class Broken {
    @Option(names = "--out", required = true)
    String out;

    @Option(names = "--port")
    int port = 2;

    @Option(names = "--format")
    One format;

    @Parameters String id;
  }

  @Test
  void commands() {
    Surface released = CommandSurface.of(new CommandLine(Released.class));

    assertThat(CommandSurface.of(new CommandLine(Wider.class)).breaksOf(released)).isEmpty();
    assertThat(CommandSurface.of(new CommandLine(Broken.class)).breaksOf(released))
        .contains(
            "x list is gone",
            "x -o with 1 values is gone",
            "x now needs --out",
            "x --out from SKYMARGIN_OUT is gone",
            "x --port by default 1 is gone",
            "x --format csv is gone",
            "x with 0 arguments is gone");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "post:|put:|POST /sites/* is gone",
        "name: span|name: period|takes span is gone",
        "in: query|in: query, required: true|now needs span",
        "day, year|day|span = year is gone",
        "default: day|default: year|by default day is gone",
        "[who]|[who, why]|now needs why",
        "type: string|type: integer|$.who as string is gone",
        "\"200\"|\"202\"|gives 200 json $ is gone",
        "value:|amount:|$[].value is gone",
        "type: number|type: [number, \"null\"]|$[].value now may be null"
      })
  void aRouteThatBreaks(String before, String after, String expected) {
    assertThat(routeBreaks(before, after)).anyMatch(found -> found.endsWith(expected));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{id}|{site}",
        "day, year|day, week, year",
        "[who]|[]",
        "type: string|type: [string, \"null\"]",
        "value:|bound: {type: number}, value:",
        "type: number|type: integer"
      })
  void aRouteThatGrows(String before, String after) {
    assertThat(routeBreaks(before, after)).isEmpty();
  }

  @Test
  void jsonKeys() throws IOException {
    Surface released = keys("{'a': [{'b': 1}, {'c': null}]}");

    assertThat(keys("{'a': [{'b': 0.5, 'c': 'now'}], 'd': 1}").breaksOf(released)).isEmpty();
    assertThat(keys("{'a': [{'b': '1'}]}").breaksOf(released))
        .containsExactly("$.a[].b as number is gone", "$.a[].c is gone");
  }

  private static List<String> routeBreaks(String before, String after) {
    assertThat(ROUTES).contains(before);
    return RouteSurface.of(ROUTES.replace(before, after)).breaksOf(RouteSurface.of(ROUTES));
  }

  private static Surface keys(String json) throws IOException {
    return new Surface().offerKeys("$", new ObjectMapper().readTree(json.replace('\'', '"')));
  }
}
