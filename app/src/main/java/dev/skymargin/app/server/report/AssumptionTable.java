package dev.skymargin.app.server.report;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.output.Glossary;
import dev.skymargin.app.output.VerdictText;
import dev.skymargin.engine.kind.Assumption;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.kind.Snapshot;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.NamedScenario;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.schemas.Assessment;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Every assumption behind an assessment: the study's, then ours, then the site's. */
record AssumptionTable(
    Site site, Assessment figures, Glossary glossary, Tornado.Section certainty) {
  private static final int LONGEST_VALUE = 160;
  private static final List<String> ORDER =
      List.of(Assumption.STUDY, Assumption.WE, Assumption.SITE);

  /** The keys of a site file that assume nothing, or that have their own place in the study. */
  private static final Set<String> NOT_ASSUMED =
      Set.of("id", "kind", "name", "clock", NamedScenario.KEY, Oddities.KEY);

  List<Assumption> rows() {
    return Stream.of(
            glossary.assumptions(figures).stream(),
            site.scope().assumptions(Snapshot.of(figures, site.alertOn().get(0))).stream(),
            ourFactors(),
            settings(),
            confirmations())
        .flatMap(some -> some)
        .sorted(Comparator.comparing(each -> ORDER.indexOf(each.by())))
        .toList();
  }

  List<String> studies() {
    return glossary.studies(figures);
  }

  private Stream<Assumption> ourFactors() {
    String factors =
        certainty.figures().stream()
            .flatMap(each -> each.of().terms().stream())
            .filter(term -> "us".equals(term.factorBy()))
            .map(term -> term.term() + " by " + Decimals.shortest(requireNonNull(term.factor())))
            .distinct()
            .sorted()
            .collect(Collectors.joining(", "));
    return factors.isEmpty()
        ? Stream.empty()
        : Stream.of(
            new Assumption(
                "The uncertain terms are independent and log-normal. Nine times in ten, each is off"
                    + " by less than its factor: "
                    + factors
                    + ".",
                Assumption.WE));
  }

  private Stream<Assumption> settings() {
    return site.source().root().entries().entrySet().stream()
        .filter(each -> !NOT_ASSUMED.contains(each.getKey()))
        .map(
            each -> {
              String value = each.getValue().isPresent() ? yaml(each.getValue().toJson()) : "{}";
              return new Assumption(
                  each.getKey()
                      + ": "
                      + (value.length() > LONGEST_VALUE ? "as in the site file below" : value),
                  Assumption.SITE);
            });
  }

  private Stream<Assumption> confirmations() {
    return VerdictText.confirmations(figures).stream()
        .map(
            given ->
                new Assumption(
                    given.getKey() + " looks wrong, and is said to be true: " + given.getReason(),
                    Assumption.SITE));
  }

  private static String yaml(JsonNode value) {
    if (value.isArray()) {
      return value
          .valueStream()
          .map(AssumptionTable::yaml)
          .collect(Collectors.joining(", ", "[", "]"));
    }
    return value.isObject()
        ? value.properties().stream()
            .map(each -> each.getKey() + ": " + yaml(each.getValue()))
            .collect(Collectors.joining(", ", "{", "}"))
        : value.asText();
  }
}
