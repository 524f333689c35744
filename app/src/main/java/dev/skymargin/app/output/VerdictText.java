package dev.skymargin.app.output;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.rules.OldRules;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Confirmation;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What stands beside a verdict: what it covers, whose word it rests on, and its notes. */
public final class VerdictText {
  private VerdictText() {}

  /** Null where the assessment does not say, as before model version 4. */
  public static @Nullable String covers(Assessment site) {
    String covers = site.getCovers();
    return covers == null || covers.isEmpty() ? null : "Covers: " + covers;
  }

  /** Null unless a load is under way at a live site. */
  public static @Nullable String loading(Assessment site) {
    Long waiting = site.getWaitingRecords();
    return waiting == null
        ? null
        : "a load is under way, with " + Numbers.counted(waiting, "record") + " not yet judged";
  }

  /** Older rules did not tell harmless notes from the rest, so theirs are still warnings. */
  public static List<String> notes(Assessment site) {
    String label = OldRules.of(site.getModelVersion()).knowNoSlips() ? "Warning: " : "Note: ";
    return site.getWarnings().stream()
        .filter(text -> !isADoubt(site, text))
        .map(text -> label + text)
        .toList();
  }

  /** The notes, and what a load suspects of its files, for the commands that print no doubts. */
  public static List<String> ofLoad(Assessment site) {
    return Stream.concat(
            notes(site).stream(),
            site.getWarnings().stream()
                .filter(text -> isADoubt(site, text))
                .map(text -> "Doubt: " + text))
        .toList();
  }

  /** A load repeats each suspicion among its warnings, after the names of the files. */
  private static boolean isADoubt(Assessment site, String warning) {
    String text = warning.replaceFirst("(?s)^.*?: ", "");
    return Doubts.alerting(site).stream().anyMatch(doubt -> doubt.getReason().contains(text));
  }

  public static List<Confirmation> confirmations(Assessment site) {
    return requireNonNullElse(site.getConfirmations(), List.of());
  }

  public static String author(Confirmation given) {
    String author = given.getAuthor();
    return author == null
        ? "the site file"
        : AlertText.name(author, Boolean.TRUE.equals(given.getVerified()));
  }
}
