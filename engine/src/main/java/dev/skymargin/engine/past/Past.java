package dev.skymargin.engine.past;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.journal.Entries;
import dev.skymargin.engine.journal.Journal;
import dev.skymargin.engine.kind.Findings;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.state.MemoryStore;
import dev.skymargin.engine.state.Store;
import dev.skymargin.engine.state.Table;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.JournalLine;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Answers the two questions about a site's past, from its journal alone: what was known at a time,
 * and what is known now about it. Both are the monitor, run from the nearest snapshot to where that
 * time falls in the journal. For the second, it then takes all that came later about that time.
 *
 * <p>It is for one thread. A question that has no answer throws {@link NoSuchMoment}.
 */
public final class Past {
  private final String siteId;
  private final Contents contents;
  private final Lives lives;
  private final Runs runs;

  /** Gives a monitor at an offset, which has assessed the entries from a second one. */
  private final BiFunction<Long, Long, Run> runTo;

  /** Reads the journal as it is now, and keeps snapshots in memory. */
  public Past(Journal journal) {
    this(journal, new MemoryStore());
    update();
  }

  /**
   * Takes up the snapshots that a store has, which may also hold those of other sites. Call {@link
   * #update} before the first question.
   */
  public Past(Journal journal, Store store) {
    siteId = journal.siteId();
    Parser parser = new Parser();
    contents = new Contents(journal, Table.in(store, siteId), parser::parse);
    lives = new Lives(siteId, contents);
    runs = new Runs(siteId, contents, store, parser::parse);
    runTo = runs::to;
  }

  private Past(Past past, @Nullable Site other) {
    siteId = past.siteId;
    contents = past.contents;
    lives = past.lives;
    runs = past.runs;
    runTo = (offset, looksFrom) -> runs.fromTheStart(offset, looksFrom, other);
  }

  /**
   * The same past with no snapshots, so that each reading has all its alerts. {@code other} takes
   * the place of every version of the site, under the journal's rules and on its clock.
   */
  public Past rerun(@Nullable Site other) {
    return new Past(this, other);
  }

  /** Reads what the journal has gained. */
  public void update() {
    contents.update();
  }

  /** That of the last entry that has been read, or −1. */
  public long lastOffset() {
    return contents.lastOffset();
  }

  /** Makes one snapshot ahead of need, and says whether there was one to make. */
  public boolean snapshotNext() {
    return runs.snapshotNext();
  }

  /** The last figures of the journal. */
  public Reading latest() {
    return shown(Long.MAX_VALUE);
  }

  /**
   * What was known at a time: the last figures that the monitor had by then. Before the journal
   * began, it is recorded traffic up to that time, as the load that passed that time left it.
   */
  public Reading asKnown(Instant time) {
    long timeMs = time.toEpochMilli();
    if (lastOffset() >= 0 && timeMs >= contents.get(0).openedAtMs) {
      return shown(timeMs);
    }
    List<Section> life = lives.at(timeMs);
    if (Cut.sinceTimeWentBack(life, timeMs).get(0).live) {
      throw new NoSuchMoment(
          "nothing was known of %s at %s, as its journal began at %s"
              .formatted(siteId, time, Instant.ofEpochMilli(life.get(0).openedAtMs)),
          true);
    }
    return concluded(life, timeMs, Reading.Kind.RECORDED);
  }

  /** What is known now about a time: every record of it or before it, whenever it came. */
  public Reading knownNow(Instant time) {
    return concluded(lives.at(time.toEpochMilli()), time.toEpochMilli(), Reading.Kind.HINDSIGHT);
  }

