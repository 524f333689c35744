package dev.skymargin.engine.advice;

import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One part of a remedy, or of a what-if. */
public sealed interface Change {
  /** More or fewer movements a year on a flow. */
  record OfFlow(String flow, long perYear) implements Change {}

  /** The same for one class on a flow. */
  record OfFleet(String flow, String aircraft, long perYear) implements Change {}

  /** No traffic on a runway, which is named by either end. */
  record OfClosure(String runway) implements Change {}

  /** Fewer errors at a hot spot. {@code percent} runs from −100 to 0. */
  record OfHotSpot(String hotSpot, double percent) implements Change {}

  /** Another number in the site file. */
  record OfSetting(String setting, double from, double to) implements Change {
    /** As {@link SiteEdits} takes it. */
    public String edit() {
      return setting + "=" + BigDecimal.valueOf(to).stripTrailingZeros().toPlainString();
    }
  }

  /** Those that are written as for {@link #parse}, and the closing of some runways. */
  static List<Change> all(List<String> texts, List<String> closedRunways) {
    return Stream.<Change>concat(
            texts.stream().map(Change::parse), closedRunways.stream().map(OfClosure::new))
        .toList();
  }

  /**
   * Reads FLOW:N, FLOW:CLASS:N or HOTSPOT:-N%.
   *
   * @throws IllegalArgumentException if it is none of these
   */
  static Change parse(String text) {
    Matcher fewer =
        Pattern.compile("(.+): ?(-(?:100|\\d{1,2}(?:\\.\\d{1,9})?)) ?%").matcher(text.strip());
    if (fewer.matches()) {
      return new OfHotSpot(fewer.group(1), Double.parseDouble(fewer.group(2)));
    }
    Matcher parts = Pattern.compile("([^:]+)(?::([^:]+))?: ?([-+]?\\d{1,9})").matcher(text.strip());
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "a change is FLOW:N or FLOW:CLASS:N, with N a whole number a year, like"
              + " 27/landing:-5200, or else HOTSPOT:-N%, like SORTA:-60%");
    }
    long perYear = Long.parseLong(parts.group(3));
    return parts.group(2) == null
        ? new OfFlow(parts.group(1), perYear)
        : new OfFleet(parts.group(1), parts.group(2), perYear);
  }
}
