package dev.skymargin.engine.replay;

import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.serde.AvroJson;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;

/**
 * Says in which fields a published record and a replayed one differ. Numbers are compared bit for
 * bit, and prose not at all.
 */
final class Differences {
  /** The places of each kind of record's fields, but for its prose. */
  private static final ClassValue<int[]> COMPARED =
      new ClassValue<>() {
        @Override
        protected int[] computeValue(Class<?> type) {
          return SpecificData.get().getSchema(type).getFields().stream()
              .filter(field -> !Prose.isProse(field))
              .mapToInt(Schema.Field::pos)
              .toArray();
        }
      };

  private final List<String> found = new ArrayList<>();

  private Differences() {}

  static List<String> between(SpecificRecord published, SpecificRecord replayed) {
    Differences differences = new Differences();
    if (!areSame(published, replayed)) {
      differences.compare("", published, replayed);
      if (differences.found.isEmpty()) {
        differences.found.add("the figures are in another order, or one is doubled");
      }
    }
    return differences.found;
  }

  private static boolean areSame(@Nullable Object one, @Nullable Object other) {
    // Classes first, as Java tests for an interface by a search.
    if (one == null || other == null || one instanceof String || one instanceof Double) {
      return Objects.equals(one, other);
    }
    if (one instanceof SpecificRecordBase record) {
      return other.getClass() == one.getClass()
          && haveSameFields(record, (SpecificRecordBase) other);
    }
    if (one instanceof Boolean
        || one instanceof Enum<?>
        || !(one instanceof List<?> items && other instanceof List<?> others)) {
      return one.equals(other);
    }
    boolean same = items.size() == others.size();
    for (int i = 0; same && i < items.size(); i++) {
      same = areSame(items.get(i), others.get(i));
    }
    return same;
  }

  private static boolean haveSameFields(SpecificRecordBase one, SpecificRecordBase other) {
    for (int field : COMPARED.get(one.getClass())) {
      if (!areSame(one.get(field), other.get(field))) {
        return false;
      }
    }
    return true;
  }

  private void compare(String path, @Nullable Object published, @Nullable Object replayed) {
    if (published instanceof SpecificRecord one && replayed instanceof SpecificRecord other) {
      for (int field : COMPARED.get(one.getClass())) {
        compare(
            (path + " " + one.getSchema().getFields().get(field).name()).strip(),
            one.get(field),
            other.get(field));
      }
    } else if (published instanceof List<?> one && replayed instanceof List<?> other) {
      Map<String, Object> ones = byName(path, one);
      Map<String, Object> others = byName(path, other);
      Stream.concat(ones.keySet().stream(), others.keySet().stream())
          .distinct()
          .forEach(name -> compare(name, ones.get(name), others.get(name)));
    } else if (!Objects.equals(published, replayed)) {
      found.add(path + ": published " + shown(published) + ", replayed " + shown(replayed));
    }
  }

  private static Map<String, Object> byName(String path, List<?> items) {
    Map<String, Object> byName = new LinkedHashMap<>();
    for (Object item : items) {
      byName.put(
          item instanceof Figure figure
              ? FigureValues.key(figure.getName(), figure.getSubject())
                  + " ("
                  + figure.getWindow()
                  + ")"
              : path + "[" + byName.size() + "]",
          item);
    }
    return byName;
  }

  private static String shown(@Nullable Object value) {
    return value == null
        ? "nothing"
        : value instanceof Figure figure
            ? "a figure with the value " + shown(figure.getValue())
            : AvroJson.compact(value);
  }
}
