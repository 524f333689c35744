package dev.skymargin.connectors.files;

import java.util.List;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** A publisher's table, known by its {@code titles}. Each is a file in the folder layouts. */
record Layout(String name, List<String> titles, Plan plan) {
  private static final List<Layout> ALL =
      DataFile.folder("layouts").stream().map(Layout::read).toList();

  static @Nullable Layout of(Section section) {
    return ALL.stream()
        .filter(layout -> layout.titles.stream().allMatch(title -> section.find(title) != null))
        .findFirst()
        .orElse(null);
  }

  /** Its plan, less the columns that this copy lacks or that the site has spoken of. */
  Plan planFor(Section section, Plan stated) {
    Plan own = plan.copy();
    own.columns.keySet().removeIf(ours -> stated.hasField(Plan.field(ours)));
    own.values.keySet().removeIf(stated::has);
    own.columns.values().forEach(theirs -> theirs.removeIf(title -> section.find(title) == null));
    own.columns.values().removeIf(List::isEmpty);
    own.ignore.removeIf(title -> section.find(title) == null);
    return own;
  }

  private static Layout read(String file) {
    String json = String.join("\n", DataFile.lines("layouts/" + file));
    return Uncheck.get(() -> Plan.JSON.readValue(json, Layout.class));
  }
}
