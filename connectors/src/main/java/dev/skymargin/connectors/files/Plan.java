package dev.skymargin.connectors.files;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.skymargin.connectors.surveillance.Radar;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.io.IOCase;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/**
 * How a table is read. It is an entry of a site's {@code files:}, which may leave any part open.
 * {@link Look} fills in the rest, and {@link Execution} does as it says.
 */
@JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public final class Plan {
  static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY)
          .enable(SerializationFeature.WRITE_SINGLE_ELEM_ARRAYS_UNWRAPPED)
          .defaultSetterInfo(JsonSetter.Value.forValueNulls(Nulls.AS_EMPTY))
          .build();

  enum DateOrder {
    dmy,
    mdy
  }

  enum Decimal {
    point,
    comma
  }

  enum Order {
    asWritten,
    newestFirst,
    shuffled
  }

  /** A pattern for the file's name, and the sheet, list or table in it. Empty for all. */
  String match = "";

  String part = "";
  String kind = "";
  String separator = "";

  /** The line of the header, or its two lines. */
  List<Long> header = new ArrayList<>();

  /** Whether the periods stand in the header, with a column each. */
  @Nullable Boolean across;

  /** Our column to theirs, or to several counts that add up. */
  Map<String, List<String>> columns = new TreeMap<>();

  Map<String, String> values = new TreeMap<>();
  Map<String, Map<String, String>> rename = new TreeMap<>();

  /** Their column to the values of the only rows that count, and of the rows that do not. */
  Map<String, List<String>> where = new TreeMap<>();

  Map<String, List<String>> except = new TreeMap<>();
  List<String> fillDown = new ArrayList<>();
  List<String> ignore = new ArrayList<>();

  /** Whether a row has a landing and the take-off after it, and not the two ends of one flight. */
  @Nullable Boolean turnRounds;

  @Nullable Boolean midnightCancels;

  /** What a count's date or time stands for, such as {@code 1mo}. */
  String period = "";

  /** The month in which a year such as 2023-24 starts. */
  @Nullable Integer yearStarts;

  @Nullable DateOrder dateOrder;
  @Nullable Decimal decimal;
  @Nullable Order order;
  String timeZone = "";
  List<Radar> radar = new ArrayList<>();

  /** A new plan, in which a later one's word wins. */
  static Plan merged(List<Plan> plans) {
    ObjectNode all = JSON.createObjectNode();
    for (Plan plan : plans) {
      for (Map.Entry<String, JsonNode> key : JSON.<JsonNode>valueToTree(plan).properties()) {
        if (all.get(key.getKey()) instanceof ObjectNode earlier
            && key.getValue() instanceof ObjectNode later) {
          earlier.setAll(later);
        } else if (!key.getKey().equals("radar")) {
          all.set(key.getKey(), key.getValue());
        }
      }
    }
    Plan merged = JSON.convertValue(all, Plan.class);
    plans.forEach(plan -> merged.radar.addAll(plan.radar));
    return merged;
  }

  /** From a site's {@code files:}. */
  public static List<Plan> allIn(JsonNode files) {
    return files.isNull() ? List.of() : List.of(JSON.convertValue(files, Plan[].class));
  }

  /** The value of one of its simple keys, or nothing. */
  String get(String key) {
    return JSON.valueToTree(this).path(key).toString().replace("\"", "");
  }

  void set(String key, String value) {
    Uncheck.run(() -> JSON.updateValue(this, Map.of(key, value)));
  }

  Map<String, String> renamed(String ours) {
    return rename.computeIfAbsent(ours, first -> new TreeMap<>());
  }

  Plan copy() {
    return merged(List.of(this));
  }

  boolean appliesTo(String fileName) {
    return match.isEmpty()
        || FilenameUtils.wildcardMatch(fileName, match.strip(), IOCase.INSENSITIVE);
  }

  /** Whether one of our columns that fits a pattern is read, or has a value for every row. */
  boolean has(String pattern) {
    Stream<String> all = Stream.concat(columns.keySet().stream(), values.keySet().stream());
    return all.anyMatch(ours -> Words.matches(pattern, ours));
  }

  /** The titles of those of our columns that fit a pattern. */
  Stream<String> theirs(String pattern) {
    Stream<String> ours = columns.keySet().stream().filter(its -> Words.matches(pattern, its));
    return ours.map(columns::get).flatMap(List::stream);
  }

  /** The titles that it cannot do without. */
  Stream<String> titles() {
    return Stream.concat(theirs("*"), filtered());
  }

  Stream<String> filtered() {
    return Stream.concat(where.keySet().stream(), except.keySet().stream());
  }

  /** {@code time} for {@code time@landing}. */
  static String field(String ours) {
    return ours.split("@", 2)[0];
  }

  /** Whether it has a field, for both operations or for one. */
  boolean hasField(String field) {
    return has(field + "|" + field + "@*");
  }

  /** As one line of a site file. Every text is quoted, so that no title can end it. */
  static String entry(List<Plan> plans) {
    return plans.stream()
        .map(plan -> yaml(JSON.valueToTree(plan)))
        .collect(joining(", ", "files: [", "]"));
  }

  private static String yaml(JsonNode node) {
    if (node.isObject()) {
      UnaryOperator<String> key = text -> text.matches("\\w[\\w@]*") ? text : quoted(text);
      return node.propertyStream()
          .map(its -> key.apply(its.getKey()) + ": " + yaml(its.getValue()))
          .collect(joining(", ", "{", "}"));
    }
    return node.isArray()
        ? node.valueStream().map(Plan::yaml).collect(joining(", ", "[", "]"))
        : node.isTextual() ? quoted(node.asText()) : node.toString();
  }

  public static String quoted(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replaceAll("\\p{Cc}", " ") + '"';
  }
}
