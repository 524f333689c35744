package dev.skymargin.connectors.files;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the rest of a column says about a value that could be read in two ways. */
@FunctionalInterface
interface Evidence {
  /**
   * The first answer that {@code clue} gives for any value of the column, or null if it gives none.
   * A column is asked one question only.
   */
  @Nullable Boolean settle(Function<String, @Nullable Boolean> clue);
}
