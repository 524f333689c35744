package dev.skymargin.app.load;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.connectors.files.LeftAside;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.Receipt;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What became of a load's rows. */
public final class LoadReport {

  static final String LATER = "after the time that was asked for";

  private static final int MOST_REASONS = 5;
  private static final double LARGE_SHARE = 0.1;

  /** These were asked for, are no traffic, or have a word of their own. */
  private static final List<String> HARMLESS =
      List.of(
          LATER,
          LeftAside.NO_POSITION.words(),
          LeftAside.CODE_SHARE.words(),
          LeftAside.VEHICLE.words(),
          LeftAside.REPEATED.words(),
          LeftAside.CONTRADICTED.words(),
          LeftAside.TOTAL.words(),
          LeftAside.NOTE.words());

  private final List<FileAccount> accounts = new ArrayList<>();
  private final List<String> reasons = new ArrayList<>();
  private final SortedSet<String> otherClaims = new TreeSet<>();

  /** Each with the files that it is about. */
  private final Map<Oddity, List<String>> warnings = new LinkedHashMap<>();

  private final Set<String> entries = new LinkedHashSet<>();
  private final Map<String, Long> passedOver = new LinkedHashMap<>();

  private String ifNoRecord = "";
  private long rows;
  private long rejected;

  private long tracked;
  private boolean oneToOne = true;

  long rows() {
    return rows;
  }

  void row() {
    rows++;
  }

  void add(FileAccount account) {
    if (accounts.stream().noneMatch(earlier -> earlier.absorb(account))) {
      accounts.add(account);
    }
  }

  void notOneToOne() {
    oneToOne = false;
  }

  void tracked() {
    tracked++;
    oneToOne = false;
  }

  void reject(String where, String reason) {
    if (rejected++ < MOST_REASONS) {
      reasons.add(where + ": " + reason);
    }
  }

  void notOurs(String claim) {

    if (otherClaims.size() < MOST_REASONS) {
      otherClaims.add(claim.replaceFirst(":", " "));
    }
  }

  /** {@code why} follows "12 rows". */
  void passOver(String why) {
    passedOver.merge(why, 1L, Long::sum);
  }

  void warn(Oddity oddity) {
    warnings.putIfAbsent(oddity, new ArrayList<>());
  }

  void warn(String file, Oddity oddity) {
    warnings.computeIfAbsent(oddity, first -> new ArrayList<>()).add(file);
  }

  /** What may be the cause, should the positions give no record. */
  void ifNoRecord(String cause) {
    ifNoRecord = "; " + cause;
  }

  void propose(@Nullable String entry) {
    Optional.ofNullable(entry).ifPresent(entries::add);
  }

  /** How each file was understood. */
  public List<String> account() {
    return accounts.stream().flatMap(account -> account.lines().stream()).toList();
  }

  List<Trial.Count> counts() {
    return accounts.stream().map(FileAccount::count).toList();
  }

  /** Entries for the site's {@code files:} that may read them better. */
  List<String> entries() {
    return List.copyOf(entries);
  }

  /** What a reader of the figures must know of the files, less the suspicions with these keys. */
  List<String> warnings(Receipt receipt, Set<String> confirmed) {
    Map<Oddity, List<String>> all = oddities(receipt.getTooOld());
    all.keySet()
        .removeIf(
            oddity -> oddity instanceof Oddity.Suspicion each && confirmed.contains(each.key()));
    if (tracked > 0 && records(receipt) == 0) {
      all.put(
          new Oddity.Note(
              Oddity.Harmless.IN_THE_BOUND,
              "the positions gave no record, so their time is not covered by them" + ifNoRecord),
          List.of());
    }
    return sentences(all);
  }

  /** The same, as far as the files alone show it. */
  List<String> warnings(long tooOld) {
    return sentences(oddities(tooOld));
  }

