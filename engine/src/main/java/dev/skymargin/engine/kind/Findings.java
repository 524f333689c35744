package dev.skymargin.engine.kind;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.Oddities;
import dev.skymargin.engine.site.Timing;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Confirmation;
import dev.skymargin.schemas.DailyTraffic;
import dev.skymargin.schemas.Doubt;
import dev.skymargin.schemas.MixEntry;
import dev.skymargin.schemas.Oddity;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Collects what a site's traffic says at one time, before any of it is judged. */
public final class Findings {
  /** How much care the costly figures get, from the least. */
  public enum Effort {
    /** The same as the next, for the windows that alert alone. Nothing but alerts comes of it. */
    ALERTS_ONLY,
    /** A step through recorded traffic: a costly figure is left out unless it has a limit. */
    STATUS_ONLY,
    /** The same figures, but none of them rough: for traffic that is only supposed. */
    JUDGED,
    /** A costly figure may stand until a flow has moved by 0.5%. */
    USUAL,
    /** The same to all that follows, but nobody will see a figure that has no limit. */
    UNSEEN,
    EXACT
  }

  /** The kind of the doubts that lie in the site file. */
  private static final String SITE_FILE = "site-file";

  private final Site site;
  private final Effort effort;
  private final long wallClockMs;
  private final List<Sheet> sheets = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<Doubt> doubts = new ArrayList<>();
  private final List<DailyTraffic> days = new ArrayList<>();
  private final Map<String, Confirmation> byOperators;
  private final List<Confirmation> confirmations = new ArrayList<>();
  private final List<LongConsumer> inSite = new ArrayList<>();
  private final List<Consumer<Assessment>> attachments = new ArrayList<>();
  private boolean exact;
  private boolean forStatusAlone;
  private boolean read;
  private boolean betweenReviews;

  /** {@code byOperators} are the confirmations that operators have given, by their keys. */
  public Findings(
      Site site, Effort effort, long wallClockMs, Map<String, Confirmation> byOperators) {
    this.byOperators = byOperators;
    this.wallClockMs = wallClockMs;
    this.site = site;
    this.effort = effort;
    exact = effort == Effort.EXACT || effort == Effort.JUDGED;
    forStatusAlone = !needsPicture();
    read = effort != Effort.ALERTS_ONLY && effort != Effort.UNSEEN;
    warnings.addAll(site.oddities().notes());
    confirmations.addAll(site.oddities().used());
  }

  /** For the figures with a limit again, under other traffic. Nothing of it is published. */
  public Findings supposed() {
    Findings supposed = new Findings(site, Effort.STATUS_ONLY, wallClockMs, byOperators);
    supposed.exact = exact;
    supposed.forStatusAlone = forStatusAlone;
    supposed.read = false;
    supposed.betweenReviews = betweenReviews;
    return supposed;
  }

  /** Only the figures that alert may leave a trace, and so the others are left out if unseen. */
  public void fallBetweenReviews() {
    betweenReviews = true;
  }

  /** Whether a sheet's figure may be stored, which is {@code judged} if it has a limit. */
  public boolean remembers(Sheet sheet, boolean judged) {
    return !betweenReviews || (judged && site.alertOn().contains(sheet.window()));
  }

  /** False if nothing but the figures with a limit, and their doubts, can matter. */
  public boolean isRead() {
    return read;
  }

  /** The doubts of an assessment's window, for a projection in which each grows by a factor. */
  public static List<Doubt> grownDoubts(
      Assessment present, String window, ToDoubleFunction<Doubt> factor) {
    List<Doubt> grown = new ArrayList<>();
    for (Doubt doubt : requireNonNullElse(present.getDoubts(), List.<Doubt>of())) {
      Double amount = doubt.getAmount();
      List<MixEntry> mix = doubt.getMix();
      if (doubt.getWindow().equals(window) && doubt.getFigures() == null) {
        grown.add(
            Doubt.newBuilder(doubt)
                .setAmount(amount == null ? null : amount * factor.applyAsDouble(doubt))
                .setMix(
                    mix == null
                        ? null
                        : mix.stream()
                            .map(group -> Draft.times(group, factor.applyAsDouble(doubt)))
                            .toList())
                .build());
      }
    }
    return grown;
  }

  public void doubt(Doubt doubt) {
    doubts.add(doubt);
  }

  /** Shows and gives those of some doubts that nobody has confirmed. */
  public List<Doubt> doubtUnlessConfirmed(List<Doubt> some) {
    List<Doubt> open = some.stream().filter(doubt -> !isConfirmed(doubt)).toList();
    doubts.addAll(open);
    return open;
  }

  public boolean isConfirmed(Doubt doubt) {
    return doubt.getKey() != null && isConfirmed(doubt.getKey());
  }

  public List<Doubt> doubts() {
    return doubts;
  }

  public void show(DailyTraffic traffic) {
    days.add(traffic);
  }

  public List<DailyTraffic> days() {
    return days;
  }

  /** Those whose figures are wanted. */
  public List<Timing.Window> windows() {
    List<Timing.Window> windows = new ArrayList<>(site.timing().windows());
    if (effort == Effort.ALERTS_ONLY || (betweenReviews && !read)) {
      windows.removeIf(window -> !site.alertOn().contains(window.label()));
    }
    return windows;
  }

  /** Starts the figures of a window, with its {@code coverage}. */
  public Sheet sheet(Timing.Window window, long coveredMs) {
    long warmUpMs = StrictMath.min(site.timing().warmUpMs(), window.lengthMs());
    String tooEarly = null;
    if (coveredMs < warmUpMs) {
      tooEarly =
          coveredMs == 0
              ? "no traffic covers this window"
              : "only "
                  + Decimals.duration(coveredMs)
                  + " of traffic is covered, and warmUp is "
                  + Decimals.duration(warmUpMs);
    }
    Sheet sheet = start(window.label(), tooEarly);
    sheet.put("coverage", null, (double) coveredMs / window.lengthMs());
    return sheet;
  }

