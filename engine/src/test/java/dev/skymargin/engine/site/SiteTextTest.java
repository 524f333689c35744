package dev.skymargin.engine.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SiteTextTest {
  private static final String SITE =
      """
      # Agreed with the council 🛬
      id: home # never rename
      unknown: {to: the form}
      points:
        # The new estate
        - {name: estate, lat: 45.0, lon: 12.05} # surveyed
        # The old school
        - name: school
          lat: 45.1 # from the map
      zones: [1e-4, 1e-5]
      # The end
      """;

  @Test
  void aValueChangesWhereItStands() throws IOException {
    assertThat(with(SITE, "points.1.lat", "'45.2'")).isEqualTo(SITE.replace("45.1", "45.2"));
    assertThat(with(SITE, "id", "'away'")).isEqualTo(SITE.replace("home", "away"));
  }

  @Test
  void aNewKeyOrItemTakesTheStyleOfItsNeighbours() throws IOException {
    assertThat(with(SITE, "points.0.use", "'housing'"))
        .isEqualTo(SITE.replace("12.05}", "12.05, use: housing}"));
    assertThat(with(SITE, "points.1.use", "'housing'"))
        .isEqualTo(SITE.replace("map\n", "map\n    use: housing\n"));
    assertThat(with(SITE, "points.2", "{'name': 'farm'}"))
        .isEqualTo(SITE.replace("map\n", "map\n  - {name: farm}\n"));
    assertThat(with(SITE, "files", "[{'match': 'a.csv'}]"))
        .isEqualTo(SITE.replace("# The end", "files:\n  - {match: a.csv}\n# The end"));
    assertThat(with(SITE, "limits.risk/school", "'1e-6'"))
        .isEqualTo(SITE.replace("# The end", "limits: {risk/school: 1e-6}\n# The end"));
  }

  @Test
  void anItemThatIsRemovedTakesItsOwnCommentsAndNoOthers() throws IOException {
    assertThat(with(SITE, "points.0", "null"))
        .isEqualTo(SITE.replaceFirst("(?s)  # The new estate.*surveyed\n", ""));
    assertThat(with(SITE, "points.1", "null"))
        .isEqualTo(SITE.replaceFirst("(?s)  # The old school.*the map\n", ""));
    assertThat(with(SITE, "zones.0", "null")).isEqualTo(SITE.replace("1e-4, ", ""));
    assertThat(with(SITE, "unknown.to", "null"))
        .isEqualTo(SITE.replace("unknown: {to: the form}\n", ""));
    assertThat(with(SITE, "absent.key", "null")).isEqualTo(SITE);
  }

  @Test
  void windowsLineEndsStay() throws IOException {
    assertThat(with(SITE.replace("\n", "\r\n"), "points.1.use", "'housing'"))
        .isEqualTo(SITE.replace("map\n", "map\n    use: housing\n").replace("\n", "\r\n"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "null",
        "~",
        "",
        " a ",
        "a: b",
        "a # b",
        "x}\nid: other",
        "*a",
        "-",
        "1,5",
        "\"é\\",
        "09"
      })
  void whateverIsTypedStaysOneText(String typed) {
    for (List<String> path : List.of(List.of("name"), List.of("unknown", "to"))) {
      JsonNode read = values(SiteText.with(SITE, path, new TextNode(typed)));
      assertThat(read.at("/" + String.join("/", path)).textValue()).isEqualTo(typed);
      assertThat(read.path("id").asText()).isEqualTo("home");
    }
  }

  @Test
  void aValueThatAnotherKeySharesIsNotChangedForBoth() {
    assertThatThrownBy(() -> with("one: &size {a: 1}\nother: *size\n", "other.a", "'2'"))
        .hasMessageContaining("other: is written with a YAML anchor");
  }

  @Test
  void everyValueOfEveryExampleCanBeChangedAndRemoved() throws IOException {
    try (Stream<Path> all = Files.walk(Path.of("../examples"))) {
      List<Path> sites = all.filter(file -> file.endsWith("site.yaml")).toList();
      assertThat(sites).hasSizeGreaterThan(3);
      for (Path site : sites) {
        String text = Files.readString(site);
        for (List<String> path : pathsIn(values(text), List.of())) {
          String pointer =
              "/" + String.join("/", path.stream().map(key -> key.replace("/", "~1")).toList());
          assertThat(values(SiteText.with(text, path, new TextNode("other"))).at(pointer).asText())
              .isEqualTo("other");
          assertThat(SiteText.with(text, path, NullNode.instance).length())
              .isLessThan(text.length());
        }
      }
    }
  }

  private static List<List<String>> pathsIn(JsonNode node, List<String> own) {
    List<List<String>> paths = new ArrayList<>(own.isEmpty() ? List.of() : List.of(own));
    node.properties()
        .forEach(key -> paths.addAll(pathsIn(key.getValue(), plus(own, key.getKey()))));
    for (int i = 0; node.isArray() && i < Math.min(2, node.size()); i++) {
      paths.addAll(pathsIn(node.get(i), plus(own, String.valueOf(i))));
    }
    return paths;
  }

  private static List<String> plus(List<String> path, String key) {
    return Stream.concat(path.stream(), Stream.of(key)).toList();
  }

  private static JsonNode values(String text) {
    return SiteSource.of("site", text).root().toJson();
  }

  private static String with(String text, String path, String json) throws IOException {
    return SiteText.with(
        text, List.of(path.split("\\.")), new ObjectMapper().readTree(json.replace('\'', '"')));
  }
}
