package dev.skymargin.engine.advice;

import dev.skymargin.engine.kind.Levers;
import dev.skymargin.schemas.Status;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How much more a site can take, and what would bring it back within its limits.
 *
 * @param over the limits that are crossed, as a site names them
 * @param doubts why the figures that this rests on may be too low. Read these first
 * @param noRemedy the kinds of remedy that were tried, and of which none would do
 */
public record Advice(
    String site,
    @Nullable Instant asOf,
    Status status,
    List<String> over,
    List<String> doubts,
    List<Headroom> headroom,
    List<Remedy> remedies,
    List<NoRemedy> noRemedy,
    List<Levers.QuietHours> quietHours,
    String caveat,
    List<Certainty> certainty,
    String certaintyNote) {

  /**
   * What one part of the traffic can grow by, alone. Both amount and limit are null if it reaches
   * none.
   */
  public sealed interface Headroom {
    String part();

    @Nullable Long amount();

    @Nullable String limitedBy();

    /** So many of {@code unit} a year: movements, flights or flight hours. */
    record OfFlow(String flow, @Nullable Long perYear, String unit, @Nullable String limitedBy)
        implements Headroom {
      @Override
      public String part() {
        return flow;
      }

      @Override
      public @Nullable Long amount() {
        return perYear;
      }
    }

    /** Registered aircraft. */
    record OfCategory(String category, @Nullable Long aircraft, @Nullable String limitedBy)
        implements Headroom {
      @Override
      public String part() {
        return category;
      }

      @Override
      public @Nullable Long amount() {
        return aircraft;
      }
    }
  }

  /**
   * The least change of one kind that meets every limit.
   *
   * @param tightest the figure that is then nearest its limit
   * @param status the site's then, which a doubt may leave UNKNOWN
   */
  public record Remedy(
      String kind,
      String title,
      List<Change> changes,
      String summary,
      String tightest,
      double shareOfLimit,
      Status status) {}

  /** Why a kind has no remedy. */
  public record NoRemedy(String kind, String title, String reason) {}
}
