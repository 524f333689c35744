package dev.skymargin.engine.kind;

import dev.skymargin.engine.site.Timing;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import java.util.List;
import java.util.Set;

/**
 * The independent things in a site's traffic that its figures follow, as they were at two times.
 */
public interface Factors {
  /** The two times of one window. {@code figure} is the one to explain, as it was at each. */
  record Span(
      Assessment before,
      Assessment after,
      Timing.Window window,
      Timing timing,
      Figure figureBefore,
      Figure figureAfter) {
    public Snapshot at(boolean later) {
      return Snapshot.of(later ? after : before, window.label());
    }
  }

  /** Their names, in groups. No figure has a term in which factors of two groups meet. */
  List<List<String>> groups();

  /**
   * What {@link Scope#restate} needs, with the named factors as they were after and the others as
   * before.
   */
  Assessment blend(Set<String> later);

  /** How a factor changed, such as "less traffic", given whether that raised the figure. */
  String words(String factor, boolean raised);
}
