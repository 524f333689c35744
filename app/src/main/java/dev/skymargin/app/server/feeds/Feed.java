package dev.skymargin.app.server.feeds;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.skymargin.app.load.SiteFiles;
import dev.skymargin.connectors.feeds.AsterixConnector;
import dev.skymargin.connectors.feeds.DropFolderConnector;
import dev.skymargin.connectors.feeds.FeedConnector;
import dev.skymargin.connectors.feeds.PolledJsonConnector;
import dev.skymargin.connectors.feeds.SbsConnector;
import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.FileRules;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.serde.AvroJson;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;

/**
 * One entry of the feeds file.
 *
 * @param settings those of its connector, as any Connect cluster takes them
 */
public record Feed(String name, String type, Map<String, String> settings) {
  static final String FOLDER = "folder";

  private static final Map<String, Supplier<FeedConnector>> TYPES =
      new TreeMap<>(
          Map.of(
              "asterix",
              AsterixConnector::new,
              FOLDER,
              DropFolderConnector::new,
              "json",
              PolledJsonConnector::new,
              "sbs",
              SbsConnector::new));
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{env:(\\w+)}");

  /** Reads and checks all. Paths are from the file's own folder. */
  public static List<Feed> readAll(Path file) {
    Map<String, Feed> feeds = new LinkedHashMap<>();
    for (Setting entry : SiteSource.read(file).root().only("feeds").get("feeds").items(1, 200)) {
      Feed feed = read(entry, file);
      if (feeds.put(feed.name, feed) != null) {
        throw entry.get("name").error("feed " + feed.name + " is given twice");
      }
    }
    return List.copyOf(feeds.values());
  }

  /**
   * The consumer group of all copies that have these very feeds. Where copies differ, each reads
   * its own: a source that is read twice costs nothing, and one that is not read lowers the risk.
   */
  static String groupOf(List<Feed> feeds) {
    Map<String, Map<String, String>> all = new TreeMap<>();
    for (Feed feed : feeds) {
      Map<String, String> open = new TreeMap<>(feed.settings);
      feed.connector().config().configKeys().values().stream()
          .filter(key -> key.type == ConfigDef.Type.PASSWORD)
          .forEach(key -> open.remove(key.name));
      all.put(feed.name, open);
    }
    return "skymargin-feeds-" + UUID.nameUUIDFromBytes(AvroJson.compact(all).getBytes(UTF_8));
  }

  FeedConnector connector() {
    return requireNonNull(TYPES.get(type)).get();
  }

  /** The settings may hold a secret. */
  @Override
  public String toString() {
    return name;
  }

  private static Feed read(Setting entry, Path file) {
    String name = entry.get("name").text();
    if (!name.matches("[a-z0-9-]{1,60}")) {
      throw entry.get("name").error("use lower-case letters, digits and -");
    }
    String type = entry.get("type").oneOf(TYPES.keySet());
    FeedConnector connector = requireNonNull(TYPES.get(type)).get();
    Set<String> keys = new TreeSet<>(connector.config().names());
    if (keys.removeAll(List.of("reading", "siteId"))) {
      keys.add("site");
    }
    keys.addAll(List.of("name", "type"));
    Map<String, String> settings =
        new HashMap<>(Map.of("connector.class", connector.getClass().getName()));
    entry
        .only(keys)
        .entries()
        .forEach(
            (key, value) -> {
              switch (key) {
                case "type" -> {}
                case "radar" -> {
                  FileRules.checkRadars(value);
                  settings.put(key, value.toJson().toString());
                }
                case "folder" ->
                    settings.put(key, file.toAbsolutePath().resolveSibling(text(value)).toString());
                case "site" -> {
                  Site site = Sites.parse(SiteSource.read(file.resolveSibling(text(value))));
                  settings.put("reading", SiteFiles.rulesOf(site).toJson());
                  settings.put("siteId", site.id());
                }
                default -> settings.put(key, text(value));
              }
            });
    try {
      connector.check(settings);
    } catch (ConfigException e) {
      throw entry.error(
          String.valueOf(e.getMessage())
              .replaceFirst("Missing required configuration \"(.*)\".*", "$1 is missing"));
    }
    return new Feed(name, type, settings);
  }

  private static String text(Setting setting) {
    return VARIABLE
        .matcher(setting.text())
        .replaceAll(
            use -> {
              String value = System.getenv(use.group(1));
              if (value == null) {
                throw setting.error("the variable " + use.group(1) + " is not set");
              }
              return Matcher.quoteReplacement(value);
            });
  }
}
