package dev.skymargin.app;

import dev.skymargin.app.output.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What some small files say, kept up with them. It compares their content, as a mounted secret is
 * changed by moving a symbolic link, which no watcher of the file would see.
 */
public final class Reloaded<T> {
  private static final Logger LOG = LoggerFactory.getLogger(Reloaded.class);
  private static final int LARGEST_BYTES = 4 << 20;

  private final List<Path> files;
  private final Function<List<byte[]>, T> parser;
  private List<String> seen;
  private @Nullable List<String> inForce;
  private volatile T value;
  private volatile @Nullable String problem;

  /** {@code parser} gets the files' contents, and throws a {@link Failure} if they are wrong. */
  public Reloaded(List<Path> files, Function<List<byte[]>, T> parser) {
    this.files = files;
    this.parser = parser;
    seen = contents();
    value = parse(seen);
    inForce = seen;
  }

  public T get() {
    return value;
  }

  /** Whether the files are wrong now, so that what they said before still holds. */
  public boolean isOutOfDate() {
    return problem != null;
  }

  /**
   * Takes a change once two calls have seen it, so that half a file is not taken for a whole.
   *
   * @return whether the value is a new one
   */
  public synchronized boolean refresh() {
    try {
      List<String> before = seen;
      seen = contents();
      if (!seen.equals(before) || seen.equals(inForce)) {
        return false;
      }
      value = parse(seen);
      inForce = seen;
      problem = null;
      return true;
    } catch (RuntimeException e) {
      String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      if (!cause.equals(problem)) {
        LOG.warn(
            "A change is not in force, and what was read before still holds: {}",
            Terminal.safe(cause));
      }
      problem = cause;
      inForce = null;
      return false;
    }
  }

  public static byte[] read(Path file) {
    // A pipe would be empty the second time.
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      throw new Failure(
          file + ": not a plain file", "Give one that can be read again as it changes.");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] content = in.readNBytes(LARGEST_BYTES + 1);
      if (content.length > LARGEST_BYTES) {
        throw new Failure(file + ": the file is over 4 MB", "Check its name.");
      }
      return content;
    } catch (NoSuchFileException e) {
      throw new Failure(file + ": no such file", "Check its name.", e);
    } catch (AccessDeniedException e) {
      throw new Failure(file + ": no permission to read it", "Let the monitor's user read it.", e);
    } catch (IOException e) {
      throw new Failure(file + ": " + Failure.rootMessage(e), "Check its name.", e);
    }
  }

  /** One character for each byte, so that lists of them compare by content. */
  private List<String> contents() {
    return files.stream().map(file -> new String(read(file), StandardCharsets.ISO_8859_1)).toList();
  }

  private T parse(List<String> contents) {
    return parser.apply(
        contents.stream().map(text -> text.getBytes(StandardCharsets.ISO_8859_1)).toList());
  }
}
