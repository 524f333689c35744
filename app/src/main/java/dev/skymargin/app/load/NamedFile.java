package dev.skymargin.app.load;

import java.io.File;
import java.nio.file.Path;
import java.util.List;

/**
 * A file with the name that its user knows it by, which for an upload is not where it lies.
 *
 * @param path {@code -} is standard input
 */
public record NamedFile(Path path, String name) {
  public static List<NamedFile> all(List<Path> paths) {
    return paths.stream().map(NamedFile::of).toList();
  }

  public static NamedFile of(Path path) {
    return new NamedFile(path, path.toString());
  }

  /** Without its folders, as a site's {@code files:} matches it. */
  String shortName() {
    return name.substring(name.lastIndexOf(File.separatorChar) + 1);
  }
}
