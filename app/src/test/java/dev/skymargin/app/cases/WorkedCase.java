package dev.skymargin.app.cases;

import static com.fasterxml.jackson.databind.DeserializationFeature.FAIL_ON_TRAILING_TOKENS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.skymargin.app.Child;
import dev.skymargin.app.Project;
import dev.skymargin.app.cli.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * A folder with a site, its inputs and the figures that must come out. It is judged by the rules of
 * {@code ../shared/check}, but its command runs in this process, which saves starting one for each.
 */
record WorkedCase(Path folder) {
  /** The groups that must pass. {@code -Dskymargin.cases=maps,slips/a-case} picks others. */
  private static final String GROUPS =
      "monitors,real,inputs,logs,surveillance,tracks,surroundings,consequences,airspace,levels,"
          + "doubts,slips,maps,readings,exports,encounters,missions";

  private static final String EXPECTED = "expected.csv";
  private static final ObjectMapper JSON = new ObjectMapper().enable(FAIL_ON_TRAILING_TOKENS);

  /** Skips the test without {@code ../shared}, except in CI. */
  static List<WorkedCase> all() throws IOException {
    Path cases = Project.ROOT.resolveSibling("shared/cases");
    Project.require(Files.isDirectory(cases), "the worked cases in ../shared/cases");
    List<WorkedCase> all = new ArrayList<>();
    for (String group : System.getProperty("skymargin.cases", GROUPS).split(",")) {
      try (Stream<Path> files = Files.walk(cases.resolve(group))) {
        List<Path> folders =
            files.filter(file -> file.endsWith(EXPECTED)).map(Path::getParent).sorted().toList();
        assertThat(folders).as("the cases in %s", group).isNotEmpty();
        folders.forEach(folder -> all.add(new WorkedCase(folder)));
      }
    }
    return all;
  }

  /** Also the id of its site. */
  String name() {
    return folder.getFileName().toString();
  }

  /** What is wrong with the answer of {@code assess} or {@code ingest}. */
  List<String> faultsOf(String command, List<String> options) throws IOException {
    return faultsIn(
        Call.of(command, options, "--format", "json", folder.resolve("site.yaml"), inputs()));
  }

  List<String> faultsIn(Call call) throws IOException {
    boolean refused = call.exitCode() != 0;
    // A word of the case's own name would be in any message that names one of its files.
    String message =
        (refused ? call.err() : JSON.readTree(call.out()).path("warnings").toString())
            .replace(folder.toString(), "")
            .replace(name(), "")
            .toLowerCase(Locale.ROOT);
    List<Expectation> expected = expectations();
    if (expected.stream().anyMatch(row -> row.isWayOutThrough(message, refused))) {
      return List.of();
    }
    return refused
        ? List.of("exit " + call.exitCode() + ": " + call.err().strip())
        : faults(JSON.readTree(call.out()), expected.stream().filter(row -> !row.isWayOut()));
  }

  /** What is wrong with the site as a monitor serves it. Only a load has a count of rejects. */
  List<String> faultsIn(Child.Reply served) throws IOException {
    List<Expectation> expected = expectations();
    if (expected.stream().anyMatch(Expectation::isWayOut)) {
      return List.of();
    }
    return served.status() != 200
        ? List.of(served.toString())
        : faults(
            JSON.readTree(served.body()), expected.stream().filter(row -> !row.countsRejects()));
  }

  @Override
  public String toString() {
    return folder.getParent().getFileName() + "/" + name();
  }

  private static List<String> faults(JsonNode assessment, Stream<Expectation> expected) {
    return assessment.path("figures").isArray()
        ? expected.flatMap(row -> row.faultIn(assessment).stream()).toList()
        : List.of("not an assessment: " + assessment);
  }

  private List<Expectation> expectations() throws IOException {
    try (CsvReader<NamedCsvRecord> rows =
        CsvReader.builder().ofNamedCsvRecord(folder.resolve(EXPECTED))) {
      return rows.stream().map(Expectation::new).toList();
    }
  }

  private List<Path> inputs() throws IOException {
    List<Path> inputs = new ArrayList<>();
    if (Files.isDirectory(folder.resolve("inputs"))) {
      try (Stream<Path> files = Files.list(folder.resolve("inputs"))) {
        files.sorted().forEach(inputs::add);
      }
    }
    if (Files.exists(folder.resolve("data.txt"))) {
      Files.readAllLines(folder.resolve("data.txt"))
          .forEach(name -> inputs.add(Project.data(name)));
    }
    return inputs;
  }
}
