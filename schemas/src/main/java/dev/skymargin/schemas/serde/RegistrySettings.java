package dev.skymargin.schemas.serde;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.types.Password;
import org.jspecify.annotations.Nullable;

/**
 * A client's settings as Confluent reads them: each may have {@code schema.registry.} before it.
 */
final class RegistrySettings {
  static final String PREFIX = "schema.registry.";

  private final Map<String, ?> all;

  RegistrySettings(Map<String, ?> all) {
    this.all = all;
  }

  /** Null if it is absent or blank. */
  @Nullable String get(String key) {
    String prefixed = text(all.get(PREFIX + key));
    return prefixed != null ? prefixed : text(all.get(key));
  }

  String require(String key, String neededBy) {
    String value = get(key);
    if (value == null) {
      throw new ConfigException(neededBy + " needs " + key);
    }
    return value;
  }

  /** Those whose names start so, less {@link #PREFIX}. A mistyped one must not go unnoticed. */
  Map<String, Object> startingWith(String start, Set<String> known) {
    Map<String, Object> found = new TreeMap<>();
    all.forEach(
        (key, value) -> {
          if (key.startsWith(start)) {
            String name = key.startsWith(PREFIX) ? key.substring(PREFIX.length()) : key;
            if (!known.contains(name)) {
              throw new ConfigException(key + " is no setting of this schema registry client");
            }
            found.put(name, value);
          }
        });
    return found;
  }

  private static @Nullable String text(@Nullable Object value) {
    String text =
        value instanceof Password secret ? secret.value() : value == null ? "" : value.toString();
    return text.isBlank() ? null : text;
  }
}
