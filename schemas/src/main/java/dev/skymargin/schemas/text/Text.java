package dev.skymargin.schemas.text;

import static java.util.Comparator.comparingLong;
import static java.util.Objects.requireNonNullElse;

import com.univocity.parsers.csv.CsvFormatDetector;
import com.univocity.parsers.csv.CsvParserSettings;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.List;
import org.mozilla.universalchardet.UnicodeBOMInputStream;
import org.mozilla.universalchardet.UniversalDetector;

/** Turns bytes into text and finds a table's separator, for traffic and a site's files alike. */
public final class Text {
  private static final String SEPARATORS = ",;\t|";
  private static final int SAMPLE_LINES = 200;

  private Text() {}

  /** The encoding, by all of the input, as the first accent may come late. */
  public static Charset charset(InputStream whole) throws IOException {
    return Charset.forName(
        requireNonNullElse(UniversalDetector.detectCharset(whole), "windows-1252"));
  }

  /** Without its byte order mark. */
  public static Reader reader(InputStream in, Charset charset) throws IOException {
    return new InputStreamReader(new UnicodeBOMInputStream(in), charset);
  }

  public static String of(byte[] bytes) {
    try (Reader text =
        reader(new ByteArrayInputStream(bytes), charset(new ByteArrayInputStream(bytes)))) {
      StringWriter all = new StringWriter(bytes.length);
      text.transferTo(all);
      return all.toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A comma, a semicolon, a tab or a bar, by the first lines of {@code text}. */
  public static char separator(String text) {
    // The library expects a bare table. So it is shown the fuller half of the lines, which leaves
    // out titles and footers, and no decimal comma or other punctuation.
    List<String> lines =
        text.lines()
            .map(line -> line.replaceAll("(?<=\\d),(?=\\d)|[^\"" + SEPARATORS + "]+", "x"))
            .filter(line -> !line.isEmpty())
            .limit(SAMPLE_LINES)
            .sorted(comparingLong(line -> -line.chars().filter(c -> c != 'x' && c != '"').count()))
            .toList();
    char[] sample =
        (String.join("\n", lines.subList(0, (lines.size() + 1) / 2)) + "\n").toCharArray();
    CsvParserSettings settings = new CsvParserSettings();
    settings.setDelimiterDetectionEnabled(true, SEPARATORS.toCharArray());
    new CsvFormatDetector(SAMPLE_LINES, settings, -1) {
      @Override
      protected void apply(char separator, char quote, char escape) {
        settings.getFormat().setDelimiter(separator);
      }
    }.execute(sample, sample.length);
    return settings.getFormat().getDelimiter();
  }
}
