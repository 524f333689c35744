package dev.skymargin.app.server.report;

import com.samskivert.mustache.Mustache;
import java.util.regex.Pattern;
import org.apache.commons.text.StringEscapeUtils;

/** Keeps a right-to-left name from reordering the words and numbers beside it. */
final class Isolation {
  /** For an attribute or a title, which can hold no element. */
  static final Mustache.Lambda PLAIN =
      (text, out) -> out.write(text.execute().replaceAll("</?bdi>", ""));

  /** Embeddings, overrides and isolates, by which a text could turn all that follows it. */
  private static final Pattern STEERING = Pattern.compile("[\\u202a-\\u202e\\u2066-\\u2069]");

  private Isolation() {}

  /**
   * HTML in which each right-to-left stretch is isolated. A stretch ends before the next letter
   * that runs left to right, so a text with no such letter is one stretch, with its numbers and
   * stops.
   */
  static String escape(String given) {
    String text = STEERING.matcher(given).replaceAll("\ufffd");
    if (text.codePoints().noneMatch(Isolation::runsLeft)) {
      return StringEscapeUtils.escapeXml10(text);
    }
    if (text.codePoints().noneMatch(Isolation::runsRight)) {
      return isolated(text);
    }
    StringBuilder html = new StringBuilder();
    int written = 0;
    int start = -1;
    int end = -1;
    for (int at = 0; at < text.length(); at = text.offsetByCodePoints(at, 1)) {
      int each = text.codePointAt(at);
      if (runsLeft(each) || (at == end && Character.getType(each) == Character.NON_SPACING_MARK)) {
        start = start < 0 ? at : start;
        end = at + Character.charCount(each);
      }
      boolean last = at + Character.charCount(each) == text.length();
      if (start >= 0 && (runsRight(each) || last)) {
        html.append(StringEscapeUtils.escapeXml10(text.substring(written, start)))
            .append(isolated(text.substring(start, end)));
        written = end;
        start = -1;
      }
    }
    return html + StringEscapeUtils.escapeXml10(text.substring(written));
  }

  private static String isolated(String text) {
    return "<bdi>" + StringEscapeUtils.escapeXml10(text) + "</bdi>";
  }

  private static boolean runsLeft(int codePoint) {
    byte way = Character.getDirectionality(codePoint);
    return way == Character.DIRECTIONALITY_RIGHT_TO_LEFT
        || way == Character.DIRECTIONALITY_RIGHT_TO_LEFT_ARABIC;
  }

  private static boolean runsRight(int codePoint) {
    return Character.getDirectionality(codePoint) == Character.DIRECTIONALITY_LEFT_TO_RIGHT;
  }
}
