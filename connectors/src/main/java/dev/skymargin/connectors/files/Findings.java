package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;

import dev.skymargin.schemas.Oddity;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/** The notes and doubts about one file. Their sentences and keys are in findings.tsv. */
public final class Findings {
  private static final Map<String, List<String>> TABLE = DataFile.byName("findings.tsv");

  /** How many rows a finding has, with the line of the first and what else is said of that. */
  private record Tally(long rows, long line, String detail) {}

  private final String file;
  private final Set<Oddity> found = new LinkedHashSet<>();

  private final Map<String, Tally> tallies = new LinkedHashMap<>();

  public Findings(String file) {
    this.file = file;
  }

  public static String counted(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  static boolean isRefusal(String name) {
    return requireNonNull(TABLE.get(name), name).get(1).equals("refusal");
  }

  public void add(String name, @Nullable Object... details) {
    found.add(oddity(name, details));
  }

  void addAll(Findings others) {
    found.addAll(others.all());
  }

  /** Counts one more row for a finding. */
  public void tally(String name, Row row, String... detail) {
    Tally first = tallies.getOrDefault(name, new Tally(0, row.line(), String.join("", detail)));
    tallies.put(name, new Tally(first.rows + 1, first.line, first.detail));
  }

  public List<Oddity> all() {
    List<Oddity> all = new ArrayList<>(found);
    tallies.forEach(
        (name, its) -> all.add(oddity(name, counted(its.rows, "row"), its.line, its.detail)));
    return all;
  }

  public Oddity oddity(String name, @Nullable Object... details) {
    String sort = fill(name, 1, details);
    return Character.isUpperCase(sort.charAt(0))
        ? new Oddity.Note(Oddity.Harmless.valueOf(sort), text(name, details))
        : new Oddity.Suspicion(sort, text(name, details));
  }

  public String text(String name, @Nullable Object... details) {
    return fill(name, 2, details);
  }

  private String fill(String name, int cell, @Nullable Object... details) {
    String form = requireNonNull(TABLE.get(name), name).get(cell);
    return String.format(Locale.ROOT, form, ArrayUtils.insert(0, details, file));
  }
}
