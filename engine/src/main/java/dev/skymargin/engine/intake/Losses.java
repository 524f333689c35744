package dev.skymargin.engine.intake;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.engine.input.Claims;
import dev.skymargin.engine.input.FieldRule;
import dev.skymargin.engine.input.Fields;
import dev.skymargin.engine.input.Input;
import dev.skymargin.schemas.LostRow;
import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.Rejection;
import dev.skymargin.schemas.SiteListing;
import dev.skymargin.schemas.Suspected;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What a record that cannot be used stood for, as far as its fields say. A site's bound puts that
 * back.
 */
public final class Losses {

  private static final int LONGEST_TEXT = 1000;

  private Losses() {}

  /** The note of one rejected record. Its period is null if its times cannot be trusted. */
  public static Rejection of(Input input, Fields fields, Instant now) {
    Instant to =
        time(fields, "to", now) != null ? time(fields, "to", now) : time(fields, "time", now);
    Instant from = time(fields, "from", now);
    to = to == null ? from : to;
    Long amount = input.amountIn(fields);
    return Rejection.newBuilder()
        .setCount(1)
        .setTopic(input.topic())
        .setAmount(requireNonNullElse(amount, 1L))
        .setUnsized(amount == null ? true : null)
        .setFrom(from != null && to != null && from.isBefore(to) ? from : to)
        .setTo(to)
        .setClaim(input.claimIn(fields))
        .setOperation(
            fields.get("operation") instanceof Operation operation && operation != Operation.unknown
                ? operation
                : null)
        .build();
  }

  /**
   * The note of all of a file, or of a stretch of a feed, from the fields of a {@link LostRow}. It
   * stands for no rows.
   */
  public static Rejection ofPeriod(Input input, Map<String, Object> fields, Instant now) {
    Rejection note = of(input, fields::get, now);
    note.setCount(0);
    note.setAmount(0L);
    note.setUnsized(null);
    if (fields.get(LostRow.KEY) instanceof String key
        && fields.get(LostRow.TEXT) instanceof String text) {
      note.setSuspected(new Suspected(oneLine(key), oneLine(text)));
    }
    if (fields.get(LostRow.SHARE) instanceof Double share && share > 0 && share <= 1) {
      note.setLostShare(share);
    }
    return note;
  }

  /** It quotes a user's file, and goes into every assessment. */
  private static String oneLine(String text) {
    return text.substring(0, Math.min(LONGEST_TEXT, text.length())).replaceAll("\\p{Cntrl}", " ");
  }

  /** The note of what a feed has lost, for each site that it may have been meant for. */
  public static Map<String, Rejection> bySite(
      Input input, LostRow row, SiteDirectory directory, Instant now) {
    Rejection lost =
        row.count() == 0 ? ofPeriod(input, row.fields(), now) : of(input, row.fields()::get, now);
    boolean rejected = row.count() > 0 && !row.fields().containsKey(LostRow.PASSED_OVER);
    String claim = lost.getClaim();
    List<SiteListing> mayClaim = directory.mayClaim(input, null);
    boolean claimed =
        claim != null && mayClaim.stream().anyMatch(site -> site.getClaims().contains(claim));
    Map<String, Rejection> notes = new TreeMap<>();
    for (SiteListing site : directory.all()) {
      boolean feedsOwn = site.getSite().equals(row.site());
      // A file that is not understood has no kind, so its own site is told whatever the topic.
      if (!mayClaim.contains(site) && !(feedsOwn && lost.getSuspected() != null)) {
        continue;
      }
      boolean named = claim != null && site.getClaims().contains(claim);
      // A row that is no site's is counted where its feed is looked after.
      boolean counted = rejected && (claimed ? named : feedsOwn);
      boolean meant =
          claim == null
              ? feedsOwn || row.site() == null || lost.getLostShare() != null
              : named
                  || (feedsOwn
                      && (input.isDecisive()
                          || Claims.nearest(claim, site.getClaims()).isPresent()));
      Rejection.Builder note =
          Rejection.newBuilder(lost).setCount(counted ? 1 : 0).setClaim(named ? claim : null);
      if (meant) {
        notes.put(site.getSite(), note.build());
      } else if (counted || (row.count() == 0 && lost.getSuspected() == null)) {
        notes.put(site.getSite(), note.setAmount(0L).setUnsized(null).build());
      }
    }
    return notes;
  }

  /** The note of a message that cannot be decoded, for a site that it may have been meant for. */
  public static Rejection undecodable(Input input) {
    boolean ofCounts = input.isTraffic() && input.amountIn(name -> null) == null;
    return Rejection.newBuilder()
        .setCount(0)
        .setTopic(input.topic())
        .setAmount(1L)
        .setUnsized(ofCounts ? true : null)
        .build();
  }

  private static @Nullable Instant time(Fields fields, String name, Instant now) {
    return fields.get(name) instanceof Instant time && FieldRule.USUAL.problem(time, now) == null
        ? time
        : null;
  }
}
