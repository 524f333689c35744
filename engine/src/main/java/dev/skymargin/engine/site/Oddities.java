package dev.skymargin.engine.site;

import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.Oddity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is odd in one site file, as its reader finds it. Each is a note, a refusal or a doubt, and
 * the site's {@code confirmed} settles those that can be true. Rules that know no slips only warn
 * of each.
 */
public final class Oddities {
  public static final String KEY = "confirmed";

  /** {@code figures} are names or name/subject, and none stands for all that are judged. */
  public record Doubted(Oddity.Suspicion suspicion, List<String> figures) {}

  private final boolean slips;
  private final boolean stored;
  private final Map<String, Confirmation> confirmations = new LinkedHashMap<>();
  private final List<Confirmation> used = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private final List<Doubted> doubted = new ArrayList<>();
  private @Nullable String refusal;

  public Oddities(Setting site, SiteSource source) {
    slips = !source.rules().old().knowNoSlips();
    stored = source.isStored();
    site.get(KEY)
        .entries()
        .forEach(
            (key, reason) -> {
              if (!reason.isPresent() || reason.text().matches("(?i)true|yes|false|no")) {
                throw reason.error("give the reason why this is true, in one line");
              }
              confirmations.put(key, new Confirmation(key, reason.text(), false, null, null));
            });
  }

  public void note(Oddity.Harmless because, String text) {
    notes.add(new Oddity.Note(because, text).text());
  }

  /** Takes the bound from some figures, or from all if none is named. */
  public void doubt(Oddity.Suspicion suspicion, String... figures) {
    if (slips) {
      doubted.add(new Doubted(suspicion, List.of(figures)));
    } else {
      notes.add(suspicion.text());
    }
  }

  /**
   * Refuses what older rules took. A stored site must still open, so for that this returns, and the
   * reader must be able to go on.
   */
  public void refuse(Setting where, String problem) {
    if (!slips) {
      notes.add(where.error(problem).getMessage());
    } else if (!stored) {
      throw where.error(problem);
    } else if (refusal == null) {
      refusal = where.error(problem).getMessage();
    }
  }

  /** The same for what is rare, but can be true. */
  public void refuseUnlessConfirmed(Setting where, String key, String problem) {
    Confirmation confirmation = confirmations.get(key);
    if (confirmation == null) {
      refuse(where, orConfirm(problem, key));
    } else if (slips && !used.contains(confirmation)) {
      used.add(confirmation);
    }
  }

  /** A problem, and how to say that it is none. */
  public static String orConfirm(String problem, String key) {
    return problem
        + (problem.endsWith("?") ? " " : ". ")
        + "If it is right, add `"
        + KEY
        + ": {\""
        + key
        + "\": the reason}` to the site";
  }

  public @Nullable Confirmation confirmation(String key) {
    return confirmations.get(key);
  }

  /** The confirmations without which the site would be refused. */
  public List<Confirmation> used() {
    return Collections.unmodifiableList(used);
  }

  public List<String> notes() {
    return Collections.unmodifiableList(notes);
  }

  public List<Doubted> doubted() {
    return Collections.unmodifiableList(doubted);
  }

  /** Why a stored site would not be taken today. */
  public @Nullable String refusal() {
    return refusal;
  }

  /** The notes and the open doubts, for whoever checks or applies the file. */
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>(notes);
    doubted.stream()
        .map(Doubted::suspicion)
        .filter(suspicion -> !confirmations.containsKey(suspicion.key()))
        .forEach(each -> remarks.add(orConfirm(each.text(), each.key())));
    return remarks;
  }
}
