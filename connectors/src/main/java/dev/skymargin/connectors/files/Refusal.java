package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;

/** A file cannot be read, says a part of the reader that does not know what it is called. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private static final Map<String, List<String>> LIMITS = DataFile.byName("limits.tsv");

  Refusal(String problem) {
    super(problem);
  }

  /** By a line of findings.tsv. */
  static Refusal of(String name, Object... details) {
    return new Refusal(new Findings("").text(name, details));
  }

  /** Throws one if an amount is past a limit of limits.tsv. */
  static void within(String name, long amount) {
    List<String> limit = requireNonNull(LIMITS.get(name), name);
    if (amount > Long.parseLong(limit.get(1))) {
      throw new Refusal(limit.get(2).translateEscapes());
    }
  }

  /** A small file may unpack to any multiple of its size. */
  static void withinRatio(long bytes, long packedBytes) {
    within("ratio", bytes <= 64 << 20 ? 0 : bytes / Math.max(1, packedBytes));
  }
}
