package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.JarURLConnection;
import java.net.URL;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.FilenameUtils;
import org.jspecify.annotations.Nullable;

/** A publisher's table, known by its {@code titles}. Each is a file in the folder layouts. */
record Layout(String name, List<String> titles, Plan plan) {
  private static final List<Layout> ALL = load();

  static @Nullable Layout of(Section section) {
    return ALL.stream()
        .filter(layout -> layout.titles.stream().allMatch(title -> section.find(title) != null))
        .findFirst()
        .orElse(null);
  }

  /** Its plan, less the columns that this copy lacks or that the site has spoken of. */
  Plan planFor(Section section, Plan stated) {
    Plan own = plan.copy();
    own.columns
        .keySet()
        .removeIf(ours -> stated.has(Plan.field(ours) + "|" + Plan.field(ours) + "@*"));
    own.values.keySet().removeIf(stated::has);
    own.columns.values().forEach(theirs -> theirs.removeIf(title -> section.find(title) == null));
    own.columns.values().removeIf(List::isEmpty);
    own.ignore.removeIf(title -> section.find(title) == null);
    return own;
  }

  private static List<Layout> load() {
    List<Layout> all = new ArrayList<>();
    try {
      for (String file :
          new TreeSet<>(files(requireNonNull(Layout.class.getResource("words.csv"))))) {
        all.add(
            Plan.JSON.readValue(String.join("\n", Words.lines("layouts/" + file)), Layout.class));
      }
      return all;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> files(URL neighbour) throws IOException {
    if (neighbour.openConnection() instanceof JarURLConnection jar) {
      Stream<String> names = jar.getJarFile().stream().map(ZipEntry::getName);
      return names
          .filter(name -> name.matches(".*/files/layouts/.+"))
          .map(FilenameUtils::getName)
          .toList();
    }
    return List.of(new File(FileUtils.toFile(neighbour).getParent(), "layouts").list());
  }
}
