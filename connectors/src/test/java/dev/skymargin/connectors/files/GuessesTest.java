package dev.skymargin.connectors.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** No compiler reads guesses.txt, and a misspelt name in it would only ever be false. */
class GuessesTest {
  private static final List<Guesses.Line> LINES =
      Guesses.LINES.values().stream().flatMap(List::stream).toList();
  private static final SiteRules SITE = SiteRules.parse("{}");

  @Test
  void eachSubjectIsOneOfOurColumnsOrAFact() {
    List<String> names =
        new ArrayList<>(
            List.of(
                "hint",
                "it",
                "some",
                "spare",
                "tally",
                "heading",
                "caption",
                "name",
                "site",
                "file",
                "plan",
                "band",
                "landings"));
    DataFile.table("headers.csv", ",").forEach(line -> names.add(line.get(0)));

    conditions()
        .flatMap(words -> Stream.of(words.get(0).split("\\|")))
        .filter(subject -> !Guesses.LINES.containsKey("fact " + subject))
        .forEach(
            subject ->
                assertThat(names).as(subject).anyMatch(name -> Words.matches(subject, name)));
  }

  @Test
  void eachLikenessIsDefined() {
    assertThat(argumentsOf("like").map(name -> "like " + name))
        .isNotEmpty()
        .isSubsetOf(Guesses.LINES.keySet());
  }

  @Test
  void eachWordHasAMeaning() {
    List<String> meanings = new ArrayList<>(List.of("unknown"));
    DataFile.table("words.csv", ",").forEach(line -> meanings.add(line.get(0)));

    assertThat(argumentsOf("says|of")).isNotEmpty().isSubsetOf(meanings);
  }

  @Test
  void eachShapeAndFindingExists() {
    argumentsOf("mostly|any|only|lacks")
        .forEach(
            shape ->
                assertThatCode(() -> Shapes.of(shape, SITE).test("x"))
                    .as(shape)
                    .doesNotThrowAnyException());
    assertThat(LINES.stream().filter(line -> Words.matches("find|refuse|remark", line.verb())))
        .isNotEmpty()
        .allSatisfy(
            line ->
                assertThat(Findings.isRefusal(line.names().get(0)))
                    .isEqualTo(line.verb().equals("refuse")));
  }

  private static Stream<List<String>> conditions() {
    return LINES.stream()
        .flatMap(line -> line.conditions().stream())
        .map(words -> words.get(0).equals("not") ? words.subList(1, words.size()) : words);
  }

  private static Stream<String> argumentsOf(String tests) {
    return conditions()
        .filter(words -> words.size() > 2 && Words.matches(tests, words.get(1)))
        .flatMap(words -> words.stream().skip(2));
  }
}
