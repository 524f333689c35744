package dev.skymargin.app.load;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.output.ProgressLine;
import dev.skymargin.connectors.files.FileException;
import dev.skymargin.connectors.files.Preview;
import dev.skymargin.connectors.files.TrafficFile;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.site.FileRules;
import dev.skymargin.engine.site.SiteSource;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Oddity;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What {@link Inspection} prints of a file under a site, as data for a form.
 *
 * @param table null for a recording, and for a file with no table
 * @param choices our columns, for each kind of record that the site takes
 * @param count null if it could not be read to its end
 * @param rejects the first few
 * @param refusal why it cannot be loaded as it is, or null
 * @param guess an entry for {@code files:} that has been run, and would mend that
 */
public record Trial(
    @Nullable Preview table,
    Map<String, List<String>> choices,
    @Nullable Count count,
    List<String> rejects,
    List<Warning> warnings,
    @Nullable String refusal,
    @Nullable JsonNode guess) {

  /**
   * What a load of it would count.
   *
   * @param amounts by their nouns, such as take-off
   * @param leftAside rows, by the words that follow "12 rows"
   */
  public record Count(
      String kind,
      List<String> remarks,
      long rows,
      Map<String, Long> amounts,
      @Nullable Instant from,
      @Nullable Instant to,
      Map<String, Long> leftAside) {}

  /** One with a {@code key} is a doubt, which holds back the verdict until it is confirmed. */
  public record Warning(String text, @Nullable String key) {}

  public static Trial of(Site site, NamedFile file, ProgressLine progress) {
    LoadReport report = new LoadReport();
    Preview table = null;
    FileException refusal = null;
    try (SiteFiles opened = SiteFiles.named(site, List.of(file))) {
      table = opened.all().get(0).preview();
      opened.readInto(new Nowhere(), report, progress);
    } catch (FileException e) {
      refusal = e;
      table = table == null ? e.preview() : table;
    }
    return new Trial(
        table,
        choices(site),
        report.counts().stream().findFirst().orElse(null),
        report.reasons(),
        report.oddities(0).keySet().stream()
            .map(
                its ->
                    new Warning(
                        its.text(), its instanceof Oddity.Suspicion doubt ? doubt.key() : null))
            .toList(),
        refusal == null ? null : refusal.problem(),
        refusal == null ? null : guess(refusal));
  }

  /**
   * Reads files to their ends as a load would, and gives the number of their records.
   *
   * @throws FileException where the load would stop
   */
  public static long recordsIn(Site site, List<NamedFile> files, ProgressLine progress) {
    Nowhere nowhere = new Nowhere();
    try (SiteFiles opened = SiteFiles.named(site, files)) {
      opened.readInto(nowhere, new LoadReport(), progress);
    }
    return nowhere.records;
  }

  private static Map<String, List<String>> choices(Site site) {
    Map<String, List<String>> choices = new LinkedHashMap<>();
    for (InputTopic kind : SiteFiles.rulesOf(site).kinds()) {
      choices.put(
          TrafficFile.words(kind),
          FileRules.ourColumns().stream().filter(ours -> Preview.isRead(ours, kind)).toList());
    }
    return choices;
  }

  /** An entry that has not been run has a gap to fill in, and no count. */
  private static @Nullable JsonNode guess(FileException refusal) {
    String entry = refusal.entry();
    return entry == null || !refusal.problem().contains(" would count ")
        ? null
        : SiteSource.of("the guess", entry).root().get("files").toJson().get(0);
  }
}
