package dev.skymargin.connectors.feeds;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.source.SourceConnector;
import org.jspecify.annotations.Nullable;

/** What the source connectors share. Each reads one source, so it has one task. */
public abstract class FeedConnector extends SourceConnector {
  static final String VERSION =
      requireNonNullElse(FeedConnector.class.getPackage().getImplementationVersion(), "unpackaged");

  private Map<String, String> settings = Map.of();

  FeedConnector() {}

  /** Its source, not yet opened. */
  abstract Source source(AbstractConfig config);

  /** Throws a {@link ConfigException} unless a feed can start with these settings. */
  public final void check(Map<String, String> given) {
    source(given);
  }

  final Source source(Map<String, String> given) {
    return source(new AbstractConfig(config(), given, false));
  }

  @Override
  public final String version() {
    return VERSION;
  }

  @Override
  public final void start(Map<String, String> given) {
    check(given);
    settings = new HashMap<>(given);
    settings.put(FeedTask.CONNECTOR, getClass().getName());
  }

  @Override
  public final Class<? extends Task> taskClass() {
    return FeedTask.class;
  }

  @Override
  public final List<Map<String, String>> taskConfigs(int maxTasks) {
    return List.of(settings);
  }

  @Override
  public final void stop() {}

  /** Null if the setting is absent. */
  static <T> @Nullable T parsed(
      AbstractConfig config, String key, Function<String, T> parser, String expected) {
    String text = config.getString(key);
    try {
      return text == null ? null : parser.apply(text);
    } catch (IllegalArgumentException | DateTimeException e) {
      // Not the value, as a URL may hold a secret.
      throw new ConfigException(key + " must be " + expected);
    }
  }
}
