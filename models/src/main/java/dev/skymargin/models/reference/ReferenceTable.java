package dev.skymargin.models.reference;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;

/** The data files that are built into this module. They are constants, and its only input. */
public final class ReferenceTable {
  private ReferenceTable() {}

  /** One line of a table, by column name. */
  public record Row(Map<String, String> cells) {
    public String text(String column) {
      return requireNonNull(cells.get(column), column);
    }

    public double number(String column) {
      return Double.parseDouble(text(column));
    }
  }

  /** The lines of a large, gzipped table in the package of {@code owner}. */
  public static List<String> gzippedLines(Class<?> owner, String name) {
    try (InputStream in =
        new GZIPInputStream(requireNonNull(owner.getResourceAsStream(name), name), 1 << 16)) {
      return new BufferedReader(new InputStreamReader(in, UTF_8)).lines().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads unquoted CSV with {@code #} comments from the package of {@code owner}. */
  public static List<Row> read(Class<?> owner, String name) {
    try (InputStream in = requireNonNull(owner.getResourceAsStream(name), name)) {
      List<String[]> lines =
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .filter(line -> !line.startsWith("#"))
              .map(line -> line.split(",", -1))
              .toList();
      String[] header = lines.get(0);
      List<Row> rows = new ArrayList<>();
      for (String[] line : lines.subList(1, lines.size())) {
        Map<String, String> cells = new TreeMap<>();
        for (int i = 0; i < header.length; i++) {
          cells.put(header[i], line[i]);
        }
        rows.add(new Row(cells));
      }
      return rows;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
