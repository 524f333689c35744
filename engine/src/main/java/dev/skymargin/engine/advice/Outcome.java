package dev.skymargin.engine.advice;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.kind.Draft;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.monitor.Projection;
import dev.skymargin.engine.monitor.Scenario;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.engine.site.SiteEdits;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.MixEntry;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A site and its figures after some changes, by the full model.
 *
 * @param growth the traffic over what it was
 */
public record Outcome(Site site, Assessment figures, double growth) {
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
    Map<String, List<MixEntry>> mixes = new Flows(site, present).after(changes);

    // A projection knows what follows from more traffic: pairs, pins and doubts. So it is given the
    // new mix at the old size, and the change of size as a step.
    String first = site.alertOn().get(0);
    double before = Draft.count(Snapshot.of(present, first).mix());
    double after = mixes.containsKey(first) ? Draft.count(mixes.get(first)) : before;
    double size = before > 0 && after > 0 ? after / before : 1;
    Draft draft = new Draft(present);
    mixes.forEach(
        (window, mix) ->
            draft.mix(window, mix.stream().map(group -> Draft.times(group, 1 / size)).toList()));
    site.scope().levers().thin(draft, site.timing(), StrictMath.min(1, size));
    Assessment start = draft.build();
    start.setDays(null);
    Assessment figures =
        new Projection(edited, start, false)
            .inYear(new Scenario(0, new TreeMap<>(Map.of(0, size - 1)), Set.of()), 0);
    return new Outcome(withPinsOf(edited, figures), figures, size);
  }

  /**
   * For a projection to go on from. Traffic that was added has not flown, so it is evidence of
   * nothing.
   */
  public Assessment start() {
    Draft draft = new Draft(figures);
    site.scope().levers().thin(draft, site.timing(), StrictMath.min(1, 1 / growth));
    return draft.build();
  }

  private static Site withPinsOf(Site site, Assessment figures) {
    SortedMap<String, Double> pins = new TreeMap<>(site.fixed().byKey());
    for (Figure figure : figures.getFigures()) {
      if (figure.getPinned() && figure.getValue() != null) {
        pins.put(FigureValues.key(figure.getName(), figure.getSubject()), figure.getValue());
      }
    }
    return site.pinned(new FigureValues(pins, site.fixed().totals()));
  }
}
