package dev.skymargin.engine.site;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.rules.Rules;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The figures that one site has, against which its {@code limits} and {@code fixed} are checked.
 */
public final class FigureCatalog {
  /** The values that a term can be pinned to. */
  public enum Pin {
    NEVER(0, 0),
    SHARE(0, 1),
    AMOUNT(0, 1e12),
    /** A term that another is divided by. */
    POSITIVE(1e-30, 1e12),
    CHANCE(1e-30, 1);

    private final double least;
    private final double most;

    Pin(double least, double most) {
      this.least = least;
      this.most = most;
    }
  }

  private record Entry(
      @Nullable String unit, Pin pin, List<String> subjects, Rules.@Nullable Change since) {}

  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final SortedMap<String, Double> defaultLimits = new TreeMap<>();
  private final Map<String, Double> ceilings = new TreeMap<>();
  private final Set<String> yielding = new TreeSet<>();
  private final Set<String> totals = new TreeSet<>();
  private final Set<String> varied = new TreeSet<>();

  private final Rules.@Nullable Change since;

  /** For figures that every version of the rules has. */
  public FigureCatalog() {
    since = null;
  }

  /**
   * For the figures that a change brought. Older rules have neither them nor their default limits.
   */
  public FigureCatalog(Rules.Change since) {
    this.since = since;
  }

  /** Adds a figure of the whole site. */
  public FigureCatalog add(String name, @Nullable String unit, Pin pin) {
    return add(name, unit, pin, List.of());
  }

  public FigureCatalog add(String name, @Nullable String unit, Pin pin, List<String> subjects) {
    entries.put(name, new Entry(unit, pin, List.copyOf(subjects), since));
    return this;
  }

  /** Adds a figure that has a total and its parts. Only the total can be pinned. */
  public FigureCatalog addWithTotal(
      String name, @Nullable String unit, Pin pin, List<String> parts) {
    totals.add(name);
    return add(name, unit, pin, parts);
  }

  /** Adds a figure of the whole site, and others of its name under subjects. Each can be pinned. */
  public FigureCatalog addWithVariants(
      String name, @Nullable String unit, Pin pin, List<String> variants) {
    varied.add(name);
    return addWithTotal(name, unit, pin, variants);
  }

  /** {@code name} may be {@code name/subject}. */
  public FigureCatalog limitByDefault(String name, double limit) {
    defaultLimits.put(name, limit);
    return this;
  }

  /** The same for one subject, unless the site limits the figure by its bare name. */
  public FigureCatalog limitUnlessNamed(String key, double limit) {
    yielding.add(key);
    return limitByDefault(key, limit);
  }

  /** Says that some figures can never be higher, so that a limit above that would watch nothing. */
  public FigureCatalog atMost(double most, String... names) {
    Stream.of(names).forEach(name -> ceilings.put(name, most));
    return this;
  }

  /** Each keeps the change that brought it. */
  public FigureCatalog addAll(FigureCatalog other) {
    entries.putAll(other.entries);
    defaultLimits.putAll(other.defaultLimits);
    totals.addAll(other.totals);
    yielding.addAll(other.yielding);
    ceilings.putAll(other.ceilings);
    varied.addAll(other.varied);
    return this;
  }

  /** Whether one of these figures exists under some rules. */
  public boolean isUnder(Rules rules, String name) {
    Rules.Change change = requireNonNull(entries.get(name), name).since;
    return change == null || rules.has(change);
  }

  /** Without the figures that later rules brought. */
  public FigureCatalog under(Rules rules) {
    FigureCatalog then = new FigureCatalog().addAll(this);
    then.entries.keySet().removeIf(name -> !isUnder(rules, name));
    then.defaultLimits.keySet().removeIf(key -> !isUnder(rules, nameIn(key)));
    return then;
  }

  /** All that the site can have. One assessment may leave out the costly ones. */
  public Set<String> names() {
    return Collections.unmodifiableSet(entries.keySet());
  }

  public @Nullable String unitOf(String name) {
    return requireNonNull(entries.get(name), name).unit;
  }

  /** The site's limits, over the default ones. */
  public FigureValues limits(Setting limits, Oddities oddities) {
    SortedMap<String, Double> values = new TreeMap<>(defaultLimits);
    values.keySet().removeIf(key -> yielding.contains(key) && limits.get(nameIn(key)).isPresent());
    limits
        .entries()
        .forEach(
            (key, value) -> {
              String resolved = resolve(key, value);
              double limit = value.number(0, 1e12);
              String name = nameIn(key);
              double most =
                  ceilings.getOrDefault(
                      name, requireNonNull(entries.get(name)).pin.most == 1 ? 1 : limit);
              if (limit > most) {
                oddities.refuse(
                    value,
                    name
                        + " cannot be over "
                        + Decimals.shortest(most)
                        + ", so a limit of "
                        + value.text()
                        + " would watch nothing; has its exponent lost a minus, or is it in another"
                        + " unit?");
              }
              values.put(resolved, limit);
            });
    return new FigureValues(values, totals);
  }

  public FigureValues pins(Setting fixed) {
    SortedMap<String, Double> values = new TreeMap<>();
    fixed
        .entries()
        .forEach(
            (key, value) -> {
              String resolved = resolve(key, value);
              Pin pin = requireNonNull(entries.get(nameIn(key))).pin;
              if (pin == Pin.NEVER) {
                List<String> terms =
                    entries.entrySet().stream()
                        .filter(entry -> entry.getValue().pin != Pin.NEVER)
                        .map(Map.Entry::getKey)
                        .toList();
                throw value.error(
                    "this figure cannot be pinned; these can: " + Spelling.list(terms));
              }
              if (totals.contains(nameIn(key))
                  && !varied.contains(nameIn(key))
                  && key.contains("/")) {
                throw value.error("only the total can be pinned, as " + nameIn(key));
              }
              values.put(resolved, value.number(pin.least, pin.most));
            });
    return new FigureValues(values, totals);
  }

  /** The key as figures spell it. A limit that matched nothing would silently watch nothing. */
  private String resolve(String key, Setting where) {
    String name = nameIn(key);
    Entry entry = entries.get(name);
    if (entry == null) {
      throw where.error("this site has no such figure; " + Spelling.hint(name, entries.keySet()));
    }
    if (name.equals(key)) {
      return name;
    }
    String given = key.substring(name.length() + 1);
    String subject = entry.subjects.contains(given) ? given : withPlainLevel(given);
    if (entry.subjects.contains(subject)) {
      return name + "/" + subject;
    }
    throw where.error(
        name
            + " has no subject '"
            + subject
            + "' at this site"
            + (entry.subjects.isEmpty() ? "" : "; " + Spelling.hint(subject, entry.subjects)));
  }

  private static String nameIn(String key) {
    return key.split("/", 2)[0];
  }

  /** 32L@0.00001 is 32L@1e-5. */
  private static String withPlainLevel(String subject) {
    Matcher parts = Pattern.compile("(.*@|)(\\d*\\.?\\d+([eE]-\\d{1,2})?)").matcher(subject);
    return parts.matches()
        ? parts.group(1) + Decimals.scientific(Double.parseDouble(parts.group(2)))
        : subject;
  }
}
