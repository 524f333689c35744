package dev.skymargin.engine.advice;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Draft;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.monitor.Projection;
import dev.skymargin.engine.monitor.Scenario;
import dev.skymargin.engine.site.SiteEdits;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.MixEntry;
import java.util.List;
import java.util.Map;

/**
 * A site and its traffic after some changes.
 *
 * @param start the present assessment, with the new mix at the old size
 * @param growth the traffic over what it was
 */
public record Outcome(Site site, Assessment start, double growth) {
  /**
   * Applies changes, all at once.
   *
   * @throws IllegalArgumentException if the traffic does not allow one
   * @throws SiteException if the site does not
   */
  public static Outcome of(Site site, Assessment present, List<Change> changes) {
    List<String> edits =
        changes.stream()
            .filter(Change.OfSetting.class::isInstance)
            .map(change -> ((Change.OfSetting) change).edit())
            .toList();
    Site edited = edits.isEmpty() ? site : Sites.parse(SiteEdits.apply(site.source(), edits));
    Flows flows = new Flows(site, present);
    Map<String, List<MixEntry>> mixes = flows.after(changes);

    // A projection knows what follows from more traffic: pairs, pins and doubts. So it is given the
    // new mix at the old size, and the change of size as a step.
    String first = site.alertOn().get(0);
    double before = Draft.count(Snapshot.of(present, first).mix());
    double after = mixes.containsKey(first) ? Draft.count(mixes.get(first)) : before;
    double size = before > 0 && after > 0 ? after / before : 1;
    Draft draft = new Draft(flows.prevented(changes));
    mixes.forEach(
        (window, mix) ->
            draft.mix(window, mix.stream().map(group -> Draft.times(group, 1 / size)).toList()));
    // Last, so that no other change leaves traffic on a closed runway.
    List<String> closed =
        changes.stream()
            .filter(Change.OfClosure.class::isInstance)
            .map(change -> ((Change.OfClosure) change).runway())
            .toList();
    return new Outcome(
        edited,
        closed.isEmpty() ? draft.build() : site.scope().levers().closed(draft.build(), closed),
        size);
  }

  /** {@code everyFigure} is false to leave out the costly figures that have no limit. */
  public Projection projection(boolean everyFigure) {
    return new Projection(site, start, growth, everyFigure);
  }

  /** By the full model. */
  public Assessment figures() {
    return projection(false).inYear(Scenario.STEADY, 0);
  }
}
