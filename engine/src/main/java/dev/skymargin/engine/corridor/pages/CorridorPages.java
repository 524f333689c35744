package dev.skymargin.engine.corridor.pages;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.deviations.LevelBustFigures;
import dev.skymargin.engine.kind.Pages;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A corridor's pages break its vertical risk down, and say how much more it can bear. */
public final class CorridorPages implements Pages {
  @Override
  public Object report(Assessment site) {
    return Breakdowns.of(site);
  }

  @Override
  public List<String> remarksOnDoubts(Assessment site) {
    return Verdicts.judged(site)
        .filter(figure -> figure.getName().equals(LevelBustFigures.TOTAL))
        .filter(total -> Verdicts.mayBe(site, total) != null)
        .map(
            total -> {
              Double left = timeLeftSeconds(site, total);
              return LevelBustFigures.LEFT
                  + " does not allow for these doubts. Allowing for them, over "
                  + total.getWindow()
                  + " it is "
                  + (left == null ? "not known" : Decimals.readable(left) + " s")
                  + ".";
            })
        .toList();
  }

  /**
   * The seconds at a wrong level that a window can bear with its doubted traffic put back. Null
   * where that is not known.
   */
  static @Nullable Double timeLeftSeconds(Assessment site, Figure total) {
    Double left = Snapshot.of(site, total.getWindow()).value(LevelBustFigures.LEFT, null);
    Double mayBe = Verdicts.mayBe(site, total);
    if (left == null || total.getStatus() == Status.UNKNOWN) {
      return null;
    }
    if (mayBe == null || left == 0) {
      return left;
    }
    double limit = requireNonNull(total.getLimit());
    return left * Math.max(0, limit - mayBe) / (limit - requireNonNull(total.getValue()));
  }
}
