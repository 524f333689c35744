package dev.skymargin.engine.journal;

import static java.util.Objects.requireNonNullElse;

import dev.skymargin.schemas.HeightDeviation;
import dev.skymargin.schemas.Movement;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/** How a record finds its sites: by its airport, fix, region or route. */
public final class Claims {
  /** A position report has a fix and a route. The fix comes first, as the route is optional. */
  private static final List<String> FIELDS = List.of("airport", "fix", "region", "route");

  private Claims() {}

  public static String of(String field, String code) {
    return field + ":" + code;
  }

  /** The claim that an input record answers to. */
  public static String of(SpecificRecord input) {
    SpecificRecord record = Entries.event(input);
    return record instanceof Movement movement && movement.getAirport() != null
        ? of("airport", movement.getAirport())
        : requireNonNullElse(of(record.getClass(), fields(record)), "");
  }

  /** The same from those fields of a record that are known. Null if none of them says. */
  public static @Nullable String of(
      Class<? extends SpecificRecord> type, Function<String, @Nullable Object> fields) {
    // The fix of a height deviation only says where it happened.
    for (String name : type == HeightDeviation.class ? List.of("route") : FIELDS) {
      Object code = fields.apply(name);
      if (code != null) {
        return of(name, code.toString());
      }
    }
    return null;
  }

  /** A record's values by name, with null for a field that it does not have. */
  public static Function<String, @Nullable Object> fields(SpecificRecord record) {
    SpecificRecordBase values = (SpecificRecordBase) record;
    return name -> {
      Schema.Field field = values.getSchema().getField(name);
      return field == null ? null : values.get(field.pos());
    };
  }

  /** Whether a site with these claims can have records of an input schema. */
  public static boolean mayHave(Collection<String> claims, Schema schema) {
    for (String name : FIELDS) {
      Schema.Field field = schema.getField(name);
      if (field != null && claims.stream().anyMatch(claim -> claim.startsWith(of(name, "")))) {
        return true;
      }
      if (field != null && !field.hasDefaultValue()) {
        return false;
      }
    }
    return false;
  }
}
