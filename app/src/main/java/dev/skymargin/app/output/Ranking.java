package dev.skymargin.app.output;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.monitor.Statuses;
import dev.skymargin.engine.monitor.Verdicts;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Several sites under one set of traffic, the safest first. */
public final class Ranking {
  /** Variants of one site share an id, so the file names each. */
  public record Entry(String file, Assessment site) {
    Optional<Figure> tightest() {
      return Verdicts.judged(site).findFirst();
    }
  }

  private static final Comparator<Entry> SAFEST_FIRST =
      Comparator.comparing((Entry entry) -> entry.tightest().map(Figure::getValue).isEmpty())
          .thenComparing(entry -> entry.site.getStatus(), Statuses.SEVERITY)
          .thenComparingDouble(entry -> entry.tightest().map(Verdicts::decidingShare).orElse(0.0));

  private Ranking() {}

  /** {@code all} adds each site's own table to the ranking's. */
  public static void print(List<Entry> entries, Format format, boolean all, PrintWriter out) {
    List<Entry> ranked = entries.stream().sorted(SAFEST_FIRST).toList();
    switch (format) {
      case TABLE -> table(ranked, all, out);
      case JSON ->
          out.println(
              AvroJson.pretty(
                  IntStream.range(0, ranked.size())
                      .mapToObj(i -> json(i + 1, ranked.get(i)))
                      .toList()));
      case CSV -> csv(ranked, out);
    }
    out.flush();
  }

  private static void table(List<Entry> ranked, boolean all, PrintWriter out) {
    Grid grid =
        new Grid(
            List.of(
                ">RANK",
                "STATUS",
                "SITE FILE",
                "TIGHTEST FIGURE",
                ">VALUE",
                ">LIMIT",
                ">OF LIMIT",
                ">BOUND",
                "WHY"));
    int rank = 0;
    for (Entry entry : ranked) {
      Optional<Figure> tightest = entry.tightest();
      grid.add(
          List.of(
              String.valueOf(++rank),
              entry.site.getStatus().name(),
              entry.file,
              tightest.map(Ranking::label).orElse(Numbers.NONE),
              Numbers.value(tightest.map(Figure::getValue).orElse(null)),
              Numbers.value(tightest.map(Figure::getLimit).orElse(null)),
              tightest.map(Numbers::shareOfLimit).orElse(Numbers.NONE),
              tightest.map(figure -> Doubts.boundText(entry.site, figure)).orElse(""),
              requireNonNullElse(entry.site.getReason(), "")));
      Optional.ofNullable(VerdictText.covers(entry.site)).ifPresent(grid::addRemark);
    }
    grid.withoutIfEmpty("BOUND").withoutIfEmpty("WHY").print(out);
    for (Entry entry : all ? ranked : List.<Entry>of()) {
      out.println();
      out.println(Terminal.safe(entry.file + ":"));
      AssessmentTable.print(entry.site, true, out);
    }
  }

  private static Map<String, @Nullable Object> json(int rank, Entry entry) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    fields.put("rank", rank);
    fields.put("file", entry.file);
    fields.putAll(AvroJson.fields(entry.site));
    return fields;
  }

  private static void csv(List<Entry> ranked, PrintWriter out) {
    Csv.print(
        out, "rank", "file", "site", "status", "figure", "value", "limit", "bound", "reason",
        "covers");
    int rank = 0;
    for (Entry entry : ranked) {
      Optional<Figure> tightest = entry.tightest();
      Csv.print(
          out,
          ++rank,
          entry.file,
          entry.site.getSite(),
          entry.site.getStatus(),
          tightest.map(Ranking::label).orElse(null),
          tightest.map(Figure::getValue).orElse(null),
          tightest.map(Figure::getLimit).orElse(null),
          tightest.map(Figure::getBound).orElse(null),
          entry.site.getReason(),
          entry.site.getCovers());
    }
  }

  private static String label(Figure figure) {
    return FigureValues.key(figure.getName(), figure.getSubject());
  }
}
