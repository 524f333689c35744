package dev.skymargin.connectors.check;

import dev.skymargin.connectors.files.CountSums;
import dev.skymargin.connectors.files.LeftAside;
import dev.skymargin.connectors.files.Row;
import dev.skymargin.connectors.files.SiteRules;
import dev.skymargin.connectors.files.TrafficFile;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.SurveillancePosition;
import java.io.File;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Asks whether the records of a file can be true, with no knowledge of its layout. It stands
 * between the reader and whatever takes the records. What it finds is settled, put into the bound
 * row by row, or given as a suspicion.
 */
public final class Check implements TrafficFile.Sink {
  /** Takes the outcomes of the check too. */
  public interface Sink extends TrafficFile.Sink {
    /** The row is another's movement under a further flight number. */
    default void codeShare(Row row) {
      passOver(row);
    }

    /**
     * A row has had its outcome, but may stand for a record that will not count, with these fields.
     */
    default void mayBeLost(Map<String, Object> fields) {}
  }

  private final TrafficFile file;
  private final String name;
  private final Sink sink;
  private final CodeShares codeShares;
  private final Repeats repeats = new Repeats();
  private final RunwayCapacity capacity;
  private final AirportCodes codes;
  private final Altitudes altitudes = new Altitudes();
  private final TimeOrder order = new TimeOrder();
  private long noTime;
  private long noCount;
  private long firstNoCountLine;
  private long contradicted;
  private long firstContradictingLine;

  public Check(TrafficFile file, SiteRules rules, Sink sink) {
    this.file = file;
    this.sink = sink;
    name = nameOf(file.name());
    codes = new AirportCodes(rules.known().getOrDefault("airport", List.of()));
    capacity = new RunwayCapacity(rules.known().getOrDefault("runway", List.of()).size());
    codeShares = new CodeShares(rules.forFile(name).zone(), this::passOn, sink::codeShare);
  }

  /** A file's name without the folders of someone's machine. */
  public static String nameOf(String path) {
    return path.substring(path.lastIndexOf(File.separatorChar) + 1);
  }

  /** The suspicion of a file that was not read to its end. */
  public static Oddity.Suspicion unread(String path, String why) {
    return new Oddity.Suspicion(
        "unread/" + nameOf(path), "it could not be read, so its traffic may be missing: " + why);
  }

  /** Reads all of the file into the sink. */
  public void read(CountSums sums) {
    try {
      file.read(this, sums);
    } finally {
      codeShares.flush();
    }
  }

  /** All that is odd in the file, the reader's findings too. It is whole once the file is read. */
  public List<Oddity> oddities() {
    List<Oddity> all = new ArrayList<>(file.understanding().oddities());
    all.addAll(codeShares.oddities(name));
    all.addAll(repeats.oddities());
    all.addAll(capacity.oddities(name));
    all.addAll(codes.oddities());
    if (noTime > 0) {
      all.add(
          new Oddity.Note(
              Oddity.Harmless.IN_THE_BOUND,
              counted(noTime, "row")
                  + " "
                  + LeftAside.NO_TIME.words()
                  + " did not count, and went into the bounds"));
    }
    if (noCount > 0) {
      all.add(
          new Oddity.Suspicion(
              "no-count/" + name,
              counted(noCount, "row")
                  + " "
                  + LeftAside.NO_COUNT.words()
                  + ", as on line "
                  + firstNoCountLine
                  + ", may stand for any number of movements. Give the number, or 0, and load the"
                  + " file again"));
    }
    if (contradicted > 0) {
      all.add(
          new Oddity.Suspicion(
              "replaced-counts/" + name,
              counted(contradicted, "row")
                  + " replaced an earlier one that agrees in all but its count, as on line "
                  + firstContradictingLine
                  + ". If the two add up, sum them or tell them apart by a column, and load the"
                  + " file again"));
    }
    if (order.isBroken()) {
      all.add(
          new Oddity.Suspicion(
              "time-order/" + name,
              "many positions are out of time order, so flights may be missed. Sort the file by"
                  + " time, earliest first, and load it again"));
    }
    if (entry() != null) {
      all.add(
          new Oddity.Suspicion(
              "feet/" + file.titleWithNoUnit("altitude"),
              "its altitudes look like metres, so flights may be missed: " + unitOfAltitudes()));
    }
    return all;
  }

