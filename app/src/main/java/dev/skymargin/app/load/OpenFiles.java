package dev.skymargin.app.load;

import dev.skymargin.connectors.files.FileException;
import dev.skymargin.connectors.files.SiteRules;
import dev.skymargin.connectors.files.TrafficFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Files of traffic that are open, with the temporary copies that they need. */
final class OpenFiles implements AutoCloseable {
  private static final String STANDARD_INPUT = "-";

  private final List<TrafficFile> files = new ArrayList<>();
  private final List<Path> copies = new ArrayList<>();

  TrafficFile open(NamedFile named, SiteRules rules) {
    Path path = named.path();
    boolean standardInput = path.toString().equals(STANDARD_INPUT);
    String name = standardInput ? "standard input" : named.name();
    if (Files.isDirectory(path)) {
      throw new FileException(name, "this is a folder; name the files in it");
    }
    boolean readOnce = standardInput || (Files.exists(path) && !Files.isRegularFile(path));
    TrafficFile file =
        TrafficFile.open(
            readOnce ? copyOf(standardInput ? null : path, name) : path,
            name,
            rules.forFile(named.shortName()));
    files.add(file);
    return file;
  }

  List<TrafficFile> all() {
    return files;
  }

  @Override
  public void close() {
    files.forEach(TrafficFile::close);
    copies.forEach(copy -> copy.toFile().delete());
  }

  /** A pipe can be read only once, and an ambiguous date needs a second look. */
  private Path copyOf(@Nullable Path pipe, String name) {
    try (InputStream in = pipe == null ? System.in : Files.newInputStream(pipe)) {
      Path copy = Files.createTempFile("skymargin-", ".input");
      copies.add(copy);
      try (OutputStream out = Files.newOutputStream(copy)) {
        in.transferTo(out);
      }
      return copy;
    } catch (IOException e) {
      throw new FileException(
          name, "it could not be copied to a temporary file: " + e.getMessage());
    }
  }
}
