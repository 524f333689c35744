package dev.skymargin.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.load.NamedFile;
import io.javalin.http.Context;
import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.Part;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.file.PathUtils;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.jspecify.annotations.Nullable;

/**
 * A multipart body. It is streamed to a temporary folder of its own, which goes when this is
 * closed. No name that the caller gave is ever part of a path.
 */
final class Upload implements AutoCloseable {
  private static final int LARGEST_SITE_BYTES = 64 << 20;
  private static final int LARGEST_WITH_TRAFFIC_BYTES = 512 << 20;
  private static final int MOST_TRAFFIC_FILES = 400;
  private static final int LONGEST_NAME = 200;
  private static final String PREFIX = "skymargin-upload-";
  private static final Pattern FOLDER = Pattern.compile(PREFIX + "(\\d{1,18})-\\d+");

  /** In the order in which they came. */
  final List<NamedFile> traffic = new ArrayList<>();

  private final Map<String, byte[]> parts = new HashMap<>();
  private final Path folder;

  private Upload(Context http, boolean withTraffic) throws IOException {
    int largestBytes = withTraffic ? LARGEST_WITH_TRAFFIC_BYTES : LARGEST_SITE_BYTES;
    String limit = (largestBytes >> 20) + " MiB";
    if (!http.isMultipartFormData()) {
      throw new Refusal(
          415, "send multipart/form-data, as curl -F site=@site.yaml -F reason=TEXT does");
    }
    if (http.req().getContentLengthLong() > largestBytes) {
      throw new Refusal(413, "the body is over " + limit + "; gzip its large files");
    }
    folder = Files.createTempDirectory(PREFIX + ProcessHandle.current().pid() + "-");
    try {
      http.req()
          .setAttribute(
              ServletContextRequest.MULTIPART_CONFIG_ELEMENT,
              new MultipartConfigElement(folder.toString(), largestBytes, largestBytes, 0));
      for (Part part : http.req().getParts()) {
        if (withTraffic && "traffic".equals(part.getName())) {
          addTraffic(part);
        } else {
          add(part);
        }
      }
    } catch (ServletException e) {
      close();
      throw new Refusal(
          400,
          "the body is not whole multipart/form-data of at most "
              + limit
              + ", or the monitor's temporary folder has no room for it");
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  /**
   * Deletes what a monitor left as it was killed. In a container, the next one has its process id.
   */
  static void clearLeftovers() {
    for (File folder : requireNonNullElse(FileUtils.getTempDirectory().listFiles(), new File[0])) {
      Matcher name = FOLDER.matcher(folder.getName());
      if (name.matches()
          && ProcessHandle.of(Long.parseLong(name.group(1)))
              .flatMap(owner -> owner.info().startInstant())
              .filter(started -> started.toEpochMilli() <= folder.lastModified())
              .isEmpty()) {
        FileUtils.deleteQuietly(folder);
      }
    }
  }

  /** A site file, and the files that it names. */
  static Upload ofSite(Context http) throws IOException {
    return new Upload(http, false);
  }

  /** The same, and any number of parts called traffic. */
  static Upload withTraffic(Context http) throws IOException {
    return new Upload(http, true);
  }

  byte[] take(String name) {
    byte[] content = parts.remove(name);
    if (content == null) {
      throw new Refusal(422, "the part " + name + " is missing");
    }
    return content;
  }

  /** Null if there is no such part. */
  @Nullable String takeText(String name) {
    return parts.containsKey(name) ? new String(take(name), UTF_8) : null;
  }

  /** The parts that have not been taken, by their names. */
  Map<String, byte[]> rest() {
    return parts;
  }

  @Override
  public void close() throws IOException {
    PathUtils.deleteDirectory(folder);
  }

  private void add(Part part) throws IOException {
    long held = parts.values().stream().mapToLong(content -> content.length).sum();
    if (held + part.getSize() > LARGEST_SITE_BYTES) {
      throw new Refusal(413, "the site and its files are over 64 MiB; gzip the large ones");
    }
    String name = requireNonNullElse(part.getName(), "");
    try (InputStream content = part.getInputStream()) {
      if (name.isEmpty() || parts.put(name, content.readAllBytes()) != null) {
        throw new Refusal(422, "each part needs a name of its own, unlike " + Json.quoted(name));
      }
    }
  }

  private void addTraffic(Part part) throws IOException {
    String name =
        requireNonNullElse(part.getSubmittedFileName(), "").replaceFirst("(?s).*[/\\\\]", "");
    if (!name.matches("\\P{Cc}{1," + LONGEST_NAME + "}")
        || traffic.stream().anyMatch(other -> other.name().equals(name))) {
      throw new Refusal(
          422,
          "each file of traffic needs a name of its own, of 1 to "
              + LONGEST_NAME
              + " characters, unlike "
              + Json.quoted(name));
    }
    if (traffic.size() == MOST_TRAFFIC_FILES) {
      throw new Refusal(
          413, "there are over " + MOST_TRAFFIC_FILES + " files of traffic; zip them");
    }
    Path file = folder.resolve("traffic-" + traffic.size());
    part.write(file.toString());
    traffic.add(new NamedFile(file, name));
  }
}
