package dev.skymargin.engine.replay;

import dev.skymargin.engine.journal.JournalHash;
import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.serde.AvroJson;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Says in which fields a published record and a replayed one differ. Numbers are compared bit for
 * bit.
 */
final class Differences {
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

  static boolean areSame(SpecificRecord one, SpecificRecord other) {
    return Arrays.equals(bytes(one), bytes(other));
  }

  private static byte[] bytes(SpecificRecord record) {
    Packer fields = new Packer();
    JournalHash.pack(record, fields);
    return fields.toBytes();
  }

  private void compare(String path, @Nullable Object published, @Nullable Object replayed) {
    if (published instanceof SpecificRecord one && replayed instanceof SpecificRecord other) {
      // Prose that differs has only slipped to another row.
      one.getSchema().getFields().stream()
          .filter(field -> !Prose.isProse(field))
          .forEach(
              field ->
                  compare(
                      (path + " " + field.name()).strip(),
                      one.get(field.pos()),
                      other.get(field.pos())));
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
