package dev.skymargin.engine.kind;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.site.Setting;
import dev.skymargin.models.uncertainty.Law;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Collects the uncertain terms of one window. Adding one gives the function that reads it from a
 * draw of them all. A pinned term is certain, and is not collected.
 */
public final class UncertainTerms {
  public static final String KEY = "uncertainty";
  private static final double GREATEST_FACTOR = 1000;

  /**
   * One term.
   *
   * @param value what the published figures use. It is 1 for a multiple
   * @param factor null for a count or a share, which has its own law
   */
  public record Term(
      String name, double value, Law law, @Nullable Double factor, boolean siteGaveFactor) {}

  private final Map<String, Double> ours;
  private final Map<String, Double> given;
  private final List<Term> all = new ArrayList<>();

  public UncertainTerms(Setting site, Scope scope) {
    ours = scope.uncertainty();
    given = check(site, scope);
  }

  /** The site's own factors, as it names them. A bare name stands for all of its kind. */
  public static Map<String, Double> check(Setting site, Scope scope) {
    Map<String, Double> factors = new HashMap<>();
    site.get(KEY)
        .only(
            scope.uncertainty().keySet().stream()
                .flatMap(name -> Stream.of(kindOf(name), name))
                .distinct()
                .toList())
        .entries()
        .forEach((name, factor) -> factors.put(name, factor.number(1, GREATEST_FACTOR)));
    return factors;
  }

  public List<Term> all() {
    return Collections.unmodifiableList(all);
  }

  /** The multiple of a number that has a factor in {@link Scope#uncertainty}. */
  public ToDoubleFunction<double[]> multiple(String name, boolean pinned) {
    Double own = given.getOrDefault(name, given.get(kindOf(name)));
    double factor = own != null ? own : requireNonNull(ours.get(name));
    return pinned ? draw -> 1 : add(new Term(name, 1, Law.ofFactor(factor), factor, own != null));
  }

  /** The mean behind a count. */
  public ToDoubleFunction<double[]> count(String name, double count, boolean pinned) {
    return pinned ? draw -> count : add(new Term(name, count, Law.ofCount(count), null, false));
  }

  /** The share behind k of n trials, for which the figures use {@code value}. */
  public ToDoubleFunction<double[]> share(
      String name, double value, double k, double n, boolean pinned) {
    return pinned || k >= n
        ? draw -> value
        : add(new Term(name, value, Law.ofShare(k, n), null, false));
  }

  private ToDoubleFunction<double[]> add(Term term) {
    int place = all.size();
    all.add(term);
    return draw -> draw[place];
  }

  private static String kindOf(String name) {
    return name.split("\\.", 2)[0];
  }
}