  /**
   * A time as the site's history has it, and so its causes and its report: as the screens showed
   * it, unless that was in recorded traffic or files have brought more of it since.
   */
  public Reading inHistory(Instant time) {
    long timeMs = time.toEpochMilli();
    List<Section> life = lives.at(timeMs);
    Late late = late();
    boolean watched =
        timeMs >= life.get(0).openedAtMs
            && contents.holding(Cut.bySiteTime(contents, life, timeMs).offset).live;
    Reading shown = watched && (late == null || !late.holds(timeMs)) ? shown(timeMs) : null;
    return shown != null && shown.assessment().getAsOf() != null ? shown : knownNow(time);
  }

  /** What was known just after one entry, such as that of an alert. */
  public Reading knownAfter(long offset) {
    Run run = runTo.apply(offset, offset);
    Assessment figures = run.last != null ? run.last : run.conclude(Findings.Effort.EXACT);
    return reading(figures, Reading.Kind.SHOWN, run, offset, basisUpTo(offset));
  }

  /** The version that the journal ends with, or null. */
  public @Nullable Site lastSite() {
    return contents.site();
  }

  /** The version that was in force after one entry, or null. */
  public @Nullable Site siteAfter(long offset) {
    Section section = contents.holding(offset);
    return section.number == contents.last().number ? contents.site() : runs.after(section).site();
  }

  /** The version that was in force at a time. Null if there is no such moment. */
  public @Nullable Site siteAt(Instant time) {
    try {
      long timeMs = time.toEpochMilli();
      return siteAfter(Cut.bySiteTime(contents, lives.at(timeMs), timeMs).offset);
    } catch (NoSuchMoment none) {
      return null;
    }
  }

  /** The entry with which the site last began, or −1. */
  public long bornOffset() {
    List<Section> life = lives.last();
    return life.isEmpty() ? -1 : life.get(0).firstOffset;
  }

  /** Null unless files have brought the site, since it last began, records that were late. */
  public @Nullable Late late() {
    return lives.late();
  }

  /**
   * What is known now about each step of a span, with the figures that have a limit. The steps end
   * at whole multiples of their length, and at the span's two ends. The visitor may put other
   * questions.
   */
  public void course(Instant from, Instant to, Duration step, Consumer<Assessment> visitor) {
    long fromMs = from.toEpochMilli();
    List<Section> life = lives.at(fromMs);
    Cut cut = Cut.bySiteTime(contents, life, fromMs);
    Run run = runWithLater(life, cut, fromMs, line -> true, new Basis());
    new Course(this, contents, life, run, cut.offset)
        .walk(fromMs, to.toEpochMilli(), step.toMillis(), visitor);
  }

  /**
   * Stays the same for as long as the answers about a time do. The exception is a correction that
   * moves a record from before that time to long after it.
   */
  public long revision(Instant time) {
    long timeMs = time.toEpochMilli();
    if (lastOffset() < 0 || timeMs >= contents.last().lastWrittenMs) {
      return lastOffset();
    }
    long revision = -1;
    for (Section section : contents.all()) {
      revision = section.edited ? section.firstOffset : revision;
      if (section.aboutFromMs <= timeMs) {
        revision = Math.max(revision, section.lastToldOffset);
      }
    }
    return revision;
  }

  private Reading shown(long timeMs) {
    Cut cut = Cut.byWallClock(contents, timeMs);
    Run run = runTo.apply(cut.offset, cut.lastTickOffset);
    // A section may have no whole tick up to the cut.
    int section = contents.holding(cut.offset).number;
    for (int back = 0; run.last == null; back = 2 * back + 1) {
      if (run.looksFrom == contents.get(0).firstOffset) {
        throw new NoSuchMoment(siteId + " had not been assessed by then", false);
      }
      run = runTo.apply(cut.offset, contents.get(Math.max(0, section - back)).firstOffset);
    }
    long offset = run.last.getJournalOffset();
    Basis basis = basisUpTo(offset);
    int life = contents.holding(offset).life;
    if (life >= 0 && timeMs < Long.MAX_VALUE) {
      contents.read(
          after(contents.life(life), offset, each -> each.aboutFromMs <= timeMs),
          offset,
          line -> {
            if (isRecordBy(Lines.content(line), timeMs)) {
              basis.late();
            }
          });
    }
    return reading(run.last, Reading.Kind.SHOWN, run, offset, basis);
  }

