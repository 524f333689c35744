package dev.skymargin.connectors.feeds;

import static java.util.Objects.requireNonNull;

import dev.skymargin.connectors.files.SiteRules;
import java.nio.file.Path;
import java.time.Duration;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigDef.Importance;
import org.apache.kafka.common.config.ConfigDef.Range;

/** Reads each file that is put into a folder, once it is whole. It changes nothing there. */
public final class DropFolderConnector extends FeedConnector {
  @Override
  public ConfigDef config() {
    return new ConfigDef()
        .define(
            "folder",
            ConfigDef.Type.STRING,
            Importance.HIGH,
            "The folder. Those inside it are not read.")
        .define(
            "reading",
            ConfigDef.Type.STRING,
            "{}",
            Importance.HIGH,
            "How to read its files, as JSON: timeZone, defaults, and a site's files.")
        .define(
            "siteId",
            ConfigDef.Type.STRING,
            null,
            Importance.MEDIUM,
            "The site whose rejects its unreadable rows are.")
        .define(
            "quietSeconds",
            ConfigDef.Type.INT,
            10,
            Range.between(1, 86_400),
            Importance.LOW,
            "A file is whole when it has not changed for this long.");
  }

  @Override
  Source source(AbstractConfig config) {
    return new DropFolder(
        requireNonNull(parsed(config, "folder", Path::of, "a path")),
        requireNonNull(
            parsed(config, "reading", SiteRules::parse, "JSON with timeZone, defaults and files")),
        config.getString("siteId"),
        Duration.ofSeconds(config.getInt("quietSeconds")));
  }
}