  /** An entry for the site's {@code files:} that would settle a suspicion, or null. */
  public @Nullable String entry() {
    String title = file.titleWithNoUnit("altitude");
    return title != null && altitudes.lookLikeMetres() ? inMetres(title) : null;
  }

  /** How the altitudes were read, if the file names no unit. */
  public @Nullable String unitOfAltitudes() {
    String title = file.titleWithNoUnit("altitude");
    return title == null
        ? null
        : "the column '"
            + title
            + "' is read as feet; if it is in metres, say so in the site: "
            + inMetres(title);
  }

  private static String inMetres(String title) {
    return "files: [{columns: {altitude: \"" + title.replaceAll("[\"\\\\]", "") + " (m)\"}}]";
  }

  @Override
  public void record(SpecificRecord record, Row row) {
    take(record, row, true);
  }

  @Override
  public void another(SpecificRecord record, Row row) {
    take(record, row, false);
  }

  @Override
  public void summed(Row row) {
    sink.summed(row);
  }

  @Override
  public void reject(String reason, Row row) {
    reject(reason, row, Map.of());
  }

  @Override
  public void reject(String reason, Row row, Map<String, Object> readable) {
    // A reject with no time takes that of the record before it.
    codeShares.flush();
    sink.reject(reason, row, readable);
  }

  @Override
  public void passOver(Row row) {
    sink.passOver(row);
  }

  @Override
  public void leaveAside(LeftAside why, Row row) {
    sink.leaveAside(why, row);
    if (why == LeftAside.NO_TIME) {
      noTime++;
      sink.mayBeLost(Map.of());
    } else if (why == LeftAside.NO_COUNT && noCount++ == 0) {
      firstNoCountLine = row.line();
    } else if (why == LeftAside.CONTRADICTED && contradicted++ == 0) {
      firstContradictingLine = row.line();
    }
  }

  private void take(SpecificRecord record, Row row, boolean standsForRow) {
    if (record instanceof Movement movement) {
      codeShares.add(
          new Listed(
              movement,
              row,
              standsForRow,
              Listed.aircraft(file.cell(row, "registration"), file.cell(row, "icao24"))));
      return;
    }
    if (record instanceof SurveillancePosition position) {
      order.add(position);
      altitudes.add(position);
      send(record, row, standsForRow);
    } else {
      checkAndSend(record, row, standsForRow, null);
    }
  }

  private void passOn(Listed listed) {
    checkAndSend(listed.movement, listed.row, listed.standsForRow, listed.aircraft);
  }

  private void checkAndSend(
      SpecificRecord record, Row row, boolean standsForRow, @Nullable String aircraft) {
    Repeats.Effect effect = repeats.of(record, aircraft, row.line());
    if (codes.mayBeOurs(record) && effect == Repeats.Effect.NEW) {
      capacity.add(record);
    }
    send(record, row, standsForRow);
    if (effect == Repeats.Effect.DISPLACES) {
      sink.mayBeLost(fieldsOf(record));
    }
  }

  private void send(SpecificRecord record, Row row, boolean standsForRow) {
    if (standsForRow) {
      sink.record(record, row);
    } else {
      sink.another(record, row);
    }
  }

  /** When and whose it is. The aircraft is left out, as the record that gave way had its own. */
  private static Map<String, Object> fieldsOf(SpecificRecord record) {
    Map<String, Object> fields = new HashMap<>();
    for (String name : List.of("time", "airport", "fix", "route", "region")) {
      Schema.Field field = record.getSchema().getField(name);
      fields.compute(name, (same, none) -> field == null ? null : record.get(field.pos()));
    }
    return fields;
  }

  static String counted(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }
}
