package dev.skymargin.schemas.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "windows-1252"})
  void anAccentFarDownKeepsTwoNamesApart(String charset) throws IOException {
    String text = "2026,10,x\n".repeat(10_000) + "São José,1\nSão Josê,2\n";

    assertThat(Text.of(text.getBytes(charset))).isEqualTo(text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x~y~z\n1~2~3\n4~5~6\n",
        "name~town\n\"a; b, c\"~d\n\"e; f, g\"~h\n",
        "Report, May 2026\nBy us\n\nDate~In~Out\n2026-05-01~1~2\n2026-05-02~3~4\nSource: a; b\n"
      })
  void titlesFootersAndQuotesDoNotHideTheSeparator(String table) {
    for (char separator : ",;\t|".toCharArray()) {
      assertThat(Text.separator(table.replace('~', separator))).isEqualTo(separator);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"lat;lon;people\n45,1;12,2;3,5\n45,2;12,2;4,5\n", "1,5;2,5\n"})
  void aDecimalCommaIsNoSeparator(String table) {
    assertThat(Text.separator(table)).isEqualTo(';');
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "one column\n1\n2\n", "1,2,3\n4,5,6\n"})
  void withNoOtherItIsAComma(String table) {
    assertThat(Text.separator(table)).isEqualTo(',');
  }
}
