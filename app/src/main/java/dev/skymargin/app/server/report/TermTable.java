package dev.skymargin.app.server.report;

import dev.skymargin.app.output.Glossary;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Every figure of an assessment by window, with its meaning and its source. */
record TermTable(Assessment closing, Glossary glossary) {
  /** One subject of a figure, by window. Only the first subject has the {@code term}. */
  record TermRow(String label, List<String> values, Figure figure, Glossary.@Nullable Term term) {}

  List<String> windows() {
    return closing.getFigures().stream().map(Figure::getWindow).distinct().toList();
  }

  int termColumns() {
    return windows().size() + 2;
  }

  List<TermRow> terms() {
    Map<String, Map<String, Map<String, Figure>>> byName = new LinkedHashMap<>();
    for (Figure figure : closing.getFigures()) {
      byName
          .computeIfAbsent(figure.getName(), name -> new LinkedHashMap<>())
          .computeIfAbsent(label(figure), label -> new HashMap<>())
          .put(figure.getWindow(), figure);
    }
    List<String> windows = windows();
    List<TermRow> rows = new ArrayList<>();
    byName.forEach(
        (name, subjects) -> {
          int first = rows.size();
          subjects.forEach(
              (label, byWindow) ->
                  rows.add(
                      new TermRow(
                          label,
                          windows.stream()
                              .map(byWindow::get)
                              .map(figure -> figure == null ? "" : Numbers.value(figure.getValue()))
                              .toList(),
                          byWindow.values().iterator().next(),
                          rows.size() == first ? glossary.term(name) : null)));
        });
    return rows;
  }

  private static String label(Figure figure) {
    return FigureValues.key(figure.getName(), figure.getSubject());
  }
}
