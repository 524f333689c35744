package dev.skymargin.app.output;

import dev.skymargin.schemas.serde.AvroJson;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/** Lines of CSV that a spreadsheet opens as data. */
public final class Csv {
  private static final Pattern FORMULA = Pattern.compile("\\s*[-=+@].*", Pattern.DOTALL);

  private Csv() {}

  /** Null is an empty cell. */
  public static void print(PrintWriter out, @Nullable Object... cells) {
    out.print(Arrays.stream(cells).map(Csv::cell).collect(Collectors.joining(",", "", "\n")));
  }

  /** Some cells, and then a record's fields, whose names have commas between. */
  public static void printFields(
      PrintWriter out, List<@Nullable Object> first, SpecificRecordBase record, String fields) {
    print(
        out,
        Stream.concat(first.stream(), Stream.of(fields.split(",", -1)).map(record::get)).toArray());
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof List<?> items) {
      return cell(items.stream().map(String::valueOf).collect(Collectors.joining(" ")));
    }
    if (value instanceof Double number) {
      return AvroJson.compact(number);
    }
    String text = Objects.toString(value, "");
    if (value instanceof String && FORMULA.matcher(text).matches()) {
      text = "'" + text;
    }
    // Also quoted at the separators that other locales' spreadsheets split on.
    return text.chars().anyMatch(c -> ",;\t\"\r\n".indexOf(c) >= 0)
        ? '"' + text.replace("\"", "\"\"") + '"'
        : text;
  }
}
