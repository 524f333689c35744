package dev.skymargin.engine.site;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.engine.rules.OldRules;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.schemas.text.Text;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringReader;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.Node;

/** A site file and the files that it refers to: all that goes into the journal as one version. */
public final class SiteSource {
  /** The name under which the site file itself is kept. */
  public static final String SITE_FILE = "";

  private static final int MAX_SITE_BYTES = 5 << 20;
  private static final int MAX_FILE_BYTES = 20 << 20;
  static final int MAX_UNZIPPED_BYTES = 100 << 20;

  /** Gives the files that a site file may refer to, by their names there. */
  private interface Folder {
    byte[] read(String name) throws IOException;

    /** Null unless they lie on a disk. */
    default @Nullable Path path(String name) {
      return null;
    }
  }

  private record Beside(Path siteFile) implements Folder {
    @Override
    public byte[] read(String name) throws IOException {
      return SiteSource.read(path(name), MAX_FILE_BYTES);
    }

    @Override
    public Path path(String name) {
      return siteFile.resolveSibling(name);
    }
  }

  private final String label;
  private final @Nullable Folder folder;
  private final SortedMap<String, byte[]> files;
  private final Rules rules;
  private boolean stored;
  private Map<String, SiteZone> zones = Map.of();

  private SiteSource(
      String label, @Nullable Folder folder, Map<String, byte[]> files, Rules rules) {
    this.rules = rules;
    this.label = label;
    this.folder = folder;
    this.files = new TreeMap<>(files);
  }

  /** Reads a site file. The files that it refers to are read from beside it, as it is parsed. */
  public static SiteSource read(Path file) {
    try {
      return new SiteSource(
          file.toString(),
          new Beside(file.toAbsolutePath()),
          Map.of(SITE_FILE, read(file, MAX_SITE_BYTES)),
          Rules.NEWEST);
    } catch (IOException e) {
      throw new SiteException(file + ": " + e.getMessage());
    }
  }

  /** A site file that came with others. Only those that it refers to join it, as it is parsed. */
  public static SiteSource sent(String label, byte[] siteFile, Map<String, byte[]> others) {
    if (siteFile.length > MAX_SITE_BYTES) {
      throw new SiteException(label + ": " + tooLarge(MAX_SITE_BYTES));
    }
    Folder folder =
        name -> {
          byte[] content = others.get(name);
          if (content == null || content.length > MAX_FILE_BYTES) {
            throw new IOException(
                content == null ? "it did not come with the site" : tooLarge(MAX_FILE_BYTES));
          }
          return content;
        };
    return new SiteSource(label, folder, Map.of(SITE_FILE, siteFile), Rules.NEWEST);
  }

  /** {@code label} stands for the site file in errors. */
  public static SiteSource of(String label, Map<String, byte[]> files) {
    return new SiteSource(label, null, files, Rules.NEWEST);
  }

  public static SiteSource of(String label, String yaml) {
    return of(label, Map.of(SITE_FILE, yaml.getBytes(UTF_8)));
  }

  /** Another site file beside the same files. */
  SiteSource withText(String otherLabel, String yaml) {
    SiteSource other = new SiteSource(otherLabel, folder, files, rules);
    other.files.put(SITE_FILE, yaml.getBytes(UTF_8));
    return other;
  }

  /** The same files, to be read under other rules than the newest. */
  public SiteSource under(Rules other) {
    SiteSource same = new SiteSource(label, folder, files, other);
    same.stored = stored;
    same.zones = zones;
    return same;
  }

  /** The same files, to be read with a journal's time zones. */
  public SiteSource with(Map<String, SiteZone> journaled) {
    SiteSource same = under(rules);
    same.zones = Map.copyOf(journaled);
    return same;
  }

  /** Whether another gives the very same site. */
  public boolean readsAs(SiteSource other) {
    return rules == other.rules
        && stored == other.stored
        && editions().equals(other.editions())
        && version().equals(other.version());
  }

  private List<String> editions() {
    return zones.values().stream().map(zone -> zone.id() + " " + zone.edition()).sorted().toList();
  }

  /** Null unless the journal has it, and its rules go by that. */
  @Nullable SiteZone zone(String id) {
    return rules.old().useJavasTimeZones() ? null : zones.get(id);
  }

  /** The files of a version in a journal, which must open even if they would now be refused. */
  public static SiteSource stored(String label, Map<String, byte[]> files, Rules rules) {
    SiteSource source = new SiteSource(label, null, files, rules);
    source.stored = true;
    return source;
  }

  static boolean isGzip(byte[] content) {
    return content.length >= 2 && content[0] == 0x1f && content[1] == (byte) 0x8b;
  }

  public boolean isStored() {
    return stored;
  }

  public Rules rules() {
    return rules;
  }

  public SortedMap<String, byte[]> files() {
    return Collections.unmodifiableSortedMap(files);
  }

  /** A digest of all files, once the site has been parsed. */
  public String version() {
    Packer all = new Packer();
    files.forEach((name, content) -> all.text(name).bytes(content));
    return Digests.shortHex(all);
  }

