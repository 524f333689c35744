package dev.skymargin.engine.past;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.input.EventTime;
import dev.skymargin.engine.input.Input;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.rules.Rules;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.JournalEntry;
import dev.skymargin.schemas.Tick;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * A run of a journal's entries under one version of the site, summed up so that a search can pass
 * it by. The journal alone decides where each ends, and there is a snapshot between any two.
 */
final class Section {
  /** A monitor gets through this much in a few tenths of a second. */
  private static final long MOST_WORK = 20_000;

  private static final long WORK_OF_AN_ASSESSMENT = 10;

  final int number;
  final long firstOffset;
  final long openedAtMs;

  /** The site's time before the first entry. */
  long startMs = Timing.EARLIEST_MS;

  /** The section in which the site began, or began again. −1 while there is no site. */
  int life = -1;

  /** Whether it opens with a version of the site, its removal, or newer rules. */
  boolean edited;

  /** Whether it leaves the live clock, so that the site's time is again that of its traffic. */
  boolean wentBack;

  boolean live;
  String kind = "";
  String version = "";
  Rules rules = Rules.FIRST;
  long stepMs = Long.MAX_VALUE;
  long appliedAtMs;
  private long bornAtMs;
  private long trafficBeforeMs = Timing.EARLIEST_MS;

  long lastOffset = -1;
  byte[] lastHash = new byte[32];
  long lastWrittenMs = Long.MIN_VALUE;
  long firstTrafficMs = Long.MAX_VALUE;
  long lastTrafficMs = Long.MIN_VALUE;

  /** The span of time that its entries tell of, and the last entry that tells of any. */
  long aboutFromMs = Long.MAX_VALUE;

  long aboutToMs = Long.MIN_VALUE;
  long lastToldOffset = -1;

  /** The last entry that tells of a time which the site had left well behind. */
  long lastBackOffset = -1;

  /** Null unless files brought traffic that the site's time had left behind. */
  @Nullable Late late;

  Basis basis = new Basis();
  private long work;

  /** It goes on from the one before, if there is one. */
  Section(@Nullable Section before, long firstOffset, long openedAtMs) {
    this(before == null ? 0 : before.number + 1, firstOffset, openedAtMs);
    if (before != null) {
      startMs = before.endMs();
      life = before.life;
      live = before.live;
      kind = before.kind;
      version = before.version;
      rules = before.rules;
      stepMs = before.stepMs;
      appliedAtMs = before.appliedAtMs;
      bornAtMs = before.bornAtMs;
      trafficBeforeMs = Math.max(before.trafficBeforeMs, before.lastTrafficMs);
    }
  }

  private Section(int number, long firstOffset, long openedAtMs) {
    this.number = number;
    this.firstOffset = firstOffset;
    this.openedAtMs = openedAtMs;
  }

  /** Takes the version that its first entry leaves in force. */
  void openWith(@Nullable Site site) {
    edited = true;
    if (site == null) {
      life = -1;
      return;
    }
    boolean born = life < 0 || !kind.equals(site.kind().name());
    if (born || !version.equals(site.version())) {
      appliedAtMs = openedAtMs;
    }
    if (born) {
      life = number;
      bornAtMs = openedAtMs;
      startMs = Timing.EARLIEST_MS;
      trafficBeforeMs = Timing.EARLIEST_MS;
    }
    wentBack = !born && live && !site.timing().live();
    startMs = wentBack ? trafficBeforeMs : startMs;
    live = site.timing().live();
    kind = site.kind().name();
    version = site.version();
    stepMs = Math.max(1, site.stepMs());
    startMs = live ? openedAtMs : startMs;
  }

  void add(long offset, JournalEntry entry, SpecificRecord content) {
    lastWrittenMs = Math.max(lastWrittenMs, entry.getWrittenAt().toEpochMilli());
    work += content instanceof Tick ? WORK_OF_AN_ASSESSMENT : 1;
    EventTime about = Lines.about(content);
    if (about == null) {
      return;
    }
    aboutFromMs = Math.min(aboutFromMs, about.fromMs());
    aboutToMs = Math.max(aboutToMs, about.toMs());
    lastToldOffset = offset;
    if (about.fromMs() < endMs() - Late.AFTER.toMillis()) {
      lastBackOffset = offset;
    }
    Input input = Inputs.find(content);
    if (input != null) {
      basis.use(entry);
    }
    if (input != null && input.isTraffic()) {
      long siteMs = endMs();
      // A feed's stragglers are too few to give up the peaks that were published.
      boolean loaded = entry.getFile() != null || (live && about.toMs() < bornAtMs);
      if (loaded && about.toMs() + Late.AFTER.toMillis() < siteMs) {
        late = new Late(about.fromMs(), siteMs, offset).and(late);
      }
      if (!live && Math.floorDiv(about.toMs(), stepMs) > Math.floorDiv(siteMs, stepMs)) {
        work += WORK_OF_AN_ASSESSMENT;
      }
      firstTrafficMs = Math.min(firstTrafficMs, about.fromMs());
      lastTrafficMs = Math.max(lastTrafficMs, about.toMs());
    }
  }

  boolean isFull() {
    return work >= MOST_WORK;
  }

  /** The site's time after the last entry. */
  long endMs() {
    return Math.max(startMs, live ? lastWrittenMs : lastTrafficMs);
  }

  Packer pack() {
    Packer out =
        Packer.of(firstOffset)
            .whole(openedAtMs)
            .whole(startMs)
            .whole(life)
            .flag(edited)
            .flag(live)
            .text(kind)
            .text(version)
            .whole(rules.number())
            .whole(stepMs)
            .whole(appliedAtMs)
            .whole(bornAtMs)
            .whole(trafficBeforeMs)
            .flag(wentBack)
            .whole(lastOffset)
            .bytes(lastHash)
            .whole(lastWrittenMs)
            .whole(firstTrafficMs)
            .whole(lastTrafficMs)
            .whole(aboutFromMs)
            .whole(aboutToMs)
            .whole(lastToldOffset)
            .whole(lastBackOffset)
            .nested(basis.pack());
    return late == null
        ? out
        : out.whole(late.fromMs()).whole(late.untilMs()).whole(late.revision());
  }

  static Section unpack(int number, Unpacker in) {
    Section section = new Section(number, in.whole(), in.whole());
    section.startMs = in.whole();
    section.life = (int) in.whole();
    section.edited = in.flag();
    section.live = in.flag();
    section.kind = in.text();
    section.version = in.text();
    section.rules = requireNonNullElse(Rules.numbered(in.whole()), Rules.NEWEST);
    section.stepMs = in.whole();
    section.appliedAtMs = in.whole();
    section.bornAtMs = in.whole();
    section.trafficBeforeMs = in.whole();
    section.wentBack = in.flag();
    section.lastOffset = in.whole();
    section.lastHash = in.bytes();
    section.lastWrittenMs = in.whole();
    section.firstTrafficMs = in.whole();
    section.lastTrafficMs = in.whole();
    section.aboutFromMs = in.whole();
    section.aboutToMs = in.whole();
    section.lastToldOffset = in.whole();
    section.lastBackOffset = in.whole();
    section.basis = Basis.unpack(in.nested());
    section.late = in.hasMore() ? new Late(in.whole(), in.whole(), in.whole()) : null;
    return section;
  }
}
