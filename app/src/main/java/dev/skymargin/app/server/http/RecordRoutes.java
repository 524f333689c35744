package dev.skymargin.app.server.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.engine.intake.SiteDirectory;
import dev.skymargin.engine.kind.Inputs;
import dev.skymargin.engine.site.Spelling;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.SiteListing;
import io.javalin.http.Context;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecord;

/**
 * Takes input records as JSON. A request is taken whole or not at all, so its sender knows what to
 * send again.
 */
final class RecordRoutes {
  private static final int MOST_PROBLEMS = 100;

  private record Problem(int index, String reason) {}

  private record Refused(String error, List<Problem> problems) {}

  /** {@code unclaimed} of those accepted are for no site. */
  private record Accepted(int accepted, int unclaimed) {}

  private final Backend backend;

  RecordRoutes(Backend backend) {
    this.backend = backend;
  }

  void post(Context http) throws IOException {
    InputTopic input = input(http.pathParam("kind"));
    JsonNode body = Json.body(http);
    List<JsonNode> items = body.isArray() ? body.valueStream().toList() : List.of(body);
    SiteDirectory directory = new SiteDirectory(backend.current().listings());
    List<SpecificRecord> records = new ArrayList<>();
    List<Problem> problems = new ArrayList<>();
    for (int index = 0; index < items.size(); index++) {
      try {
        records.add(usable(read(input, items.get(index)), directory));
      } catch (Refusal e) {
        problems.add(new Problem(index, String.valueOf(e.getMessage())));
      }
    }
    if (!problems.isEmpty()) {
      Json.reply(
          http.status(422),
          new Refused(
              problems.size()
                  + " of "
                  + Numbers.counted(items.size(), "record")
                  + " cannot be used, so none was taken",
              problems.subList(0, Math.min(MOST_PROBLEMS, problems.size()))));
      return;
    }
    backend.submissions().send(input, records);
    Json.reply(
        http.status(202),
        new Accepted(
            records.size(),
            (int)
                records.stream().filter(record -> directory.claimants(record).isEmpty()).count()));
  }

  /** One that only some of its sites refuse goes on, and intake rejects it for those. */
  private static SpecificRecord usable(SpecificRecord record, SiteDirectory directory) {
    String problem = Inputs.screen(record, Instant.now());
    if (problem != null) {
      throw new Refusal(422, problem);
    }
    List<SiteListing> claimants = directory.claimants(record);
    List<String> refusals =
        claimants.stream()
            .map(site -> SiteDirectory.refusal(site, record))
            .filter(Objects::nonNull)
            .toList();
    if (!refusals.isEmpty() && refusals.size() == claimants.size()) {
      throw new Refusal(422, refusals.get(0));
    }
    return record;
  }

  private static SpecificRecord read(InputTopic input, JsonNode item) {
    SpecificRecord record = input.newRecord();
    List<Schema.Field> fields = record.getSchema().getFields();
    Json.only(item, fields.stream().map(Schema.Field::name).toList());
    for (Schema.Field field : fields) {
      JsonNode value = item.path(field.name());
      if (!value.isMissingNode() && !value.isNull()) {
        Schema type = field.schema();
        record.put(
            field.pos(), read(field.name(), type.isUnion() ? type.getTypes().get(1) : type, value));
      } else if (field.hasDefaultValue()) {
        record.put(field.pos(), SpecificData.get().getDefaultValue(field));
      } else {
        throw new Refusal(422, field.name() + " is missing");
      }
    }
    return record;
  }

  private static Object read(String name, Schema type, JsonNode value) {
    if (type.getLogicalType() != null) {
      return time(name, value);
    }
    boolean whole = value.isNumber() && value.canConvertToExactIntegral();
    return switch (type.getType()) {
      case BOOLEAN -> checked(value.isBoolean(), value.asBoolean(), name, "true or false");
      case INT -> checked(whole && value.canConvertToInt(), value.asInt(), name, "a whole number");
      case LONG ->
          checked(whole && value.canConvertToLong(), value.asLong(), name, "a whole number");
      case DOUBLE -> checked(value.isNumber(), value.asDouble(), name, "a number");
      case ENUM -> {
        List<String> symbols =
            type.getEnumSymbols().stream()
                .filter(symbol -> !symbol.equals(type.getEnumDefault()))
                .toList();
        String symbol =
            checked(
                symbols.contains(value.asText()),
                value.asText(),
                name,
                String.join(" or ", symbols));
        yield SpecificData.get().createEnum(symbol, type);
      }
      default -> checked(value.isTextual(), value.asText(), name, "text, in quotes");
    };
  }

  /** Never a bare number, which could be seconds or milliseconds. */
  static Instant time(String name, JsonNode value) {
    try {
      return Instant.ofEpochMilli(OffsetDateTime.parse(value.asText()).toInstant().toEpochMilli());
    } catch (DateTimeException | ArithmeticException e) {
      throw new Refusal(
          422,
          name
              + " "
              + Json.quoted(value.asText())
              + " is not a time with an offset, like 2026-03-01T06:00:00Z");
    }
  }

  private static <T> T checked(boolean fits, T value, String name, String wanted) {
    if (!fits) {
      throw new Refusal(422, name + " must be " + wanted);
    }
    return value;
  }

  private static InputTopic input(String kind) {
    List<String> kinds = InputTopic.all().stream().map(InputTopic::label).toList();
    if (!kinds.contains(kind)) {
      throw new Refusal(
          404,
          "there is no kind of record " + Json.quoted(kind) + "; " + Spelling.hint(kind, kinds));
    }
    return InputTopic.named(kind);
  }
}
