package dev.skymargin.app.load;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.schemas.Receipt;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** What became of a load's rows. */
public final class LoadReport {
  private static final int MOST_REASONS = 5;

  private final List<String> reasons = new ArrayList<>();
  private final SortedSet<String> otherClaims = new TreeSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private long rows;
  private long rejected;
  private long notOurs;
  private long later;
  private long tracked;
  private long far;
  private long noPosition;

  long rows() {
    return rows;
  }

  long rejected() {
    return rejected;
  }

  void row() {
    rows++;
  }

  void reject(String where, String reason) {
    if (rejected++ < MOST_REASONS) {
      reasons.add(where + ": " + reason);
    }
  }

  void notOurs(String claim) {
    notOurs++;
    if (otherClaims.size() < MOST_REASONS) {
      otherClaims.add(claim.replaceFirst(":", " "));
    }
  }

  void later() {
    later++;
  }

  void position(boolean near) {
    tracked += near ? 1 : 0;
    far += near ? 0 : 1;
  }

  void noPosition() {
    noPosition++;
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  /** What a reader of the figures must know of the files. */
  List<String> warnings(Receipt receipt) {
    List<String> all = new ArrayList<>(warnings);
    if (100 * receipt.getRejected() > rows) {
      all.add(
          Numbers.whole(receipt.getRejected())
              + " of "
              + Numbers.counted(rows, "row")
              + " could not be used, so the figures may be too low");
    }
    return all;
  }

  /** The lines that end a load. {@code live} says whether the figures follow the wall clock. */
  public List<String> lines(Receipt receipt, boolean live) {
    long unused = receipt.getTooOld() + receipt.getIgnored();
    long notSent = notOurs + later + far + noPosition;
    String outcomes =
        Numbers.whole(receipt.getAdded())
            + " used, "
            + Numbers.whole(receipt.getReplaced())
            + " replaced an earlier one, ";
    String lost = " passed over, " + Numbers.whole(receipt.getRejected()) + " rejected";
    long records = receipt.getAdded() + receipt.getReplaced() + unused;
    List<String> lines = new ArrayList<>();
    if (tracked == 0) {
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
              + Numbers.counted(records, "record")
              + ": "
              + outcomes
              + Numbers.whole(unused)
              + " passed over");
    }
    explain(lines, far, "far from the site");
    explain(lines, noPosition, "with no new position of an aircraft");
    explain(lines, notOurs, "not of this site (" + String.join(", ", otherClaims) + ")");
    explain(lines, later, "after --as-of");
    explain(lines, receipt.getTooOld(), "too old for every window");
    explain(lines, receipt.getIgnored(), "changed nothing");
    reasons.forEach(reason -> lines.add("  rejected " + reason));
    if (rejected > MOST_REASONS) {
      lines.add("  and " + Numbers.whole(rejected - MOST_REASONS) + " more rejected");
    }
    if (live && 2 * receipt.getTooOld() > (tracked == 0 ? rows : records)) {
      lines.add(
          "Most rows are too old for a live site. For recorded traffic, set clock: events in the"
              + " site and load it again.");
    }
    return lines;
  }

  private static void explain(List<String> lines, long count, String why) {
    if (count > 0) {
      lines.add("  passed over: " + Numbers.whole(count) + " " + why);
    }
  }
}
