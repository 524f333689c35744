package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;

/** A publisher's table, known by its {@code titles}. Each is a file in the folder layouts. */
record Layout(String name, List<String> titles, Plan plan) {
  private static final List<Layout> ALL = load();

  static Optional<Layout> of(Section section) {
    return ALL.stream()
        .filter(layout -> layout.titles.stream().allMatch(title -> section.find(title) != null))
        .findFirst();
  }

  /** Its plan, less the columns that this copy lacks or that the site has spoken of. */
  Plan planFor(Section section, Plan stated) {
    Plan own = Plan.merged(List.of(plan));
    own.columns.keySet().removeIf(ours -> stated.hasAny(Plan.field(ours)));
    own.values.keySet().removeIf(stated::has);
    own.columns.values().forEach(theirs -> theirs.removeIf(title -> section.find(title) == null));
    own.columns.values().removeIf(List::isEmpty);
    own.ignore.removeIf(title -> section.find(title) == null);
    return own;
  }

  private static List<Layout> load() {
    try {
      List<Layout> all = new ArrayList<>();
      for (String file : names(requireNonNull(Layout.class.getResource("words.csv")))) {
        all.add(
            Plan.JSON.readValue(String.join("\n", Words.lines("layouts/" + file)), Layout.class));
      }
      return all;
    } catch (IOException | URISyntaxException e) {
      throw new IllegalStateException("the layouts are part of the program", e);
    }
  }

  private static List<String> names(URL neighbour) throws IOException, URISyntaxException {
    if (neighbour.openConnection() instanceof JarURLConnection jar) {
      String folder = jar.getEntryName().replace("words.csv", "layouts/");
      return jar.getJarFile().stream()
          .map(ZipEntry::getName)
          .filter(name -> name.startsWith(folder) && name.endsWith(".json"))
          .map(name -> name.substring(folder.length()))
          .sorted()
          .toList();
    }
    try (Stream<Path> files = Files.list(Path.of(neighbour.toURI()).resolveSibling("layouts"))) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }
}