  private Reading concluded(List<Section> life, long timeMs, Reading.Kind kind) {
    Cut cut = Cut.bySiteTime(contents, life, timeMs);
    Basis basis = basisUpTo(cut.offset);
    long[] lastUsed = {cut.offset};
    Run run =
        runWithLater(
            life,
            cut,
            timeMs,
            line -> {
              String load = requireNonNull(line.getEntry()).getLoad();
              boolean inTheLoad = load != null && load.equals(cut.load);
              if (!inTheLoad && isRecordBy(Lines.content(line), timeMs)) {
                basis.late();
              }
              boolean used = inTheLoad || kind == Reading.Kind.HINDSIGHT;
              lastUsed[0] = used ? line.getOffset() : lastUsed[0];
              return used;
            },
            basis);
    Assessment figures = run.conclude(Findings.Effort.EXACT);
    // The monitor's own are of the entries as it took them, out of their turn.
    Section last = contents.holding(lastUsed[0]);
    figures.setJournalOffset(last.lastOffset);
    figures.setJournalHash(HexFormat.of().formatHex(last.lastHash));
    figures.setUnwatchedFrom(null);
    return reading(figures, kind, run, cut.offset, basis);
  }

  /** A monitor at a cut, which has then been told what some later entries say of that time. */
  private Run runWithLater(
      List<Section> life, Cut cut, long timeMs, Predicate<JournalLine> isUsed, Basis basis) {
    Run run = runTo.apply(cut.offset, Long.MAX_VALUE);
    if (contents.holding(cut.offset).live && timeMs < life.get(0).openedAtMs) {
      run.goByEvents();
    }
    run.endAt(timeMs);
    List<JournalLine> confirmations = new ArrayList<>();
    contents.read(
        after(life, cut.offset, each -> each.aboutFromMs <= timeMs || runs.mayCorrect(each)),
        cut.offset,
        line -> {
          SpecificRecord content = Lines.content(line);
          EventTime about = Lines.about(content);
          if (content == null || about == null) {
            return;
          }
          // A later record still takes back the one that it corrects.
          if ((Entries.isInput(content) || !about.isAfter(timeMs)) && isUsed.test(line)) {
            if (content instanceof Confirmation) {
              confirmations.add(line);
            } else {
              run.tell(line);
            }
            if (isRecordBy(content, timeMs)) {
              basis.use(requireNonNull(line.getEntry()));
            }
          }
        });
    // Each is assessed at once, which must not be with half of the records.
    confirmations.forEach(run::tell);
    return run;
  }

  private Reading reading(
      Assessment figures, Reading.Kind kind, Run run, long offset, Basis basis) {
    Section section = contents.holding(offset);
    return new Reading(
        figures,
        kind,
        run.site(),
        section.life < 0 ? null : Instant.ofEpochMilli(section.appliedAtMs),
        basis,
        run.alerts);
  }

  private Basis basisUpTo(long offset) {
    Basis basis = new Basis();
    Section last = contents.holding(offset);
    if (last.life >= 0) {
      contents.all().subList(last.life, last.number).forEach(each -> basis.use(each.basis));
      contents.read(
          last.firstOffset,
          offset,
          line -> {
            JournalEntry entry = line.getEntry();
            if (entry != null && Entries.isInput(Entries.content(entry))) {
              basis.use(entry);
            }
          });
    }
    return basis;
  }

  private static List<Section> after(List<Section> life, long offset, Predicate<Section> wanted) {
    return life.stream().filter(each -> each.lastToldOffset > offset).filter(wanted).toList();
  }

  private static boolean isRecordBy(@Nullable SpecificRecord content, long timeMs) {
    return content != null && Entries.isInput(content) && !EventTime.of(content).isAfter(timeMs);
  }
}