  Map<Oddity, List<String>> oddities(long tooOld) {
    Map<Oddity, List<String>> all = new LinkedHashMap<>(warnings);
    if (100 * rejected > rows) {
      all.put(
          new Oddity.Note(
              Oddity.Harmless.IN_THE_BOUND,
              share(rejected) + " could not be used, and went into the bounds"),
          List.of());
    }
    Map<String, Long> causes = notSent();
    causes.keySet().removeAll(HARMLESS);
    causes.put(
        "too old for every window",
        tracked > 0 ? 0 : Math.min(tooOld, rows - sum(notSent()) - rejected));
    // Those that may be the site's traffic all the same are in the bounds, or suspected.
    if (sum(causes) > LARGE_SHARE * rows) {
      all.put(
          new Oddity.Note(
              Oddity.Harmless.NOT_JUDGED,
              share(sum(causes)) + " were passed over, most of them " + commonest(causes)),
          List.of());
    }
    return all;
  }

  private static List<String> sentences(Map<Oddity, List<String>> byFiles) {
    List<String> all = new ArrayList<>();
    byFiles.forEach(
        (oddity, files) ->
            all.add(
                files.isEmpty()
                    ? oddity.text()
                    : files.get(0)
                        + (files.size() > 1 ? " and " + (files.size() - 1) + " more" : "")
                        + ": "
                        + oddity.text()));
    return all;
  }

  /** The lines that end a load. {@code live} says whether the figures follow the wall clock. */
  public List<String> lines(Receipt receipt, boolean live) {
    long unused = receipt.getTooOld() + receipt.getIgnored();
    Map<String, Long> causes = notSent();
    long notSent = sum(causes);
    String outcomes =
        Numbers.whole(receipt.getAdded())
            + " used, "
            + Numbers.whole(receipt.getReplaced())
            + " replaced an earlier one, ";
    String lost = " passed over, " + Numbers.whole(receipt.getRejected()) + " rejected";
    List<String> lines = new ArrayList<>();
    if (oneToOne) {
      lines.add(
          Numbers.counted(rows, "row") + ": " + outcomes + Numbers.whole(notSent + unused) + lost);
    } else {
      lines.add(
          Numbers.counted(rows, "row")
              + ": "
              + Numbers.whole(rows - notSent - rejected)
              + " used, "
              + Numbers.whole(notSent)
              + lost);
      lines.add(
          "They gave "
              + Numbers.counted(records(receipt), "record")
              + ": "
              + outcomes
              + Numbers.whole(unused)
              + " passed over");
    }
    causes.put("too old for every window", receipt.getTooOld());
    causes.put("changed nothing", receipt.getIgnored());
    causes.forEach(
        (why, count) -> {
          if (count > 0) {
            lines.add("  passed over: " + Numbers.whole(count) + " " + why);
          }
        });
    reasons.forEach(reason -> lines.add("  rejected " + reason));
    if (rejected > MOST_REASONS) {
      lines.add("  and " + Numbers.whole(rejected - MOST_REASONS) + " more rejected");
    }
    if (live && 2 * receipt.getTooOld() > (oneToOne ? rows : records(receipt))) {
      lines.add(
          "Most rows are too old for a live site. For recorded traffic, set clock: events in the"
              + " site and load it again.");
    }
    return lines;
  }

  List<String> reasons() {
    return reasons;
  }

  private Map<String, Long> notSent() {
    Map<String, Long> causes = new LinkedHashMap<>(passedOver);
    String notOurs = LeftAside.OTHER_AIRPORT.words();
    if (!otherClaims.isEmpty()) {
      causes.put(
          notOurs + " (" + String.join(", ", otherClaims) + ")",
          Objects.requireNonNull(causes.remove(notOurs)));
    }
    return causes;
  }

  private String share(long count) {
    return Numbers.whole(count) + " of " + Numbers.counted(rows, "row");
  }

  private static long records(Receipt receipt) {
    return receipt.getAdded() + receipt.getReplaced() + receipt.getTooOld() + receipt.getIgnored();
  }

  private static long sum(Map<String, Long> counts) {
    return counts.values().stream().mapToLong(Long::longValue).sum();
  }

  private static String commonest(Map<String, Long> counts) {
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }
}
