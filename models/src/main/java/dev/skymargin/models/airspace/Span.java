package dev.skymargin.models.airspace;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A period. It is empty unless it ends after it starts. */
public record Span(double fromMs, double toMs) {
  public static final Span NEVER = new Span(0, 0);

  /** When a quantity that changes evenly over this period is above one value and below another. */
  public Span whileBetween(double atStart, double atEnd, double low, double high) {
    if (atStart == atEnd) {
      return atStart > low && atStart < high ? this : NEVER;
    }
    double one = at((low - atStart) / (atEnd - atStart));
    double other = at((high - atStart) / (atEnd - atStart));
    return and(new Span(Math.min(one, other), Math.max(one, other)));
  }

  public Span and(Span other) {
    return new Span(Math.max(fromMs, other.fromMs), Math.min(toMs, other.toMs));
  }

  public double lengthMs() {
    return Math.max(0, toMs - fromMs);
  }

  public boolean isEmpty() {
    return !(fromMs < toMs);
  }

  public double at(double share) {
    return fromMs + share * (toMs - fromMs);
  }

  /** The time that any of some periods holds, in order. */
  public static List<Span> union(List<Span> spans) {
    List<Span> sorted = new ArrayList<>(spans);
    sorted.sort(Comparator.comparingDouble(Span::fromMs));
    List<Span> joined = new ArrayList<>();
    sorted.forEach(span -> span.appendTo(joined));
    return joined;
  }

  /** Adds it to periods that start no later, and joins it to the last if they touch. */
  public void appendTo(List<Span> spans) {
    if (isEmpty()) {
      return;
    }
    int last = spans.size() - 1;
    if (last >= 0 && spans.get(last).toMs >= fromMs) {
      spans.set(last, new Span(spans.get(last).fromMs, Math.max(toMs, spans.get(last).toMs)));
    } else {
      spans.add(this);
    }
  }
}
