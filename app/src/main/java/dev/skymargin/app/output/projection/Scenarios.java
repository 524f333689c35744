package dev.skymargin.app.output.projection;

import dev.skymargin.engine.Sites;
import dev.skymargin.engine.advice.Change;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.NamedScenario;
import dev.skymargin.engine.site.Setting;
import dev.skymargin.engine.site.SiteEdits;
import dev.skymargin.engine.site.SiteException;
import dev.skymargin.schemas.Assessment;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Projects the futures that a site file names. */
public final class Scenarios {
  /** One that cannot be projected has a {@code problem} and no course, and holds up no other. */
  public record Result(
      NamedScenario scenario, List<WhatIf.Course> courses, @Nullable String problem) {}

  private Scenarios() {}

  /** Refuses what can be told to be wrong with no traffic. */
  public static void check(Site site) {
    Setting root = site.source().root();
    for (NamedScenario scenario : NamedScenario.allIn(root)) {
      try {
        whatIf(scenario);
        Change.all(scenario.changes(), scenario.closed());
        if (!scenario.edits().isEmpty()) {
          Sites.parse(SiteEdits.apply(site.source(), scenario.edits()));
        }
      } catch (IllegalArgumentException | SiteException wrong) {
        throw root.get(NamedScenario.KEY)
            .get(scenario.name())
            .error(String.valueOf(wrong.getMessage()));
      }
    }
  }

  public static WhatIf whatIf(NamedScenario scenario) {
    return new WhatIf(scenario.growth(), scenario.years(), scenario.steps(), scenario.only());
  }

  /** Where the traffic cannot be read again. */
  public static List<Result> of(Site site, Assessment present) {
    return of(site, present, other -> null);
  }

  /** {@code recount} gives the same traffic under a site that counts it otherwise, or null. */
  public static List<Result> of(
      Site site, Assessment present, Function<Site, @Nullable Assessment> recount) {
    return NamedScenario.allIn(site.source().root()).stream()
        .map(
            scenario ->
                project(
                    scenario,
                    site,
                    other -> site.countsAlike(other) ? present : recount.apply(other)))
        .toList();
  }

  private static Result project(
      NamedScenario scenario, Site site, Function<Site, @Nullable Assessment> under) {
    try {
      Settings settings = new Settings(site, scenario.edits());
      Assessment start = under.apply(settings.site());
      return start == null
          ? new Result(
              scenario,
              List.of(),
              "it changes how the records count, so they must be read again: use `skymargin project"
                  + " --scenario`")
          : new Result(
              scenario,
              settings.answer(
                  new Settings.Question(
                      whatIf(scenario),
                      Change.all(scenario.changes(), scenario.closed()),
                      start,
                      under,
                      null)),
              null);
    } catch (IllegalArgumentException | SiteException wrong) {
      return new Result(scenario, List.of(), wrong.getMessage());
    }
  }
}
