package dev.skymargin.app.output;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.Resources;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Assumption;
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
  private final List<Assumption> assumptions = new ArrayList<>();

  public Glossary(String kind) {
    read(Resources.text(Glossary.class, "glossary.txt"));
    read(requireNonNullElse(Sites.pages(kind).file("glossary.txt"), ""));
  }

  private void read(String file) {
    for (String line :
        file.lines().filter(line -> !line.isBlank() && !line.startsWith("#")).toList()) {
      String[] cells = line.split(" \\| ", -1);
      if (cells[0].equals("assumes")) {
        assumptions.add(new Assumption(cells[1], cells.length > 2 ? cells[2] : Assumption.WE));
      } else {
        terms.put(cells[0], new Term(cells[1], cells[2]));
      }
    }
  }

  /** Null for a figure of another model version. */
  public @Nullable Term term(String name) {
    return terms.get(name);
  }

  public List<Assumption> assumptions() {
    return assumptions;
  }

  public Map<String, Term> terms() {
    return terms;
  }
}
