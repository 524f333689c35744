package dev.skymargin.engine.input;

import static java.util.Objects.requireNonNull;

import dev.skymargin.engine.site.Timing;
import dev.skymargin.models.aircraft.AircraftTypes;
import dev.skymargin.schemas.ConfirmedFall;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.Tracked;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * One type of record that a kind of site takes, with all that intake, a load and a monitor must
 * know of it. A kind extends this once for each record, and overrides what is not usual.
 *
 * <p>The record's schema gives its {@linkplain EventTime event time}. Its fields are flat, as they
 * are the columns of a file.
 */
public abstract class Input {
  private final Supplier<? extends SpecificRecord> blank;
  private final Class<? extends SpecificRecord> type;
  private final Schema schema;
  private final @Nullable InputTopic source;
  private final Schema.Field[] claimFields;

  /** By the position of their fields. */
  private final FieldRule[] rules;

  /**
   * A record that users send.
   *
   * @param claimFields the fields that say whose a record is. The first that has a value decides
   * @param rules by field, for those that are not {@link FieldRule#USUAL}
   */
  protected Input(InputTopic source, List<String> claimFields, Map<String, FieldRule> rules) {
    this(source::newRecord, source, claimFields, rules);
  }

  /** One that only the tracker, a stage or an operator makes. */
  protected Input(Supplier<? extends SpecificRecord> blank, List<String> claimFields) {
    this(blank, null, claimFields, Map.of());
  }

  private Input(
      Supplier<? extends SpecificRecord> blank,
      @Nullable InputTopic source,
      List<String> claimFields,
      Map<String, FieldRule> rules) {
    this.blank = blank;
    this.source = source;
    type = blank.get().getClass();
    schema = blank.get().getSchema();
    this.claimFields =
        claimFields.stream().map(name -> field(schema, name)).toArray(Schema.Field[]::new);
    this.rules = new FieldRule[schema.getFields().size()];
    Arrays.fill(this.rules, FieldRule.USUAL);
    rules.forEach((name, rule) -> this.rules[field(schema, name).pos()] = rule);
  }

  /** A record without the tracker's wrapping. */
  public static SpecificRecord event(SpecificRecord input) {
    return input instanceof Tracked tracked ? (SpecificRecord) tracked.getEvent() : input;
  }

  /** A record with no field set. */
  public final SpecificRecord newRecord() {
    return blank.get();
  }

  public final Class<? extends SpecificRecord> type() {
    return type;
  }

  /** Null for one that users do not send. */
  public final @Nullable InputTopic source() {
    return source;
  }

  public final @Nullable String topic() {
    return source == null ? null : source.topic();
  }

  public final boolean isOfPeriods() {
    return EventTime.isPeriodIn(schema);
  }

  /** The claim that a record answers to, or "" if it names none. */
  public final String claimOf(SpecificRecord record) {
    for (Schema.Field field : claimFields) {
      Object code = record.get(field.pos());
      if (code != null) {
        return Claims.of(field.name(), code.toString());
      }
    }
    return "";
  }

  /** The same for a row that could not be used. Null if what was read of it does not say. */
  public final @Nullable String claimIn(Fields row) {
    for (Schema.Field field : claimFields) {
      String code = row.code(field.name());
      if (code != null) {
        return Claims.of(field.name(), code);
      }
    }
    return null;
  }

  /** The same from a Kafka key alone. */
  public final @Nullable String claimOfKey(String key) {
    return claimIn(name -> source != null && name.equals(source.keyField()) ? key : null);
  }

  /** Whether a site with these claims can have such records. */
  public final boolean suits(Collection<String> claims) {
    for (Schema.Field field : claimFields) {
      if (claims.stream().anyMatch(claim -> claim.startsWith(Claims.of(field.name(), "")))) {
        return true;
      }
      if (!field.hasDefaultValue()) {
        return false;
      }
    }
    return false;
  }

  /**
   * Brings a record to one spelling, in place.
   *
   * @return the first thing that makes it unusable, or null
   */
  public @Nullable String screen(SpecificRecord record, Instant now) {
    String first = null;
    // Every field is visited, so that a bad record still finds its site.
    for (Schema.Field field : schema.getFields()) {
      FieldRule rule = rules[field.pos()];
      Object given = record.get(field.pos());
      Object value = rule.normal(given);
      String problem =
          value == null ? (field.hasDefaultValue() ? null : "is empty") : rule.problem(value, now);
      if (value != null ? !value.equals(given) : given != null && problem == null) {
        record.put(field.pos(), value);
      }
      if (first == null && problem != null) {
        first = field.name() + " " + problem;
      }
    }
    if (first == null && isOfPeriods()) {
      EventTime period = EventTime.of(record);
      if (period.toMs() <= period.fromMs()) {
        return "to "
            + Instant.ofEpochMilli(period.toMs())
            + " is not after from "
            + Instant.ofEpochMilli(period.fromMs());
      }
    }
    return first != null ? first : contradiction(record);
  }

  /** What is wrong with a record whose fields are each sound, or null. */
  protected @Nullable String contradiction(SpecificRecord record) {
    return null;
  }

  /**
   * Gives a record that has no name one made of its place in its topic, so that it counts once even
   * if the topic is read again.
   */
  public void nameByPlace(SpecificRecord record, int partition, long offset) {}

  /** Two records that are further apart than this are not the same, unless they have one name. */
  public long sameWithinMs() {
    return Timing.HOUR_MS;
  }

  /** What a later record would name this one by to correct it, whatever its time. Null for none. */
  public @Nullable String nameAtAnyTime(SpecificRecord record) {
    return null;
  }

  /** False for evidence about the traffic, which adds none and moves no clock. */
  public boolean isTraffic() {
    return true;
  }

  /**
   * The fall that a record confirms if an operator stands behind it, or null if it is no such
   * record. Who did so is left blank.
   */
  public @Nullable ConfirmedFall asFall(SpecificRecord record) {
    return null;
  }

  /** How much traffic a row that could not be used stood for. Null if it may be any amount. */
  public @Nullable Long amountIn(Fields row) {
    return 1L;
  }

  /**
   * True if one record can decide the risk, so that a lost one is never taken for another site's.
   */
  public boolean isDecisive() {
    return false;
  }

  /** Whether a claim has the form of a real place's code, and so need not be a misspelling. */
  public boolean isWellFormed(String claim) {
    return false;
  }

  /** Starts on one file, for a site that knows these types of aircraft. */
  public FileReview review(AircraftTypes types) {
    return rejectedRows -> List.of();
  }

  /** Adds a record that was used to the summary of its file. */
  public void summarise(SpecificRecord record, FileSummary summary) {
    summary.spans(EventTime.of(record));
  }

  /** What to say of a file that is read for no site, and has so many different claims. */
  public List<Oddity> remarksOnClaims(long claims) {
    return List.of();
  }

  private static Schema.Field field(Schema schema, String name) {
    return requireNonNull(schema.getField(name), () -> schema.getName() + " has no field " + name);
  }
}
