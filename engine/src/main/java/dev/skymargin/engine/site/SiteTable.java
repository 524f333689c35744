package dev.skymargin.engine.site;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.skymargin.engine.rules.OldRules;
import dev.skymargin.schemas.text.Text;
import java.util.ArrayList;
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
  private final List<List<Character>> separators = new ArrayList<>();

  /** The wanted columns, as the header has them. */
  public final class Columns {
    private final char separator;
    private final char quote;
    private final long headerLine;
    private final List<String> titles;
    private final List<Integer> places;

    private Columns(
        char separator, char quote, long headerLine, List<String> titles, List<Integer> places) {
      this.separator = separator;
      this.quote = quote;
      this.headerLine = headerLine;
      this.titles = titles;
      this.places = places;
    }

    /** In lower case. */
    public String title(int wanted) {
      return titles
          .get(places.get(wanted))
          .toLowerCase(Locale.ROOT)
          .replaceAll("[\"']", "")
          .strip();
    }

    /** Visits each row under the header, with its line and the wanted cells. */
    public void forEach(BiConsumer<Long, List<String>> visitor) {
      read(separator, quote, headerLine, places, visitor);
    }
  }

  public SiteTable(Setting setting, String text, SiteSource source) {
    this.setting = setting;
    this.text = text;
    if (!source.rules().old().readMapsPlainly()) {
      separators.add(List.of(Text.separator(text)));
    }
    if (separators.isEmpty() || source.isStored()) {
      // A stored table may need one that the library does not find.
      separators.add(OldRules.SEPARATORS);
    }
  }

  /**
   * Finds the header.
   *
   * @param columns for each, patterns of the {@link #plain} titles that mean it, best first
   * @param optional the same for those that follow, which are empty if the table lacks them
   */
  public Columns columns(List<List<String>> columns, List<List<String>> optional) {
    List<String> top = text.lines().limit(HEADER_WITHIN_LINES).toList();
    List<List<Pattern>> wanted =
        Stream.concat(columns.stream(), optional.stream())
            .map(names -> names.stream().map(Pattern::compile).toList())
            .toList();
    for (List<Character> choice : separators) {
      for (int line = 0; line < top.size(); line++) {
        for (char separator : choice) {
          List<String> titles =
              List.of(top.get(line).split(Pattern.quote(String.valueOf(separator)), -1));
          List<String> plain = titles.stream().map(SiteTable::plain).toList();
          List<Integer> places = wanted.stream().map(names -> find(setting, plain, names)).toList();
          if (!places.subList(0, columns.size()).contains(-1)) {
            return new Columns(
                separator, top.get(line).startsWith("'") ? '\'' : '"', line + 1, titles, places);
          }
        }
      }
    }
    throw setting.error(
        setting.text()
            + " needs a header with the columns "
            + Spelling.list(columns.stream().map(names -> names.get(0)).toList()));
  }

  /** In lower case, with only its letters and digits. */
  public static String plain(String title) {
    return title.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
  }

  /** The place of the title that fits the best of some patterns, or −1. */
  public static int find(Setting file, List<String> titles, List<Pattern> names) {
    for (Pattern name : names) {
      List<String> fitting = titles.stream().filter(name.asMatchPredicate()).distinct().toList();
      if (fitting.size() > 1) {
        throw file.error(
            file.text()
                + " has the columns "
                + Spelling.list(fitting)
                + "; title the one that counts "
                + names.get(0));
      }
      if (!fitting.isEmpty()) {
        return titles.indexOf(fitting.get(0));
      }
    }
    return -1;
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
