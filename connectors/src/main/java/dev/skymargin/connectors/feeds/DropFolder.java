package dev.skymargin.connectors.feeds;

import static java.util.Objects.requireNonNull;

import dev.skymargin.connectors.files.SiteRules;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Watches a folder. A file that changes is read again, which is safe, as equal records replace each
 * other.
 */
final class DropFolder implements Source {
  private static final long LOOK_EVERY_MS = 500;

  /** What editors and transfers call a file that they are still writing. */
  private static final Pattern UNFINISHED =
      Pattern.compile("(?i)(\\.|~\\$).*|.*\\.(tmp|temp|part|partial|filepart|crdownload)");

  private record Version(FileTime modified, long bytes) {
    String stamp() {
      return modified.toMillis() + "/" + bytes;
    }
  }

  private record Sighting(Version version, long sinceNs, boolean read, boolean anyVersionRead) {}

  private final Path folder;
  private final SiteRules rules;
  private final @Nullable String siteId;
  private final Duration quiet;
  private final Map<Path, Sighting> seen = new HashMap<>();

  DropFolder(Path folder, SiteRules rules, @Nullable String siteId, Duration quiet) {
    this.folder = folder;
    this.rules = rules;
    this.siteId = siteId;
    this.quiet = quiet;
  }

  @Override
  public void read(Outlet out) throws IOException, InterruptedException {
    while (true) {
      for (Map.Entry<Path, Version> file : wholeFiles()) {
        // An earlier file may have taken long.
        if (file.getValue().equals(versionOf(file.getKey()))) {
          if (!Files.isReadable(file.getKey())) {
            throw new IOException("no permission to read " + file.getKey().getFileName());
          }
          new DroppedFile(file.getKey(), file.getValue().stamp(), siteId, out)
              .send(rules, requireNonNull(seen.get(file.getKey())).anyVersionRead);
          seen.put(file.getKey(), new Sighting(file.getValue(), 0, true, true));
        }
      }
      out.working();
      Thread.sleep(LOOK_EVERY_MS);
    }
  }

  /** Oldest first, so that a correction follows what it corrects. */
  private List<Map.Entry<Path, Version>> wholeFiles() throws IOException {
    List<Path> files;
    try (Stream<Path> listing = Files.list(folder)) {
      files =
          listing
              .filter(file -> !UNFINISHED.matcher(file.getFileName().toString()).matches())
              .sorted()
              .toList();
    } catch (IOException | UncheckedIOException e) {
      throw new IOException(
          "the folder " + folder.getFileName() + " is missing, or may not be read", e);
    }
    seen.keySet().retainAll(Set.copyOf(files));
    long nowNs = System.nanoTime();
    List<Map.Entry<Path, Version>> whole = new ArrayList<>();
    for (Path file : files) {
      Version version = versionOf(file);
      Sighting last = seen.get(file);
      if (version != null && (last == null || !last.version.equals(version))) {
        seen.put(file, new Sighting(version, nowNs, false, last != null && last.anyVersionRead));
      } else if (version != null
          && last != null
          && !last.read
          && nowNs - last.sinceNs >= quiet.toNanos()) {
        whole.add(Map.entry(file, version));
      }
    }
    whole.sort(Comparator.comparing(file -> file.getValue().modified));
    return whole;
  }

  /** Null for anything but a file. */
  private static @Nullable Version versionOf(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return attributes.isRegularFile()
          ? new Version(attributes.lastModifiedTime(), attributes.size())
          : null;
    } catch (IOException gone) {
      return null;
    }
  }
}
