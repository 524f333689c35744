package dev.skymargin.engine.doubt;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.site.Oddities;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Oddity;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The evidence that a doubt rests on. */
public enum DoubtKind {
  FALL,
  OUTAGE,
  SECOND_SOURCE,
  REJECTS,
  BALANCE,
  CORRECTION,
  MISSED_GATE,
  NO_RUNWAY,
  NO_TYPE,
  STRANDED,
  AGAINST_TYPE,
  SILENT_RUNWAY,
  MIX_FALL,
  OVERLAP,
  SILENT_ROUTE,
  LOST_DEVIATIONS,
  NO_RETURNS,
  NO_TIME,
  OFF_LEVEL,
  OFFSETS,
  SPACING,
  PROXIMITY,
  SAME_ROUTE_OVERLAP,
  OLD_COUNT,
  REGISTER_FALL,
  SPARSE_REGISTER,
  NO_SURVEILLANCE,
  UNKNOWN_PRESSURE,
  OBSERVED_TRAFFIC,
  FORMULATION,
  CEILING,
  LOW_HOURS;

  private final String label = name().toLowerCase(Locale.ROOT).replace('_', '-');

  public String label() {
    return label;
  }

  public boolean isOf(Doubt doubt) {
    return label.equals(doubt.getKind());
  }

  /** A null amount has no size. */
  public Doubt doubt(
      String window,
      @Nullable String subject,
      long fromMs,
      long toMs,
      @Nullable Double amount,
      String reason) {
    Doubt doubt = new Doubt();
    doubt.setKind(label);
    doubt.setWindow(window);
    doubt.setSubject(subject);
    doubt.setFrom(Instant.ofEpochMilli(fromMs));
    doubt.setTo(Instant.ofEpochMilli(toMs));
    doubt.setAmount(amount);
    doubt.setReason(reason);
    return doubt;
  }

  /** One that a confirmation of its suspicion's key settles. */
  public Doubt doubt(
      String window,
      @Nullable String subject,
      long fromMs,
      long toMs,
      @Nullable Double amount,
      Oddity.Suspicion suspicion) {
    Doubt doubt =
        doubt(
            window,
            subject,
            fromMs,
            toMs,
            amount,
            Oddities.orConfirm(suspicion.text(), suspicion.key()));
    doubt.setKey(suspicion.key());
    return doubt;
  }

  /** The sum of those that have a size. */
  public static double amountOf(List<Doubt> doubts, Predicate<Doubt> test) {
    double amount = 0;
    for (Doubt doubt : doubts) {
      amount += test.test(doubt) ? requireNonNullElse(doubt.getAmount(), 0.0) : 0;
    }
    return amount;
  }
}
