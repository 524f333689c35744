package dev.skymargin.app.server.http;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.skymargin.app.kafka.Freshness;
import dev.skymargin.engine.causes.Causes;
import dev.skymargin.engine.kind.Site;
import dev.skymargin.engine.past.Late;
import dev.skymargin.engine.past.Past;
import dev.skymargin.engine.past.Reading;
import dev.skymargin.schemas.Alert;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.SiteListing;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Puts the routes' questions to a site's {@link Past} in turn, and keeps the answers a while. */
final class Moments {
  private static final int MOST_ANSWERS = 32;

  /** For the one change that {@link Past#revision} does not see. */
  private static final Duration KEPT_FOR = Duration.ofMinutes(1);

  private enum Question {
    AS_KNOWN(Past::asKnown),
    KNOWN_NOW(Past::knownNow),
    IN_HISTORY(Past::inHistory);

    @SuppressWarnings("ImmutableEnumChecker") // Each is a method.
    final BiFunction<Past, Instant, Reading> answer;

    Question(BiFunction<Past, Instant, Reading> answer) {
      this.answer = answer;
    }
  }

  private final Backend backend;
  private final Turns turns = new Turns("look into the past");
  private final Cache<List<Object>, Reading> readings =
      Caffeine.newBuilder()
          .maximumSize(MOST_ANSWERS)
          .softValues()
          .expireAfterWrite(KEPT_FOR)
          .build();

  Moments(Backend backend) {
    this.backend = backend;
  }

  /** What the parameters {@code at} and {@code hindsight} ask for. Null for the present. */
  @Nullable Reading asked(SiteListing listing, Query query) {
    Instant at = query.time("at");
    boolean hindsight = query.flag("hindsight");
    if (at == null) {
      if (hindsight) {
        throw new Refusal(400, "hindsight needs at");
      }
      return null;
    }
    Assessment latest = backend.board().assessment(listing, Instant.now());
    requirePast("at", at, latest);
    return Freshness.shown(
        read(latest, hindsight ? Question.KNOWN_NOW : Question.AS_KNOWN, at), at);
  }

  /** The same or else the present, with its version of the site. */
  Causes.Moment withSite(SiteListing listing, Query query) {
    Reading past = asked(listing, query);
    return past != null
        ? withSite(past)
        : new Causes.Moment(
            backend.sites().get(listing), backend.board().assessment(listing, Instant.now()));
  }

  static Causes.Moment withSite(Reading reading) {
    Causes.Moment moment = Causes.Moment.of(reading);
    if (moment == null) {
      throw new Refusal(404, "no version of this site was in force then");
    }
    return moment;
  }

  /** The latest figures with their own version, which the listing may be ahead of. */
  Causes.Moment present(SiteListing listing, Assessment latest) {
    Site listed = backend.sites().get(listing);
    return listed.version().equals(latest.getSiteVersion())
            && listed.rules().number() == latest.getModelVersion()
        ? new Causes.Moment(listed, latest)
        : withSite(after(latest.getSite(), latest.getJournalOffset()));
  }

  Reading inHistory(Assessment latest, Instant time) {
    return read(latest, Question.IN_HISTORY, time);
  }

  /** The figures that raised an alert. */
  Reading at(Alert alert) {
    return after(alert.getSite(), alert.getJournalOffset());
  }

  /** Recorded traffic may be a little ahead of the wall clock. */
  static void requirePast(String name, @Nullable Instant time, Assessment latest) {
    Instant asOf = latest.getAsOf();
    if (time != null && time.isAfter(Instant.now()) && (asOf == null || time.isAfter(asOf))) {
      throw new Refusal(400, name + " must be in the past, and " + time + " is in the future");
    }
  }

  private Reading read(Assessment latest, Question question, Instant time) {
    String id = latest.getSite();
    Instant asOf = latest.getAsOf();
    // The journal may be ahead of the latest figures.
    long wanted = asOf == null || time.isAfter(asOf) ? Long.MAX_VALUE : latest.getJournalOffset();
    // An open page asks for its causes again and again, and no new record is of so long ago.
    boolean settled =
        question == Question.IN_HISTORY && asOf != null && time.plus(Late.AFTER).isBefore(asOf);
    Object revision =
        ask(
            id,
            wanted,
            past -> settled ? Arrays.asList(past.bornOffset(), past.late()) : past.revision(time));
    return answer(
        List.of(id, question, time, revision), id, past -> question.answer.apply(past, time));
  }

  private Reading after(String siteId, long offset) {
    return answer(List.of(siteId, offset), siteId, past -> upTo(offset, past).knownAfter(offset));
  }

  private Reading answer(List<Object> key, String siteId, Function<Past, Reading> question) {
    Reading known = readings.getIfPresent(key);
    return known != null
        ? known
        : turns.take(() -> readings.get(key, absent -> backend.pasts().ask(siteId, question)));
  }

  private <T> T ask(String siteId, long offset, Function<Past, T> question) {
    return backend.pasts().ask(siteId, past -> question.apply(upTo(offset, past)));
  }

  private static Past upTo(long offset, Past past) {
    if (past.lastOffset() < offset) {
      past.update();
    }
    return past;
  }
}
