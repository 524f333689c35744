package dev.skymargin.connectors.files;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.connectors.Heard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/**
 * Simulated rows under titles that we do not know. In by-values.txt, a bar ends a line or a record.
 */
class ColumnsByValuesTest {
  @TempDir Path folder;

  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "by-values.txt", delimiter = '~', quoteCharacter = '`')
  void eachRecordHasItsFields(String name, String lines, String records) throws IOException {
    Heard heard =
        Heard.of(
            Files.writeString(folder.resolve("file"), lines.replace('|', '\n')),
            "[{'values': {'region': 'XX'}}]");

    assertThat(heard.lost).isEmpty();
    assertThat(heard.warnings).isEmpty();
    assertThat(heard.records)
        .zipSatisfy(
            List.of(records.split("\\|", -1)),
            (record, fields) ->
                assertThat(record.toString().replace("\"", "")).contains(fields.split(", ", -1)));
  }
}
