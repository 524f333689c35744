package dev.skymargin.app.history;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.Assessment;
import dev.skymargin.schemas.Figure;
import dev.skymargin.schemas.Status;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A change of a site's status, with the value that every figure had just after it. */
public record StatusChange(
    Instant at, Status previous, Status status, Map<FigureId, Double> values) {
  private static final double LEAST_MOVE = 0.005;

  /** A term that has moved. */
  public record Move(String name, @Nullable String subject, double from, double to) {
    /** So that halving counts as much as doubling. */
    double size() {
      return Math.abs(Math.log(to / from));
    }
  }

  static StatusChange of(Assessment assessment, Instant at, Status previous) {
    return new StatusChange(at, previous, assessment.getStatus(), valuesOf(assessment));
  }

  public static Map<FigureId, Double> valuesOf(Assessment assessment) {
    Map<FigureId, Double> values = new LinkedHashMap<>();
    for (Figure figure : assessment.getFigures()) {
      if (figure.getValue() != null) {
        values.put(FigureId.of(figure), figure.getValue());
      }
    }
    return values;
  }

  /** Of each of some terms, the subject that has moved most since. The largest move comes first. */
  public List<Move> movesTo(Map<FigureId, Double> later, List<FigureId> terms) {
    Map<String, Move> byName = new LinkedHashMap<>();
    for (FigureId term : terms) {
      Double from = values.get(term);
      Double to = later.get(term);
      if (from != null && to != null && Math.abs(to - from) > LEAST_MOVE * from) {
        byName.merge(
            term.name(),
            new Move(term.name(), term.subject(), from, to),
            (one, other) -> other.size() > one.size() ? other : one);
      }
    }
    return byName.values().stream()
        .sorted(Comparator.comparingDouble(Move::size).reversed())
        .toList();
  }

  static StatusChange unpack(Unpacker in) {
    StatusChange change =
        new StatusChange(
            Instant.ofEpochMilli(in.whole()),
            Status.valueOf(in.text()),
            Status.valueOf(in.text()),
            new LinkedHashMap<>());
    while (in.hasMore()) {
      change.values.put(FigureId.unpack(in), in.real());
    }
    return change;
  }

  Packer pack() {
    Packer out = Packer.of(at.toEpochMilli()).text(previous.name()).text(status.name());
    values.forEach((id, value) -> id.packInto(out).real(value));
    return out;
  }
}
