package dev.skymargin.engine.journal;

import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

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
    String field = fieldOf(record.getSchema());
    return of(field, String.valueOf(record.get(record.getSchema().getField(field).pos())));
  }

  /** The field by which the records of an input schema are claimed. */
  public static String fieldOf(Schema schema) {
    for (String name : FIELDS) {
      if (schema.getField(name) != null) {
        return name;
      }
    }
    throw new IllegalArgumentException(schema.getName() + " is no input record");
  }
}
