package dev.skymargin.app.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What each figure of one kind of site means and where it comes from, and what its model assumes.
 */
final class Glossary {
  record Term(String meaning, String source) {}

  private final Map<String, Term> terms = new HashMap<>();
  private final List<String> assumptions = new ArrayList<>();

  Glossary(String kind) {
    for (String line :
        resource("glossary.txt")
            .lines()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .toList()) {
      String[] cells = line.split(" \\| ", -1);
      if (cells[0].equals(kind) || cells[0].equals("all")) {
        if (cells[1].equals("assumes")) {
          assumptions.add(cells[2]);
        } else {
          terms.put(cells[1], new Term(cells[2], cells[3]));
        }
      }
    }
  }

  /** Null for a figure of another model version. */
  @Nullable Term term(String name) {
    return terms.get(name);
  }

  List<String> assumptions() {
    return assumptions;
  }

  static String resource(String name) {
    try (InputStream in = requireNonNull(Glossary.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
