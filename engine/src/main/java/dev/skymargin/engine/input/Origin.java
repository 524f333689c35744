package dev.skymargin.engine.input;

import org.jspecify.annotations.Nullable;

/** The load, file and line that a record came from. */
public record Origin(@Nullable String load, @Nullable String file, @Nullable Long line) {
  public static final Origin NONE = new Origin(null, null, null);
}
