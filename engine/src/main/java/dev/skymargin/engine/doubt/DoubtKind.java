package dev.skymargin.engine.doubt;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.site.Oddities;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Oddity;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The evidence that a doubt rests on. Those that only one kind of site has are in its package. */
public final class DoubtKind {
  public static final DoubtKind FALL = new DoubtKind("fall");
  public static final DoubtKind OUTAGE = new DoubtKind("outage");
  public static final DoubtKind SECOND_SOURCE = new DoubtKind("second-source");
  public static final DoubtKind REJECTS = new DoubtKind("rejects");
  public static final DoubtKind BALANCE = new DoubtKind("balance");
  public static final DoubtKind CORRECTION = new DoubtKind("correction");
  public static final DoubtKind MISSED_GATE = new DoubtKind("missed-gate");
  public static final DoubtKind NO_TYPE = new DoubtKind("no-type");
  public static final DoubtKind AGAINST_TYPE = new DoubtKind("against-type");
  public static final DoubtKind MIX_FALL = new DoubtKind("mix-fall");
  public static final DoubtKind FORMULATION = new DoubtKind("formulation");

  /** Those with no size come last. */
  public static final Comparator<Doubt> LARGEST_FIRST =
      Comparator.comparingDouble((Doubt doubt) -> requireNonNullElse(doubt.getAmount(), 0.0))
          .reversed();

  private final String label;

  /** Each label has one constant, so they compare by identity. */
  public DoubtKind(String label) {
    this.label = label;
  }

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
