package dev.skymargin.engine.causes;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.kind.Sheet;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Says a change and its causes in one sentence, with numbers that add up as they are printed. */
final class Wording {
  private static final int MOST_NAMED = 4;

  private Wording() {}

  /** Each is rounded down or up by largest remainder. */
  static List<Explanation.Cause> withPoints(
      double before, double after, List<Explanation.Cause> causes) {
    if (before == 0) {
      return causes;
    }
    double grain = partsOfAPoint(before, causes);
    double[] exact =
        causes.stream().mapToDouble(cause -> 100 * grain * cause.amount() / before).toArray();
    double[] rounded = Arrays.stream(exact).map(StrictMath::floor).toArray();
    long left =
        StrictMath.round(100 * grain * (after - before) / before)
            - Arrays.stream(rounded).mapToLong(each -> (long) each).sum();
    IntStream.range(0, exact.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> StrictMath.floor(exact[i]) - exact[i]))
        .limit(StrictMath.max(0, left))
        .forEach(i -> rounded[i]++);
    return IntStream.range(0, exact.length)
        .mapToObj(
            i ->
                new Explanation.Cause(
                    causes.get(i).factor(),
                    causes.get(i).label(),
                    causes.get(i).amount(),
                    rounded[i] / grain))
        .toList();
  }

  static String sentence(
      double before, double after, Instant from, Instant to, List<Explanation.Cause> causes) {
    String since = " since " + time(from, to);
    List<Explanation.Cause> named =
        causes.stream().filter(cause -> !Objects.equals(cause.points(), 0.0)).toList();
    if (named.isEmpty()) {
      return "No change" + since + ".";
    }
    if (before == 0) {
      return "Up from 0"
          + since
          + ", from "
          + named.stream().map(Explanation.Cause::label).collect(Collectors.joining(", "))
          + ".";
    }
    List<String> parts = new ArrayList<>();
    int shown = named.size() > MOST_NAMED ? MOST_NAMED - 1 : named.size();
    for (Explanation.Cause cause : named.subList(0, shown)) {
      double points = requireNonNull(cause.points());
      parts.add(
          number(points)
              + (!parts.isEmpty() ? "" : StrictMath.abs(points) == 1 ? " point" : " points")
              + " from "
              + cause.label());
    }
    if (shown < named.size()) {
      parts.add(
          number(points(named.subList(shown, named.size())))
              + " from "
              + (named.size() - shown)
              + " other causes");
    }
    double change = points(named);
    return (StrictMath.abs(change) < 0.05
            ? "No net change"
            : (after > before ? "Up " : "Down ") + number(StrictMath.abs(change)) + "%")
        + since
        + ": "
        + String.join(", ", parts)
        + ".";
  }

  /** Tenths of a point while all causes are small. */
  private static double partsOfAPoint(double before, List<Explanation.Cause> causes) {
    return causes.stream().allMatch(cause -> StrictMath.abs(cause.amount() / before) < 0.1)
        ? 10
        : 1;
  }

  private static double points(List<Explanation.Cause> causes) {
    return Sheet.total(causes.stream().map(cause -> requireNonNull(cause.points())).toList());
  }

  private static String number(double points) {
    return String.format(Locale.ROOT, "%,.1f", points).replaceFirst("\\.0$", "").replace('-', '−');
  }

  /** As short as tells it from the later time, in UTC. */
  private static String time(Instant from, Instant to) {
    ZonedDateTime start = from.atZone(ZoneOffset.UTC);
    ZonedDateTime end = to.atZone(ZoneOffset.UTC);
    String pattern =
        start.toLocalDate().equals(end.toLocalDate())
            ? "HH:mm'Z'"
            : start.getYear() == end.getYear() ? "d MMMM" : "d MMMM uuuu";
    return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH).format(start);
  }
}
