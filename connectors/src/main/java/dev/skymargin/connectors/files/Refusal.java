package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A file cannot be read, says a part of the reader that does not know what it is called. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private record Limit(long most, String refusal) {}

  private static final Map<String, Limit> LIMITS = new HashMap<>();

  static {
    for (List<String> line : DataFile.table("limits.tsv", "\t")) {
      LIMITS.put(
          line.get(0), new Limit(Long.parseLong(line.get(1)), line.get(2).translateEscapes()));
    }
  }

  Refusal(String problem) {
    super(problem);
  }

  /** By a line of findings.tsv. */
  static Refusal of(String name, Object... details) {
    return new Refusal(new Findings("").text(name, details));
  }

  /** Throws one if an amount is past a limit of limits.tsv. */
  static void within(String name, long amount) {
    Limit limit = requireNonNull(LIMITS.get(name), name);
    if (amount > limit.most) {
      throw new Refusal(limit.refusal);
    }
  }

  /** A small file may unpack to any multiple of its size. */
  static void withinRatio(long bytes, long packedBytes) {
    within("ratio", bytes <= 64 << 20 ? 0 : bytes / Math.max(1, packedBytes));
  }
}
