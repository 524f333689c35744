package dev.skymargin.engine.site;

import java.util.Arrays;
import java.util.Collection;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Help for a name that is not among the known ones. */
public final class Spelling {
  private static final int MOST_LISTED = 24;

  private Spelling() {}

  /** "did you mean x?" when one is near, else the known names. */
  public static String hint(String wrong, Collection<String> known) {
    String nearest = null;
    int least = Math.max(2, wrong.length() / 3) + 1;
    for (String candidate : known) {
      int distance =
          LevenshteinDistance.getDefaultInstance()
              .apply(wrong.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
      if (distance < least && distance < candidate.length()) {
        least = distance;
        nearest = candidate;
      }
    }
    return nearest != null ? "did you mean " + nearest + "?" : "use one of " + list(known);
  }

  /**
   * Whether one name may be a slip for another: but for punctuation, a letter off, two swapped, or
   * more at one end.
   */
  public static boolean isNearMiss(String given, String known) {
    String one = given.replaceAll("[^\\p{L}\\p{N}]", "");
    String other = known.replaceAll("[^\\p{L}\\p{N}]", "");
    int distance = LevenshteinDistance.getDefaultInstance().apply(one, other);
    return distance <= 1
        || (distance == 2
            && Arrays.equals(one.chars().sorted().toArray(), other.chars().sorted().toArray()))
        || (other.length() >= 4 && (one.startsWith(other) || one.endsWith(other)));
  }

  /** "1 runway", "2 runways". */
  public static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  public static String list(Collection<String> names) {
    return names.stream().limit(MOST_LISTED).collect(Collectors.joining(", "))
        + (names.size() > MOST_LISTED ? ", ..." : "");
  }
}
