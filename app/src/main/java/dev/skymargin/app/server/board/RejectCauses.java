package dev.skymargin.app.server.board;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How many of one site's rejects each reason has. Two unknown names are two things to mend, and
 * five hundred unreadable times are one, so reasons of one form are pooled once there are many.
 */
public final class RejectCauses {
  private static final Pattern VALUES = Pattern.compile("'[^']*'|\\d[\\d.:TZ-]*");
  private static final int MOST_FORMS = 50;
  private static final int COUNTED_APART = 50;
  private static final int LISTED_APART = 8;

  /**
   * One line of the list.
   *
   * @param pooled true if the count is of several reasons, of which the latest is an example
   */
  public record Cause(long count, boolean pooled, RejectLog.Entry latest) {
    private Cause plus(Cause other) {
      return new Cause(
          count + other.count,
          pooled || other.pooled || !latest.reason().equals(other.latest.reason()),
          other.latest.rejectedAt().isBefore(latest.rejectedAt()) ? latest : other.latest);
    }
  }

  static final Comparator<Cause> LARGEST_FIRST =
      Comparator.comparingLong(Cause::count)
          .reversed()
          .thenComparing(cause -> cause.latest.reason());

  /** By form, and then by reason. A null key takes all for which there is no room. */
  private final Map<@Nullable String, Map<@Nullable String, Cause>> byForm = new HashMap<>();

  void add(RejectLog.Entry reject) {
    String form = keyIn(byForm, VALUES.matcher(reject.reason()).replaceAll(""), MOST_FORMS);
    Map<@Nullable String, Cause> reasons = byForm.computeIfAbsent(form, absent -> new HashMap<>());
    reasons.merge(
        keyIn(reasons, reject.reason(), COUNTED_APART), new Cause(1, false, reject), Cause::plus);
  }

  /** Their counts add up to all that were added. */
  List<Cause> all() {
    List<Cause> listed = new ArrayList<>();
    for (Map<@Nullable String, Cause> reasons : byForm.values()) {
      List<Cause> rest = new ArrayList<>(reasons.values());
      List<Cause> apart =
          rest.stream()
              .filter(cause -> rest.size() <= LISTED_APART || (cause.count > 1 && !cause.pooled))
              .sorted(LARGEST_FIRST)
              .limit(LISTED_APART)
              .toList();
      listed.addAll(apart);
      rest.removeAll(apart);
      rest.stream().reduce(Cause::plus).ifPresent(listed::add);
    }
    return listed;
  }

  private static @Nullable String keyIn(Map<@Nullable String, ?> map, String key, int most) {
    return map.size() < most || map.containsKey(key) ? key : null;
  }
}
