package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import dev.skymargin.schemas.Oddity;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The notes and doubts about one file. Their sentences and keys are in findings.tsv. */
public final class Findings {
  private static final Map<String, List<String>> TABLE =
      DataFile.table("findings.tsv", "\t").stream()
          .collect(toMap(line -> line.get(0), line -> line));

  private final String file;
  private final Set<Oddity> found = new LinkedHashSet<>();

  /** For each finding about rows, how many it has and the line of the first. */
  private final Map<String, long[]> rows = new LinkedHashMap<>();

  public Findings(String file) {
    this.file = file;
  }

  public static String counted(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  static boolean isRefusal(String name) {
    return requireNonNull(TABLE.get(name), name).get(1).equals("refusal");
  }

  public void add(String name, Object... details) {
    found.add(oddity(name, details));
  }

  void addAll(Findings others) {
    found.addAll(others.all());
  }

  /** Counts one more row for a finding. */
  public void tally(String name, Row row) {
    rows.computeIfAbsent(name, first -> new long[] {0, row.line()})[0]++;
  }

  public List<Oddity> all() {
    List<Oddity> all = new ArrayList<>(found);
    rows.forEach((name, its) -> all.add(oddity(name, counted(its[0], "row"), its[1])));
    return all;
  }

  public Oddity oddity(String name, Object... details) {
    String sort = fill(name, 1, details);
    return Character.isUpperCase(sort.charAt(0))
        ? new Oddity.Note(Oddity.Harmless.valueOf(sort), text(name, details))
        : new Oddity.Suspicion(sort, text(name, details));
  }

  String text(String name, Object... details) {
    return fill(name, 2, details);
  }

  private String fill(String name, int cell, Object... details) {
    Object[] all = Stream.concat(Stream.of(file), Stream.of(details)).toArray();
    return String.format(Locale.ROOT, requireNonNull(TABLE.get(name), name).get(cell), all);
  }
}
