package dev.skymargin.engine.rules;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.rules.Rules.Change;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.List;

/**
 * All that older rules do otherwise, whatever the kind of site. Each kind has such a class for its
 * own part. Under the newest rules every answer is false, so to read today's rules, skip whatever
 * one of these questions guards.
 */
public record OldRules(Rules rules) {
  /** They try each in turn on a site's table, and detect nothing. */
  public static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');

  /** Those of an assessment. A later release's version is taken for the newest. */
  public static OldRules of(int modelVersion) {
    return new OldRules(requireNonNullElse(Rules.numbered(modelVersion), Rules.NEWEST));
  }

  /** No figure has a bound, lost records are only counted, and any record moves an events clock. */
  public boolean knowNoDoubt() {
    return !rules.has(Change.DOUBT);
  }

  public boolean blameTrafficForEdits() {
    return !rules.has(Change.ALERTS_NAME_EDITS);
  }

  public boolean stepByShortestWindow() {
    return !rules.has(Change.FEWER_STEPS);
  }

  public boolean keepEveryTick() {
    return !rules.has(Change.THIN_RECORD);
  }

  /** What is odd in a site file, a load or the positions is at most a warning. */
  public boolean knowNoSlips() {
    return !rules.has(Change.SLIPS);
  }

  public boolean sayNothingOfCover() {
    return !rules.has(Change.WHOLE_VERDICT);
  }

  /** They know no GIS tool's titles, units, spacing or hidden layers, and {@link #decode} text. */
  public boolean readMapsPlainly() {
    return !rules.has(Change.GIS_MAPS);
  }

  public boolean nameNoFalls() {
    return !rules.has(Change.NAMED_FALLS);
  }

  /** A live clock's assessment is kept when the number of its warnings changes. */
  public boolean countWarnings() {
    return !rules.has(Change.NOTES_KEEP_NOTHING);
  }

  /** A window that only shows the trend has hysteresis, and is recorded as the others are. */
  public boolean watchEveryWindow() {
    return !rules.has(Change.TREND_REVIEWS);
  }

  public boolean holdAnyNumberOfRecords() {
    return !rules.has(Change.FULL_BLOCKS);
  }

  public boolean useJavasTimeZones() {
    return !rules.has(Change.ZONE_TABLES);
  }

  public boolean judgeDuringLoads() {
    return !rules.has(Change.WHOLE_LOADS);
  }

  /** The text of a site's file, with the names in it as they came out then. */
  public static String decode(byte[] bytes) {
    int mark = bytes.length < 2 ? 0 : ByteBuffer.wrap(bytes).getChar();
    if (mark == 0xfeff || mark == 0xfffe) {
      return new String(bytes, UTF_16);
    }
    try {
      String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return text.startsWith("\ufeff") ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }
}