  /**
   * The keys that differ from an earlier version, such as limits.individual-risk, and the names of
   * the files that do.
   */
  public List<String> changedKeys(SiteSource before) {
    SortedSet<String> keys = new TreeSet<>();
    addChanges("", before.root().toJson(), root().toJson(), keys);
    files.forEach(
        (name, content) -> {
          if (!name.equals(SITE_FILE)
              && before.files.containsKey(name)
              && !Arrays.equals(content, before.files.get(name))) {
            keys.add(name);
          }
        });
    return List.copyOf(keys);
  }

  private static void addChanges(
      String path, JsonNode before, JsonNode after, SortedSet<String> keys) {
    Set<String> names = new TreeSet<>();
    before.fieldNames().forEachRemaining(names::add);
    after.fieldNames().forEachRemaining(names::add);
    if (!names.isEmpty()) {
      names.forEach(
          name ->
              addChanges(
                  path.isEmpty() ? name : path + "." + name,
                  before.path(name),
                  after.path(name),
                  keys));
    } else if (!before.equals(after)) {
      keys.add(path);
    }
  }

  /** The content of the file that a setting names. */
  public byte[] fileNamedBy(Setting setting) {
    String name = setting.text();
    byte[] content = files.get(name);
    if (content == null) {
      if (folder == null) {
        throw setting.error(name + " did not come with the site");
      }
      try {
        content = folder.read(name);
      } catch (IOException | InvalidPathException e) {
        throw setting.error(name + ": " + e.getMessage());
      }
      files.put(name, content);
    }
    return content;
  }

  /**
   * A file of the site's that is made from what this release has built in. It is made anew whenever
   * the site is read from its user's files, and never for one that is stored, so a replay needs
   * only the journal.
   *
   * @return null if the site was stored without it
   */
  public byte @Nullable [] derived(String name, Supplier<byte[]> make) {
    if (!stored) {
      files.put(name, make.get());
    }
    return files.get(name);
  }

  /** Where the file that a setting names lies, or null if it is not to be read from there. */
  public @Nullable Path pathNamedBy(Setting setting) {
    try {
      return folder == null || files.containsKey(setting.text())
          ? null
          : folder.path(setting.text());
    } catch (InvalidPathException e) {
      throw setting.error(setting.text() + ": " + e.getMessage());
    }
  }

  /** Keeps what was made of the file that a setting names, gzipped, in place of the file. */
  public void keepInstead(Setting setting, byte[] content) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(content);
    }
    if (packed.size() > MAX_FILE_BYTES) {
      throw setting.error(
          setting.text() + " has over 20 MB around the site; make its cells larger");
    }
    files.put(setting.text(), packed.toByteArray());
  }

  /** The text of the file that a setting names, whatever its compression and encoding. */
  public String textNamedBy(Setting setting) {
    byte[] content = fileNamedBy(setting);
    if (!isGzip(content)) {
      return decode(content);
    }
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(content))) {
      byte[] plain = in.readNBytes(MAX_UNZIPPED_BYTES + 1);
      if (plain.length > MAX_UNZIPPED_BYTES) {
        throw setting.error(
            setting.text() + " unzips to over " + (MAX_UNZIPPED_BYTES >> 20) + " MB");
      }
      return decode(plain);
    } catch (IOException e) {
      throw setting.error(setting.text() + ": the gzip data is cut short or damaged");
    }
  }

  /** The site file itself. */
  public String text() {
    return decode(files.getOrDefault(SITE_FILE, new byte[0]));
  }

  /** The site file's top level. */
  public Setting root() {
    return new Setting(label, "", 1, tree());
  }

  Node tree() {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(MAX_SITE_BYTES);
    options.setNestingDepthLimit(Setting.MAX_DEPTH);
    options.setMergeOnCompose(true);
    String text = text();
    try {
      Node node = new Yaml(options).compose(new StringReader(text));
      if (node == null) {
        throw new SiteException(label + ": the site file is empty; it needs at least id and kind");
      }
      return node;
    } catch (MarkedYAMLException e) {
      String opened =
          e.getContextMark() == null || e.getContextMark().getLine() == e.getProblemMark().getLine()
              ? ""
              : " (" + e.getContext() + " from line " + (e.getContextMark().getLine() + 1) + ")";
      throw new SiteException(
          label
              + ":"
              + (e.getProblemMark().getLine() + 1)
              + ": not valid YAML: "
              + e.getProblem()
              + opened);
    } catch (YAMLException e) {
      throw new SiteException(label + ": not valid YAML: " + e.getMessage());
    }
  }

  private String decode(byte[] bytes) {
    return rules.old().readMapsPlainly() ? OldRules.decode(bytes) : Text.of(bytes);
  }

  private static byte[] read(Path file, int maxBytes) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] content = in.readNBytes(maxBytes + 1);
      if (content.length > maxBytes) {
        throw new IOException(tooLarge(maxBytes));
      }
      return content;
    } catch (NoSuchFileException e) {
      throw new IOException("no such file", e);
    } catch (AccessDeniedException e) {
      throw new IOException("no permission to read it", e);
    }
  }

  private static String tooLarge(int maxBytes) {
    return "the file is over " + (maxBytes >> 20) + " MB";
  }
}
