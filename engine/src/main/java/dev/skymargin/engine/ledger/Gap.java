package dev.skymargin.engine.ledger;

import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.schemas.Operation;
import java.util.function.LongToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Traffic that one test misses in a day or less.
 *
 * @param operation null for half of each
 * @param fillsTime whether it stands for all that its time lacks, so that this time counts as
 *     covered
 * @param amountFrom how much of it is at or after a time inside it
 * @param standInWeekMs for an outage, the start of the week whose mix it has
 */
record Gap(
    DoubtKind kind,
    @Nullable Operation operation,
    long fromMs,
    long toMs,
    double amount,
    boolean fillsTime,
    LongToDoubleFunction amountFrom,
    long standInWeekMs) {

  Gap from(long edgeMs) {
    return edgeMs <= fromMs
        ? this
        : new Gap(
            kind,
            operation,
            edgeMs,
            toMs,
            Math.max(0, Math.min(amount, amountFrom.applyAsDouble(edgeMs))),
            fillsTime,
            amountFrom,
            standInWeekMs);
  }

  Gap less(double explained) {
    return new Gap(
        kind,
        operation,
        fromMs,
        toMs,
        Math.max(0, amount - explained),
        fillsTime,
        amountFrom,
        standInWeekMs);
  }
}
