package dev.skymargin.app.output;

import dev.skymargin.app.Resources;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What each figure of one kind of site means and where it comes from, and what its model assumes.
 */
public final class Glossary {
  public record Term(String meaning, String source) {}

  private final Map<String, Term> terms = new LinkedHashMap<>();
  private final List<String> assumptions = new ArrayList<>();

  public Glossary(String kind) {
    for (String line :
        Resources.text(Glossary.class, "glossary.txt")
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
  public @Nullable Term term(String name) {
    return terms.get(name);
  }

  public List<String> assumptions() {
    return assumptions;
  }

  public Map<String, Term> terms() {
    return terms;
  }
}
