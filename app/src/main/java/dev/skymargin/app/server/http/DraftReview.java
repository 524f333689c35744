package dev.skymargin.app.server.http;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.app.load.SiteFiles;
import dev.skymargin.app.load.Trial;
import dev.skymargin.app.output.projection.WhatIf;
import dev.skymargin.app.server.report.EditedValues;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Status;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a sound draft is, and what it would change.
 *
 * @param reading differs whenever traffic would be read or screened otherwise, but for {@code
 *     files:}
 * @param changes of its values. None for a new site
 * @param effect null for a new site, and where no value changes
 */
record DraftReview(
    String site,
    String version,
    String text,
    String reading,
    List<Trial.Warning> remarks,
    List<EditedValues.Value> changes,
    @Nullable Effect effect) {

  /** {@code figures} are those that set the status. */
  record Verdict(Status status, List<Figure> figures) {
    static Verdict of(Assessment site) {
      return new Verdict(site.getStatus(), Verdicts.judged(site).toList());
    }
  }

  /** On the traffic that the site holds. Where that cannot be told, {@code unknown} says why. */
  record Effect(Verdict before, @Nullable Verdict after, @Nullable String unknown) {}

  /** {@code present} is the running site's assessment, if the draft is an edit. */
  static DraftReview of(SiteDraft draft, @Nullable Assessment present) {
    Site site = draft.site();
    Site running = draft.running();
    List<EditedValues.Value> changes =
        running == null ? List.of() : EditedValues.between(running.source(), site.source());
    return new DraftReview(
        site.id(),
        site.version(),
        site.source().text(),
        reading(site),
        remarks(site, present),
        changes,
        running == null || present == null || changes.isEmpty()
            ? null
            : effect(running, site, present));
  }

  /**
   * The site's notes and open doubts. Some show only with traffic, and an operator may have settled
   * them, which a study from files does not know.
   */
  private static List<Trial.Warning> remarks(Site site, @Nullable Assessment present) {
    Map<String, String> doubts = new LinkedHashMap<>();
    site.oddities()
        .doubted()
        .forEach(each -> doubts.put(each.suspicion().key(), each.suspicion().text()));
    if (present != null) {
      for (Doubt doubt : requireNonNullElse(present.getDoubts(), List.<Doubt>of())) {
        if (doubt.getKey() != null) {
          doubts.putIfAbsent(doubt.getKey(), "as the site runs now, " + doubt.getReason());
        }
      }
      for (Confirmation given :
          requireNonNullElse(present.getConfirmations(), List.<Confirmation>of())) {
        if (given.getAuthor() != null) {
          doubts.put(
              given.getKey(),
              "%s confirmed %s with the reason \"%s\", but a study counts only what is confirmed here"
                  .formatted(given.getAuthor(), given.getKey(), given.getReason()));
        }
      }
    }
    doubts.keySet().removeIf(key -> site.oddities().confirmation(key) != null);
    return Stream.concat(
            site.oddities().notes().stream().map(note -> new Trial.Warning(note, null)),
            doubts.entrySet().stream()
                .map(doubt -> new Trial.Warning(doubt.getValue(), doubt.getKey())))
        .toList();
  }

  private static String reading(Site site) {
    SiteListing listing = site.listing();
    return Digests.shortHex(
        new Packer()
            .text(SiteFiles.rulesOf(site).forFile("").toJson())
            .text(listing.getClaims() + " " + listing.getAccepts() + " " + listing.getOutlook()));
  }

  private static Effect effect(Site running, Site edited, Assessment present) {
    Verdict before = Verdict.of(present);
    if (running.timing().live() != edited.timing().live()) {
      return new Effect(before, null, "another clock moves the windows to another time");
    }
    if (!running.countsAlike(edited) || !running.claims().equals(edited.claims())) {
      return new Effect(
          before,
          null,
          "this edit changes how the records count, so the monitor must count them again");
    }
    if (!present.getSiteVersion().equals(running.version())) {
      return new Effect(before, null, "no monitor has assessed the running version yet");
    }
    try {
      // With every figure it is exact, as the end of a load is.
      WhatIf today = new WhatIf(List.of("0%"), 0, List.of(), List.of());
      return new Effect(
          before,
          Verdict.of(today.of(edited, present, List.of(), true).get(0).years().get(0)),
          null);
    } catch (IllegalArgumentException noFigures) {
      return new Effect(before, null, noFigures.getMessage());
    }
  }
}