  /** Starts the figures that have no window. */
  public Sheet sheetForNow() {
    return start(Site.NOW, null);
  }

  public Site site() {
    return site;
  }

  /** As the journal gives it. */
  long wallClockMs() {
    return wallClockMs;
  }

  public boolean hasLimitOn(String name) {
    return site.limits().covers(name);
  }

  public void note(Oddity.Harmless because, String text) {
    warnings.add(new Oddity.Note(because, text).text());
  }

  /**
   * Whether the site or an operator has said that an oddity is true. If so, the assessment cites
   * them.
   */
  public boolean isConfirmed(String key) {
    Confirmation given = site.oddities().confirmation(key);
    given = given != null ? given : byOperators.get(key);
    if (given != null && !confirmations.contains(given)) {
      confirmations.add(given);
    }
    return given != null;
  }

  public List<Confirmation> confirmations() {
    return confirmations;
  }

  /**
   * Takes the bound from some figures of a sheet, unless the oddity is confirmed. A projection
   * keeps such a doubt.
   *
   * @param figures names or name/subject. None stands for all that are judged
   */
  public void suspect(
      Sheet sheet,
      String kind,
      Oddity.Suspicion suspicion,
      List<String> figures,
      long fromMs,
      long toMs) {
    if (site.rules().old().knowNoSlips()) {

      if (!warnings.contains(suspicion.text())) {
        warnings.add(suspicion.text());
      }
    } else if (!isConfirmed(suspicion.key())) {
      Doubt doubt = new Doubt();
      doubt.setKind(kind);
      doubt.setWindow(sheet.window());
      doubt.setFrom(Instant.ofEpochMilli(fromMs));
      doubt.setTo(Instant.ofEpochMilli(toMs));
      doubt.setReason(Oddities.orConfirm(suspicion.text(), suspicion.key()));
      doubt.setKey(suspicion.key());
      doubt.setFigures(figures);
      unbound(sheet, doubt, figures);
    }
  }

  /** Notes a doubt in the site file that matters only under a sheet's traffic. */
  public void suspectInSite(Sheet sheet, Oddity.Suspicion suspicion, List<String> figures) {
    inSite.add(asOfMs -> suspect(sheet, SITE_FILE, suspicion, figures, asOfMs, asOfMs));
  }

  /** Adds what is doubted in the site file, once all sheets are written. */
  public void suspectSite(long asOfMs) {
    inSite.forEach(each -> each.accept(asOfMs));
    if (site.refusal() != null) {
      sheets.forEach(sheet -> sheet.unbound(List.of(), figure -> true));
    }
    for (Oddities.Doubted each : site.oddities().doubted()) {
      sheets.stream()
          .filter(sheet -> each.figures().isEmpty() || sheet.judgesAnyOf(each.figures()))
          .forEach(
              sheet -> suspect(sheet, SITE_FILE, each.suspicion(), each.figures(), asOfMs, asOfMs));
    }
  }

  /** Adds what was suspected of an assessment's traffic to a projection of it. */
  public void suspectAsIn(Assessment present) {
    for (Doubt doubt : requireNonNullElse(present.getDoubts(), List.<Doubt>of())) {
      List<String> figures = doubt.getFigures();
      if (figures != null && !doubt.getKind().equals(SITE_FILE) && !isConfirmed(doubt)) {
        sheets.stream()
            .filter(sheet -> sheet.window().equals(doubt.getWindow()))
            .forEach(sheet -> unbound(sheet, doubt, figures));
      }
    }
  }

  private void unbound(Sheet sheet, Doubt doubt, List<String> figures) {
    doubts.add(doubt);
    sheet.unbound(List.of(doubt), figure -> figures.isEmpty() || Sheet.isAmong(figure, figures));
  }

  /** Whether the values of costly figures with these names are wanted. */
  public boolean needsAnyOf(String... names) {
    return (read && needsPicture()) || hasLimitOnAny(names);
  }

  /** Whether stored figures with these names must follow the traffic, even if nobody sees them. */
  public boolean tracksAnyOf(String... names) {
    return (needsPicture() && (read || !betweenReviews)) || hasLimitOnAny(names);
  }

  public boolean hasLimitOnAny(String... names) {
    for (String name : names) {
      if (hasLimitOn(name)) {
        return true;
      }
    }
    return false;
  }

  /** False on the way through recorded traffic, where nobody looks at a picture. */
  public boolean needsPicture() {
    return effort.compareTo(Effort.USUAL) >= 0;
  }

  /** Has a field of the assessment set that only this kind of site knows. */
  public void attach(Consumer<Assessment> setter) {
    attachments.add(setter);
  }

  /** Sets those fields. */
  public Assessment attachTo(Assessment assessment) {
    attachments.forEach(setter -> setter.accept(assessment));
    return assessment;
  }

  /** Whether the assessment that this is part of, or gives the bounds of, needs no picture. */
  public boolean isForStatusAlone() {
    return forStatusAlone;
  }

  public boolean mustBeExact() {
    return exact;
  }

  /** Whether even the costliest figures with no limit are to be given. */
  boolean needsAll() {
    return effort == Effort.EXACT;
  }

  public List<Sheet> sheets() {
    return sheets;
  }

  public List<String> warnings() {
    return warnings;
  }

  private Sheet start(String window, @Nullable String tooEarly) {
    Sheet sheet = new Sheet(site, window, tooEarly, read);
    sheets.add(sheet);
    return sheet;
  }
}
