package dev.skymargin.engine.causes;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why a figure changed between two times.
 *
 * @param causes largest first. Their amounts add up to {@code after − before}
 * @param notes what a reader must know before trusting the split
 */
public record Explanation(
    String name,
    @Nullable String subject,
    String window,
    @Nullable String unit,
    @Nullable Double limit,
    Instant from,
    Instant to,
    double before,
    double after,
    String sentence,
    List<Cause> causes,
    List<String> notes) {
  /**
   * One cause.
   *
   * @param amount in the figure's unit
   * @param points in per cent of the earlier value, rounded so that they add up to the change in
   *     the sentence. Null if that value is 0
   */
  public record Cause(String factor, String label, double amount, @Nullable Double points) {}
}
