package dev.skymargin.app.cases;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A row of a case's {@code expected.csv}. What an empty cell would say is not checked. */
record Expectation(NamedCsvRecord row) {
  private static final String OR_SAYS = "or-says";
  private static final String OR_REFUSES = "or-refuses";

  /** Whether it names a word of a message that passes in place of the figures. */
  boolean isWayOut() {
    return List.of(OR_SAYS, OR_REFUSES).contains(row.getField("name"));
  }

  boolean countsRejects() {
    return row.getField("name").equals("rejected");
  }

  boolean isWayOutThrough(String message, boolean refused) {
    return (refused ? isWayOut() : row.getField("name").equals(OR_SAYS))
        && message.contains(row.getField("subject"));
  }

  Optional<String> faultIn(JsonNode assessment) {
    JsonNode figure = figureIn(assessment);
    return !figure.isMissingNode() && hasValue(figure) && hasStatus(figure) && hasBound(figure)
        ? Optional.empty()
        : Optional.of(
            "expected %s, but found %s"
                .formatted(
                    String.join(",", row.getFields()),
                    figure.isMissingNode() ? "no such figure" : figure));
  }

  private JsonNode figureIn(JsonNode assessment) {
    if (countsRejects()) {
      return JsonNodeFactory.instance.objectNode().set("value", assessment.get("rejected"));
    }
    return assessment
        .required("figures")
        .valueStream()
        .filter(
            figure ->
                Stream.of("name", "window")
                        .allMatch(key -> row.getField(key).equals(figure.required(key).textValue()))
                    && row.getField("subject").equals(figure.path("subject").asText("")))
        .reduce(MissingNode.getInstance(), (earlier, later) -> later);
  }

  private boolean hasValue(JsonNode figure) {
    JsonNode found = figure.path("value");
    return number("value")
        .map(
            value ->
                found.isNumber()
                    && Math.abs(found.doubleValue() - value)
                        <= number("tolerance").orElseThrow() * Math.abs(value))
        .orElse(true);
  }

  private boolean hasStatus(JsonNode figure) {
    return cell("status")
        .map(allowed -> List.of(allowed.split("\\|")).contains(figure.path("status").asText()))
        .orElse(true);
  }

  private boolean hasBound(JsonNode figure) {
    Optional<Double> least = number("bound_from");
    Optional<Double> most = number("bound_to");
    JsonNode bound = figure.path("bound");
    return (least.isEmpty() && most.isEmpty())
        || (bound.isNumber()
            && least.orElse(0.0) <= bound.doubleValue()
            && bound.doubleValue() <= most.orElse(Double.POSITIVE_INFINITY));
  }

  private Optional<Double> number(String column) {
    return cell(column).map(Double::valueOf);
  }

  private Optional<String> cell(String column) {
    return row.findField(column).filter(text -> !text.isEmpty());
  }
}
