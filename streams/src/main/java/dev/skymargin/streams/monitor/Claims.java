package dev.skymargin.streams.monitor;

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
  public static String of(SpecificRecord record) {
    for (String name : FIELDS) {
      Schema.Field field = record.getSchema().getField(name);
      if (field != null) {
        return of(name, String.valueOf(record.get(field.pos())));
      }
    }
    throw new IllegalArgumentException(record.getSchema().getName() + " is no input record");
  }
}
