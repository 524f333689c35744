package dev.skymargin.engine.site;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A table in a file that a site names: delimited text with a header, gzipped or not. */
public final class SiteTable {
  private static final int HEADER_WITHIN_LINES = 50;

  private final Setting setting;
  private final String text;

  public SiteTable(Setting setting, SiteSource source) {
    this.setting = setting;
    text = source.textNamedBy(setting);
  }

  /**
   * Visits each row under the header, with its line and the wanted cells.
   *
   * @param columns for each, the headers that mean it, best first, in lower case with no spaces
   * @param optional the same for those that follow, which are empty if the table lacks them
   */
  public void forEach(
      List<List<String>> columns,
      List<List<String>> optional,
      BiConsumer<Long, List<String>> visitor) {
    List<String> top = text.lines().limit(HEADER_WITHIN_LINES).toList();
    for (int line = 0; line < top.size(); line++) {
      for (char separator : new char[] {',', ';', '\t', '|'}) {
        List<String> titles =
            Stream.of(top.get(line).split(Pattern.quote(String.valueOf(separator)), -1))
                .map(title -> title.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", ""))
                .toList();
        List<Integer> places =
            Stream.concat(columns.stream(), optional.stream())
                .map(
                    names ->
                        names.stream()
                            .map(titles::indexOf)
                            .filter(place -> place >= 0)
                            .findFirst()
                            .orElse(-1))
                .toList();
        if (!places.subList(0, columns.size()).contains(-1)) {
          char quote = top.get(line).startsWith("'") ? '\'' : '"';
          read(separator, quote, line + 1, places, visitor);
          return;
        }
      }
    }
    throw setting.error(
        setting.text()
            + " needs a header with the columns "
            + Spelling.list(columns.stream().map(names -> names.get(0)).toList()));
  }

  private void read(
      char separator,
      char quote,
      long headerLine,
      List<Integer> places,
      BiConsumer<Long, List<String>> visitor) {
    long line = headerLine;
    try {
      for (CsvRecord row :
          CsvReader.builder()
              .fieldSeparator(separator)
              .quoteCharacter(quote)
              .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
              .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
              .allowUnclosedQuote(false)
              .ofCsvRecord(text)) {
        line = row.getStartingLineNumber();
        List<String> cells =
            places.stream()
                .map(
                    place ->
                        place >= 0 && place < row.getFieldCount()
                            ? row.getField(place).replace('\u00a0', ' ').strip()
                            : "")
                .toList();
        if (line > headerLine && !cells.stream().allMatch(String::isEmpty)) {
          visitor.accept(line, cells);
        }
      }
    } catch (CsvParseException e) {
      throw setting.error(
          setting.text() + ": the row after line " + line + " has a quote that does not close");
    }
  }
}
