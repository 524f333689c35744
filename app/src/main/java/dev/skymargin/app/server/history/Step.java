package dev.skymargin.app.server.history;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.monitor.Statuses;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The figures with a limit in one step of time, with no peak lost.
 *
 * @param timeMs that of its last assessment
 * @param unwatchedFromMs the last assessment before a gap that ends in this step, or null
 */
public record Step(long timeMs, @Nullable Long unwatchedFromMs, Map<FigureId, Peak> figures) {

  /**
   * One figure in the step.
   *
   * @param value the greatest that was not UNKNOWN, or null
   * @param limit the last
   * @param status the worst
   * @param doubted the assessment with the greatest bound, if any was above its value
   */
  public record Peak(@Nullable Double value, double limit, Status status, @Nullable Range doubted) {
    /** The greatest value may be from a moment with no doubt, and its own bound is then itself. */
    public Peak {
      if (value != null && doubted != null && doubted.bound < value) {
        doubted = new Range(doubted.value, value);
      }
    }

    Peak then(Peak later) {
      return new Peak(
          value == null || (later.value != null && later.value > value) ? later.value : value,
          later.limit,
          Collections.max(List.of(status, later.status), Statuses.SEVERITY),
          doubted == null || (later.doubted != null && later.doubted.bound >= doubted.bound)
              ? later.doubted
              : doubted);
    }

    static Peak unpack(Unpacker in) {
      Double value = in.optionalReal();
      double limit = in.real();
      String status = in.text();
      return new Peak(
          value,
          limit,
          Status.valueOf(status.replace(RANGE_FOLLOWS, "")),
          status.endsWith(RANGE_FOLLOWS) ? new Range(in.real(), in.real()) : null);
    }

    void packInto(Packer out) {
      out.optionalReal(value).real(limit);
      if (doubted == null) {
        out.text(status.name());
      } else {
        out.text(status.name() + RANGE_FOLLOWS).real(doubted.value).real(doubted.bound);
      }
    }
  }

  /** A value in doubt. {@code bound} is infinite where it has none. */
  public record Range(double value, double bound) {}

  /** Ends a stored status, so that the steps of earlier releases read as they did. */
  private static final String RANGE_FOLLOWS = "+";

  public static Step of(Assessment assessment, long timeMs, @Nullable Long unwatchedFromMs) {
    Map<FigureId, Peak> figures = new LinkedHashMap<>();
    for (Figure figure : assessment.getFigures()) {
      Double limit = figure.getLimit();
      Status status = figure.getStatus();
      if (limit != null && status != null) {
        Double mayBe = Verdicts.mayBe(assessment, figure);
        figures.put(
            FigureId.of(figure),
            new Peak(
                status == Status.UNKNOWN ? null : figure.getValue(),
                limit,
                status,
                mayBe == null ? null : new Range(requireNonNull(figure.getValue()), mayBe)));
      }
    }
    return new Step(timeMs, unwatchedFromMs, figures);
  }

  static Step unpack(Unpacker in) {
    long timeMs = in.whole();
    Long unwatchedFromMs = in.optionalWhole();
    Map<FigureId, Peak> figures = new LinkedHashMap<>();
    while (in.hasMore()) {
      figures.put(FigureId.unpack(in), Peak.unpack(in));
    }
    return new Step(timeMs, unwatchedFromMs, figures);
  }

  Step then(Step later) {
    Map<FigureId, Peak> merged = new LinkedHashMap<>(figures);
    later.figures.forEach((id, peak) -> merged.merge(id, peak, Peak::then));
    return new Step(
        later.timeMs, unwatchedFromMs != null ? unwatchedFromMs : later.unwatchedFromMs, merged);
  }

  Packer packInto(Packer out) {
    out.whole(timeMs).optionalWhole(unwatchedFromMs);
    figures.forEach((id, peak) -> peak.packInto(id.packInto(out)));
    return out;
  }
}
