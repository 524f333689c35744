package dev.skymargin.app.output;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What an assessment's bounds and doubts mean to a reader. */
public final class Doubts {
  /** The tests leave records five minutes to come, and work in quarters of an hour. */
  private static final Duration LAG = Duration.ofMinutes(20);

  private Doubts() {}

  /**
   * Whether a figure that sets the status could be over its limit for all that is known: it has no
   * bound or one over its limit, or the figures are out of date.
   */
  public static boolean mayHideBreach(Assessment site) {
    return site.getStale() || Verdicts.judged(site).anyMatch(figure -> mayBeOver(site, figure));
  }

  private static boolean mayBeOver(Assessment site, Figure figure) {
    Double value = figure.getValue();
    return value == null
        ? all(site).anyMatch(doubt -> doubt.getWindow().equals(figure.getWindow()))
        : requireNonNullElse(Verdicts.mayBe(site, figure), value)
            > requireNonNull(figure.getLimit());
  }

  /** Those of the alerting windows. One that several have is given once, at its longest. */
  public static List<Doubt> alerting(Assessment site) {
    return copies(site).stream()
        .map(same -> Collections.min(same, Comparator.comparing(Doubt::getFrom)))
        .toList();
  }

  /** A figure's reason, with each doubt that it quotes named by its place in {@link #alerting}. */
  public static String byNumber(Assessment site, String reason) {
    // The longest first, as one sentence may hold another.
    Map<String, Integer> numbers =
        new TreeMap<>(
            Comparator.comparingInt(String::length)
                .reversed()
                .thenComparing(Comparator.naturalOrder()));
    int number = 0;
    for (List<Doubt> same : copies(site)) {
      number++;
      for (Doubt doubt : same) {
        numbers.putIfAbsent(doubt.getReason(), number);
      }
    }
    String brief = reason;
    for (Map.Entry<String, Integer> quoted : numbers.entrySet()) {
      brief = brief.replace(quoted.getKey(), "see doubt " + quoted.getValue());
    }
    return brief;
  }

  /** For each doubt, its copies on the alerting windows. */
  private static Collection<List<Doubt>> copies(Assessment site) {
    return all(site)
        .filter(doubt -> site.getAlertOn().contains(doubt.getWindow()))
        .collect(
            Collectors.groupingBy(
                doubt -> identity(site, doubt), LinkedHashMap::new, Collectors.toList()))
        .values();
  }

  private static List<?> identity(Assessment site, Doubt doubt) {
    return Arrays.asList(
        doubt.getKind(), doubt.getKey(), doubt.getSubject(), doubt.getTo(), rank(site, doubt));
  }

  /** Whether a live site lacks traffic up to the present, or has had none since it did. */
  public static boolean isMissingTrafficNow(Assessment site) {
    Instant lastTraffic = site.getLastTrafficAt();
    return site.getClock().equals("live")
        && lastTraffic != null
        && all(site)
            .filter(doubt -> DoubtKind.FALL.isOf(doubt) || DoubtKind.OUTAGE.isOf(doubt))
            .anyMatch(doubt -> !doubt.getTo().plus(LAG).isBefore(lastTraffic));
  }

  /** Such as "1.24e-6 (124%)" or "no bound", and nothing for a figure that is not in doubt. */
  public static String boundText(Assessment site, Figure figure) {
    Double mayBe = Verdicts.mayBe(site, figure);
    if (mayBe == null) {
      return "";
    }
    return mayBe.isInfinite()
        ? "no bound"
        : Numbers.value(mayBe) + " (" + Numbers.shareOfLimit(mayBe, figure.getLimit()) + ")";
  }

  /** None under model version 2. */
  public static Stream<Doubt> all(Assessment site) {
    return Stream.ofNullable(site.getDoubts()).flatMap(List::stream);
  }

  /** Tells apart the doubts of one window that differ only in their words. */
  private static long rank(Assessment site, Doubt doubt) {
    return all(site)
        .takeWhile(other -> !other.equals(doubt))
        .filter(
            other ->
                other.getWindow().equals(doubt.getWindow())
                    && other.getKind().equals(doubt.getKind())
                    && other.getTo().equals(doubt.getTo())
                    && Objects.equals(other.getKey(), doubt.getKey())
                    && Objects.equals(other.getSubject(), doubt.getSubject()))
        .count();
  }
}
