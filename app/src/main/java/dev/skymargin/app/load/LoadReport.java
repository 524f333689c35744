package dev.skymargin.app.load;

import dev.skymargin.app.output.Numbers;
import dev.skymargin.schemas.Receipt;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;

/** What became of a load's rows. */
public final class LoadReport {
  private static final int MOST_REASONS = 5;

  private final List<String> reasons = new ArrayList<>();
  private final SortedSet<String> otherClaims = new TreeSet<>();
  private long rows;
  private long rejected;
  private long notOurs;
  private long later;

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

  /** The lines that end a load. {@code live} says whether the figures follow the wall clock. */
  public List<String> lines(Receipt receipt, boolean live) {
    long passedOver = notOurs + later + receipt.getTooOld() + receipt.getIgnored();
    List<String> lines = new ArrayList<>();
    lines.add(
        Numbers.counted(rows, "row")
            + ": "
            + Numbers.whole(receipt.getAdded())
            + " used, "
            + Numbers.whole(receipt.getReplaced())
            + " replaced an earlier one, "
            + Numbers.whole(passedOver)
            + " passed over, "
            + Numbers.whole(receipt.getRejected())
            + " rejected");
    explain(lines, notOurs, "not of this site (" + String.join(", ", otherClaims) + ")");
    explain(lines, later, "after --as-of");
    explain(lines, receipt.getTooOld(), "too old for every window");
    explain(lines, receipt.getIgnored(), "changed nothing");
    reasons.forEach(reason -> lines.add("  rejected " + reason));
    if (rejected > MOST_REASONS) {
      lines.add("  and " + Numbers.whole(rejected - MOST_REASONS) + " more rejected");
    }
    if (live && 2 * receipt.getTooOld() > rows) {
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
