package dev.skymargin.connectors.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.connectors.Heard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Each publisher's titles over simulated rows. In layouts.txt, a bar ends a line or a field. */
class LayoutsTest {
  @TempDir Path folder;

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "layouts.txt", delimiter = '~', quoteCharacter = '`')
  void eachGivesItsRecordsWithNoDoubt(String name, String lines, int records, String fields)
      throws IOException {
    Heard heard =
        Heard.of(
            Files.writeString(folder.resolve("file"), lines.replace('|', '\n')),
            "[{'values': {'icao24': 'abc123', 'region': 'XX'}}]");

    assertThat(heard.lost).isEmpty();
    assertThat(heard.warnings).allMatch(note -> note.startsWith("its counts name no operation"));
    assertThat(heard.records).hasSize(records);
    assertThat(heard.records.get(0).toString().replace("\"", "")).contains(fields.split("\\|", -1));
  }
}
