package dev.skymargin.engine;

import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skymargin.engine.advice.Certainty;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.schemas.Assessment;
import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.assertj.core.api.SoftAssertions;
import org.assertj.core.data.Offset;

/** A plain, seeded Monte Carlo, against which an interval is held. */
public final class MonteCarlo {
  public static final double Z95 = 1.6448536;
  private static final int DRAWS = 100_000;

  private MonteCarlo() {}

  public static Certainty find(Site site, Assessment present, String figure) {
    return Certainty.of(site, present).stream()
        .filter(each -> each.figure().equals(figure))
        .findFirst()
        .orElseThrow();
  }

  public static Certainty.Effect term(Certainty figure, String name) {
    return figure.terms().stream()
        .filter(each -> each.term().equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** To 2% for the interval and 0.01 for the chance, which must be one that could be missed. */
  public static void assertAgrees(Certainty figure, ToDoubleFunction<Random> draw) {
    Random random = new Random(1);
    double[] values =
        DoubleStream.generate(() -> draw.applyAsDouble(random)).limit(DRAWS).sorted().toArray();
    double over = Arrays.stream(values).filter(value -> value > figure.limit()).count();
    SoftAssertions.assertSoftly(
        soft -> {
          soft.assertThat(figure.low())
              .as(figure.figure())
              .isCloseTo(values[DRAWS / 20], withinPercentage(2));
          soft.assertThat(figure.high())
              .as(figure.figure())
              .isCloseTo(values[DRAWS - DRAWS / 20], withinPercentage(2));
          soft.assertThat(figure.chanceOver())
              .as(figure.figure())
              .isBetween(0.05, 0.95)
              .isCloseTo(over / DRAWS, Offset.offset(0.01));
        });
  }

  public static double multiple(Random random, double factor) {
    return Math.pow(factor, random.nextGaussian() / Z95);
  }

  /** Of a whole shape. */
  public static double gamma(Random random, double shape) {
    double product = 1;
    for (int i = 0; i < shape; i++) {
      product *= random.nextDouble();
    }
    return -Math.log(product);
  }
}
