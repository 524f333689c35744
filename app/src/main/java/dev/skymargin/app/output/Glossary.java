package dev.skymargin.app.output;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.Resources;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Assumption;
import dev.skymargin.schemas.Assessment;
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

  /** {@code figure} is one without which it does not apply, or null. */
  private record Line<T>(T content, @Nullable String figure) {}

  private final Map<String, Term> terms = new LinkedHashMap<>();
  private final List<Line<Assumption>> assumptions = new ArrayList<>();
  private final List<Line<String>> studies = new ArrayList<>();

  public Glossary(String kind) {
    read(Resources.text(Glossary.class, "glossary.txt"));
    read(requireNonNullElse(Sites.pages(kind).file("glossary.txt"), ""));
  }

  private void read(String file) {
    for (String line :
        file.lines().filter(line -> !line.isBlank() && !line.startsWith("#")).toList()) {
      String[] cells = line.split(" \\| ", -1);
      switch (cells[0]) {
        case "assumes" ->
            assumptions.add(
                new Line<>(
                    new Assumption(cells[1], cells.length > 2 ? cells[2] : Assumption.WE),
                    cells.length > 3 ? cells[3] : null));
        case "cites" -> studies.add(new Line<>(cells[1], cells.length > 2 ? cells[2] : null));
        default -> terms.put(cells[0], new Term(cells[1], cells[2]));
      }
    }
  }

  /** Null for a figure of another model version. */
  public @Nullable Term term(String name) {
    return terms.get(name);
  }

  /** Those of the models that an assessment has figures from. */
  public List<Assumption> assumptions(Assessment site) {
    return applying(assumptions, site);
  }

  /** The published ones behind those models. */
  public List<String> studies(Assessment site) {
    return applying(studies, site);
  }

  private static <T> List<T> applying(List<Line<T>> lines, Assessment site) {
    return lines.stream()
        .filter(
            line ->
                line.figure == null
                    || site.getFigures().stream()
                        .anyMatch(each -> each.getName().equals(line.figure)))
        .map(Line::content)
        .toList();
  }

  public Map<String, Term> terms() {
    return terms;
  }
}
