package dev.skymargin.engine.kind;

import dev.skymargin.engine.input.Claims;
import dev.skymargin.engine.site.FigureCatalog;
import dev.skymargin.engine.state.Table;
import dev.skymargin.engine.tracker.Lookout;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Oddity;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** What one site watches: the part of its settings that belongs to its kind. Immutable. */
public interface Scope {
  /** The records that are this site's, from {@link Claims#of(String, String)}. */
  List<String> claims();

  /** For a field of its records, the only values that the site takes. */
  default Map<String, List<String>> accepts() {
    return Map.of();
  }

  /** For a column of its files, the values that the site knows, by which a reader can tell it. */
  default Map<String, List<String>> knownValues() {
    return accepts();
  }

  /** The values that a file's rows take where they have none, such as the airport. */
  default Map<String, String> rowDefaults() {
    return Map.of();
  }

  FigureCatalog figures();

  /** What the tracker looks for on its behalf, or null if it takes no positions. */
  default @Nullable Lookout lookout() {
    return null;
  }

  /** What its settings lack to make the best of positions, or any use of them. */
  default @Nullable String trackingAdvice() {
    return null;
  }

  /**
   * What a verdict on these figures covers and what it leaves out, as clauses such as "3 points are
   * judged" and "no population is given". The figures are those of one window that alerts.
   */
  default List<String> covers(Snapshot figures) {
    return List.of();
  }

  /**
   * Where its settings differ from this release's tables of the world. Those change, so no monitor
   * may ask.
   */
  default List<Oddity.Suspicion> againstTables() {
    return List.of();
  }

  /** One line for people, such as "2 runways, 8 points". */
  String summary();

  Growth growth();

  /** What its maps and tables keep of the heap, once all are filled. Its traffic is not counted. */
  default long heapBytes() {
    return 0;
  }

  /**
   * Writes all figures again from an assessment, with each class, type or category times a factor.
   */
  void restate(Assessment present, ToDoubleFunction<String> factor, Findings findings);

  /**
   * Differs whenever the same records would come to other counts, from which {@link #restate} could
   * not start.
   */
  String counting();

  /** The model's numbers that are uncertain by a factor, with ours for each. */
  default Map<String, Double> uncertainty() {
    return Map.of();
  }

  /** How the figures of one window follow the terms, which this adds. */
  default Sensitivity sensitivity(
      Site site, Assessment present, String window, UncertainTerms terms) {
    return figure -> null;
  }

  /**
   * What one window's figures assume because of these settings and that traffic. The glossary has
   * the rest.
   */
  default List<Assumption> assumptions(Snapshot figures) {
    return List.of();
  }

  /** What advice may change. */
  default Levers levers() {
    return new Levers() {};
  }

  /** What a change in its figures is split into. */
  Factors factors(Factors.Span span);

  /**
   * The traffic in an assessment under other settings that these have no place for, such as "about
   * 3,900 movements of 27/landing".
   */
  default List<String> stranded(Assessment present) {
    return List.of();
  }

  /** Its maps, the usual one first. */
  default List<Layer.About> layers() {
    return List.of(new Layer.About("none", "Nothing, as the site has no map", ""));
  }

  /** One of {@link #layers}. */
  default Layer layer(Layer.About about, Snapshot snapshot) {
    return List::of;
  }

  /** Opens the traffic held in {@code table}, under these settings, at the site's present time. */
  Traffic open(Table table, Site site, long asOfMs);
}
