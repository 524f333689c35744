package dev.skymargin.engine.airport.traffic;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.airport.figures.AirportFigures;
import dev.skymargin.engine.airport.figures.DoubtedMix;
import dev.skymargin.engine.airport.site.Airport;
import dev.skymargin.engine.airport.site.AirportDoubts;
import dev.skymargin.engine.doubt.DoubtKind;
import dev.skymargin.engine.doubt.LocalDays;
import dev.skymargin.engine.doubt.Sentences;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.ledger.Ledger;
import dev.skymargin.engine.state.Table;
import dev.skymargin.models.airport.TrafficGroup;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.Oddity.Suspicion;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What may be wrong with an airport's traffic although its count is right. See docs/slips.md. */
final class AirportSlips {
  /** Of one kind. The smaller ones are joined, and show as the larger are settled. */
  private static final int MOST_DOUBTS = 5;

  private final Airport airport;
  private final LocalDays days;
  private final DailyMix mix;

  /**
   * They follow from the whole days and the confirmations alone, and stand until one of those
   * changes.
   */
  private List<Spell> spells = List.of();

  private long spellsOfDay = Long.MIN_VALUE;
  private final Map<String, Boolean> confirmed = new LinkedHashMap<>();

  AirportSlips(Table table, Airport airport, Site site) {
    this.airport = airport;
    days = new LocalDays(site.timeZone());
    mix = new DailyMix(table, airport, days, Ledger.keptDays(site.timing()));
  }

  DailyMix mix() {
    return mix;
  }

  /** The doubts of a window, whose totals are {@code sums}. */
  List<Doubt> in(String window, long fromMs, long asOfMs, GroupSums sums, Findings findings) {
    List<Doubt> doubts = new ArrayList<>();
    sums.againstType()
        .forEach(
            (key, changes) -> {
              if (!findings.isConfirmed(key)) {
                doubts.add(
                    doubt(
                        DoubtKind.AGAINST_TYPE,
                        key,
                        window,
                        fromMs,
                        asOfMs,
                        changes,
                        TypeConflict.sentence(key, added(changes))));
              }
            });
    List<TrafficGroup> twice = sums.countedTwice();
    if (airport.overlap() == Airport.Overlap.NOT_SAID && !twice.isEmpty()) {
      doubts.add(
          DoubtedMix.attach(
              AirportDoubts.OVERLAP.doubt(
                  window,
                  null,
                  fromMs,
                  asOfMs,
                  added(twice),
                  "counts and single movements both have "
                      + Sentences.about(added(twice), "movement")
                      + " of one time, flow and class, which count once. Give the site `overlap:"
                      + " same` if they are the same flights, or `overlap: separate` if they add"
                      + " up"),
              twice));
    }
    long today = days.dayOf(asOfMs);
    NavigableMap<Long, DayMix> byDay = mix.upTo(today);
    for (Spell spell : spells(byDay, today, findings)) {
      long startMs = Math.max(fromMs, days.startMs(spell.firstDay()));
      long endMs = spell.endDay() > today ? asOfMs : days.startMs(spell.endDay());
      List<TrafficGroup> changes =
          startMs < endMs
              ? spell.changes(doubted(spell, byDay, startMs, endMs, asOfMs))
              : List.of();
      if (added(changes) >= 0.5 && !findings.isConfirmed(spell.key())) {
        doubts.add(
            doubt(
                spell.kind(),
                spell.key(),
                window,
                startMs,
                endMs,
                changes,
                spell.sentence(
                    added(changes), days.period(days.startMs(spell.firstDay()), endMs, asOfMs))));
      }
    }
    return doubts.isEmpty() ? doubts : fewer(doubts);
  }

  private List<Spell> spells(NavigableMap<Long, DayMix> byDay, long today, Findings findings) {
    boolean stand = !mix.changedBefore(today) && today == spellsOfDay;
    for (Map.Entry<String, Boolean> key : confirmed.entrySet()) {
      stand = stand && findings.isConfirmed(key.getKey()) == key.getValue();
    }
    if (!stand) {
      NavigableMap<Long, DayMix> whole = byDay.headMap(today, false);
      confirmed.clear();
      spells =
          Stream.concat(
                  SilentRunway.among(whole, airport).stream(),
                  MixFall.among(
                      whole, airport, key -> confirmed.computeIfAbsent(key, findings::isConfirmed))
                      .stream())
              .toList();
      spellsOfDay = today;
    }
    return spells;
  }

  /** A spell's traffic in a period. A day across its start counts by its share of time. */
  private DayMix doubted(
      Spell spell, NavigableMap<Long, DayMix> byDay, long startMs, long endMs, long asOfMs) {
    DayMix doubted = new DayMix(airport.ends());
    long firstDay = days.dayOf(startMs);
    long firstEndsMs = Math.min(asOfMs, days.startMs(firstDay + 1));
    double firstShare =
        (double) (firstEndsMs - startMs) / (double) (firstEndsMs - days.startMs(firstDay));
    byDay
        .subMap(firstDay, true, days.dayOf(endMs - 1), true)
        .forEach(
            (day, ofDay) ->
                doubted.add(ofDay, spell.share(day, ofDay) * (day == firstDay ? firstShare : 1)));
    return doubted;
  }

  private static Doubt doubt(
      DoubtKind kind,
      String key,
      String window,
      long fromMs,
      long toMs,
      List<TrafficGroup> changes,
      String sentence) {
    Suspicion suspicion = new Suspicion(key, sentence);
    return DoubtedMix.attach(
        kind.doubt(window, null, fromMs, toMs, added(changes), suspicion), changes);
  }

  private static List<Doubt> fewer(List<Doubt> doubts) {
    Map<String, List<Doubt>> byKind = new TreeMap<>();
    doubts.stream()
        .sorted(DoubtKind.LARGEST_FIRST)
        .forEach(
            doubt ->
                byKind.computeIfAbsent(doubt.getKind(), first -> new ArrayList<>()).add(doubt));
    List<Doubt> fewer = new ArrayList<>();
    for (List<Doubt> ofKind : byKind.values()) {
      int shown = ofKind.size() > MOST_DOUBTS ? MOST_DOUBTS - 1 : ofKind.size();
      fewer.addAll(ofKind.subList(0, shown));
      List<Doubt> rest = ofKind.subList(shown, ofKind.size());
      if (!rest.isEmpty()) {
        double movements = DoubtKind.amountOf(rest, doubt -> true);
        fewer.add(
            Doubt.newBuilder(rest.get(0))
                .setKey(null)
                .setAmount(movements)
                .setFrom(Collections.min(rest.stream().map(Doubt::getFrom).toList()))
                .setTo(Collections.max(rest.stream().map(Doubt::getTo).toList()))
                .setReason(
                    rest.size()
                        + " smaller doubts of the kind "
                        + rest.get(0).getKind()
                        + " hold "
                        + Sentences.about(movements, "movement")
                        + ". They show as the larger ones are settled")
                .setMix(
                    rest.stream()
                        .flatMap(doubt -> requireNonNull(doubt.getMix()).stream())
                        .toList())
                .build());
      }
    }
    return fewer;
  }

  private static double added(List<TrafficGroup> changes) {
    return AirportFigures.sum(changes, group -> group.movements() > 0);
  }
}
