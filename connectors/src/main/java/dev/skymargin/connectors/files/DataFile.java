package dev.skymargin.connectors.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import java.io.File;
import java.net.JarURLConnection;
import java.net.URL;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;

/** The tables that stand beside the reader's classes. */
final class DataFile {
  private DataFile() {}

  /** Without its comments. */
  static List<String> lines(String name) {
    String text = Uncheck.get(() -> IOUtils.toString(DataFile.class.getResource(name), UTF_8));
    return text.lines().filter(line -> !line.isEmpty() && !line.startsWith("#")).toList();
  }

  /** The names in one of its folders. */
  static SortedSet<String> folder(String name) {
    URL neighbour = requireNonNull(DataFile.class.getResource("words.csv"));
    if (Uncheck.get(neighbour::openConnection) instanceof JarURLConnection jar) {
      Stream<String> all = Uncheck.get(jar::getJarFile).stream().map(ZipEntry::getName);
      Stream<String> inside = all.filter(entry -> entry.matches(".*/files/" + name + "/.+"));
      return new TreeSet<>(inside.map(FilenameUtils::getName).toList());
    }
    return new TreeSet<>(List.of(new File(FileUtils.toFile(neighbour).getParent(), name).list()));
  }

  static List<List<String>> table(String name, String separator) {
    return lines(name).stream().map(line -> List.of(line.split(separator))).toList();
  }

  /** The lines of a table with tabs, by their first cells. */
  static Map<String, List<String>> byName(String name) {
    return table(name, "\t").stream().collect(toMap(line -> line.get(0), line -> line));
  }
}
