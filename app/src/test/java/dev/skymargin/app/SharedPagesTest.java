package dev.skymargin.app;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.output.AssessmentTable;
import dev.skymargin.app.output.Glossary;
import dev.skymargin.app.output.maps.SiteMap;
import dev.skymargin.app.server.http.HttpApi;
import dev.skymargin.app.server.report.SafetyReport;
import dev.skymargin.engine.kind.SiteKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads the sources, since a kind is as easily named in a string, a script or a style. */
class SharedPagesTest {
  @ParameterizedTest
  @ValueSource(classes = {AssessmentTable.class, SafetyReport.class, SiteMap.class, HttpApi.class})
  void noFileInThisPackageNamesAKindOrItsRecordsOrFigures(Class<?> member) throws IOException {
    List<String> words = SiteKind.all().stream().flatMap(SharedPagesTest::wordsOf).toList();
    List<String> named = new ArrayList<>();
    List<Path> files = filesBeside(member);
    for (Path file : files) {
      String text = Files.readString(file).toLowerCase(Locale.ROOT);
      words.stream()
          .filter(text::contains)
          .forEach(word -> named.add(file.getFileName() + ": " + word));
    }

    assertThat(files).isNotEmpty();
    assertThat(words).contains("airport", "drone", "movement", "lateral-risk");
    assertThat(named).as("what belongs in the kind's own pages").isEmpty();
  }

  /** A figure of one word, such as area, is also plain English. */
  private static Stream<String> wordsOf(SiteKind kind) {
    return Stream.of(
            Stream.of(kind.name().split("-", 2)[0]),
            kind.inputs().stream()
                .filter(
                    input ->
                        SiteKind.all().stream().filter(any -> any.inputs().contains(input)).count()
                            == 1)
                .map(input -> input.type().getSimpleName().toLowerCase(Locale.ROOT)),
            new Glossary(kind.name()).terms().keySet().stream().filter(name -> name.contains("-")))
        .flatMap(some -> some);
  }

  private static List<Path> filesBeside(Class<?> member) throws IOException {
    String folder = member.getPackageName().replace('.', '/');
    try (Stream<Path> all = Files.walk(Project.ROOT.resolve("app/src/main"))) {
      return all.filter(Files::isRegularFile)
          .filter(file -> file.toString().contains(folder + "/"))
          .toList();
    }
  }
}
