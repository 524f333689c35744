package dev.skymargin.app.output;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.advice.Advice;
import dev.skymargin.engine.advice.Change;
import dev.skymargin.schemas.serde.AvroJson;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** Advice as text, JSON or CSV. */
public final class AdviceText {
  private AdviceText() {}

  public static void print(Advice advice, Format format, PrintWriter out) {
    switch (format) {
      case TABLE -> table(advice, out);
      case JSON -> out.println(AvroJson.pretty(advice));
      case CSV -> csv(advice, out);
    }
    out.flush();
  }

  private static void table(Advice advice, PrintWriter out) {
    Consumer<String> line = text -> out.println(Terminal.safe(text));
    line.accept(advice.status() + "  " + advice.site() + ", as of " + Numbers.time(advice.asOf()));
    if (!advice.over().isEmpty()) {
      line.accept("In breach: " + String.join(", ", advice.over()));
    }
    advice.doubts().forEach(doubt -> line.accept("In doubt: " + doubt));
    out.println();
    if (advice.headroom().isEmpty()) {
      line.accept(
          "There is no advice yet. Advice needs some traffic, and at least one figure with a"
              + " limit.");
    } else if (advice.over().isEmpty()) {
      Grid grid =
          new Grid(
              advice.headroom().get(0) instanceof Advice.Headroom.OfFlow
                  ? List.of("FLOW", ">MORE A YEAR", "LIMITED BY")
                  : List.of("CATEGORY", ">MORE AIRCRAFT", "LIMITED BY"));
      advice
          .headroom()
          .forEach(
              room ->
                  grid.add(
                      List.of(
                          room.part(),
                          room.amount() == null
                              ? Numbers.NONE
                              : Numbers.whole(requireNonNull(room.amount())),
                          requireNonNullElse(room.limitedBy(), "no limit"))));
      grid.print(out);
      line.accept(
          "Each row "
              + (advice.headroom().get(0) instanceof Advice.Headroom.OfFlow flow
                  ? "counts " + flow.unit() + ", and "
                  : "")
              + "assumes that only its own traffic grows, with today's mix of aircraft.");
    }
    advice.quietHours().forEach(quiet -> line.accept("quiet hours: " + quiet.summary() + "."));
    for (Advice.Remedy remedy : advice.remedies()) {
      line.accept(remedy.kind() + ": " + remedy.summary() + ".");
      remedy.changes().forEach(change -> line.accept("    " + words(change)));
      line.accept(
          "    then "
              + remedy.status()
              + ", with "
              + remedy.tightest()
              + " at "
              + (long) Math.floor(100 * remedy.shareOfLimit() + 0.1)
              + "% of its limit");
    }
    advice.noRemedy().forEach(none -> line.accept(none.kind() + ": " + sentence(none.reason())));
    out.println();
    line.accept(sentence(advice.caveat()));
    if (!advice.certainty().isEmpty()) {
      out.println();
      CertaintyText.print(advice.certainty(), out);
      line.accept(sentence(advice.certaintyNote()));
    }
  }

  private static void csv(Advice advice, PrintWriter out) {
    String doubts = String.join("; ", advice.doubts());
    Csv.print(out, "kind", "of", "aircraft", "amount", "limitedBy", "note", "doubts");
    advice
        .headroom()
        .forEach(
            room ->
                Csv.print(
                    out,
                    "headroom",
                    room.part(),
                    null,
                    room.amount(),
                    room.limitedBy(),
                    null,
                    doubts));
    for (Advice.Remedy remedy : advice.remedies()) {
      for (Change change : remedy.changes()) {
        if (change instanceof Change.OfFlow flow) {
          Csv.print(
              out,
              remedy.kind(),
              flow.flow(),
              null,
              flow.perYear(),
              remedy.tightest(),
              remedy.summary(),
              doubts);
        } else if (change instanceof Change.OfFleet fleet) {
          Csv.print(
              out,
              remedy.kind(),
              fleet.flow(),
              fleet.aircraft(),
              fleet.perYear(),
              remedy.tightest(),
              remedy.summary(),
              doubts);
        } else if (change instanceof Change.OfHotSpot fewer) {
          Csv.print(
              out,
              remedy.kind(),
              fewer.hotSpot(),
              null,
              fewer.percent(),
              remedy.tightest(),
              remedy.summary(),
              doubts);
        } else if (change instanceof Change.OfSetting setting) {
          Csv.print(
              out,
              remedy.kind(),
              setting.setting(),
              null,
              setting.to(),
              remedy.tightest(),
              remedy.summary(),
              doubts);
        }
      }
    }
    advice
        .noRemedy()
        .forEach(
            none -> Csv.print(out, none.kind(), null, null, null, null, none.reason(), doubts));
    advice
        .quietHours()
        .forEach(
            quiet ->
                Csv.print(
                    out,
                    "quiet-hours",
                    quiet.subject(),
                    null,
                    quiet.hours().size(),
                    null,
                    quiet.summary(),
                    doubts));
    CertaintyText.printRows(advice.certainty(), doubts, out);
    Csv.print(out, "certainty-note", null, null, null, null, advice.certaintyNote(), doubts);
    Csv.print(out, "caveat", null, null, null, null, advice.caveat(), doubts);
  }

  private static String words(Change change) {
    if (change instanceof Change.OfFlow flow) {
      return String.format(Locale.ROOT, "%s %+,d a year", flow.flow(), flow.perYear());
    }
    if (change instanceof Change.OfFleet fleet) {
      return String.format(
          Locale.ROOT, "%s, %s %+,d a year", fleet.flow(), fleet.aircraft(), fleet.perYear());
    }
    if (change instanceof Change.OfHotSpot fewer) {
      return fewer.hotSpot() + ":" + fewer.percent() + "%";
    }
    return ((Change.OfSetting) change).edit();
  }

  private static String sentence(String text) {
    return Character.toUpperCase(text.charAt(0)) + text.substring(1) + ".";
  }
}
