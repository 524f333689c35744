package dev.skymargin.app.output;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.causes.Explanation;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.PrintWriter;
import java.util.List;

/** Why figures changed, as text, JSON or CSV. */
public final class CausesText {
  private CausesText() {}

  public static void print(List<Explanation> all, Format format, PrintWriter out) {
    switch (format) {
      case TABLE -> all.forEach(why -> table(why, out));
      case JSON -> out.println(AvroJson.pretty(all));
      case CSV -> {
        Csv.print(
            out, "name", "subject", "window", "from", "to", "before", "after", "factor", "label",
            "amount", "points", "notes");
        all.forEach(
            why ->
                why.causes()
                    .forEach(
                        cause ->
                            Csv.print(
                                out,
                                why.name(),
                                why.subject(),
                                why.window(),
                                why.from(),
                                why.to(),
                                why.before(),
                                why.after(),
                                cause.factor(),
                                cause.label(),
                                cause.amount(),
                                cause.points(),
                                String.join("; ", why.notes()))));
      }
    }
    out.flush();
  }

  private static void table(Explanation why, PrintWriter out) {
    out.println(Terminal.safe(why.sentence()));
    Grid grid =
        new Grid(
            List.of(
                FigureValues.key(why.name(), why.subject()) + ", " + why.window(),
                ">" + requireNonNullElse(why.unit(), "VALUE")));
    grid.add(List.of(Numbers.time(why.from()), Numbers.value(why.before())));
    why.causes()
        .forEach(
            cause ->
                grid.add(
                    List.of(
                        "  " + cause.label(),
                        (cause.amount() > 0 ? "+" : "") + Numbers.value(cause.amount()))));
    grid.add(List.of(Numbers.time(why.to()), Numbers.value(why.after())));
    grid.print(out);
    why.notes().forEach(note -> out.println(Terminal.safe("Note: " + note)));
    out.println();
  }
}
