package dev.skymargin.connectors.check;

import dev.skymargin.connectors.files.CountSums;
import dev.skymargin.connectors.files.Findings;
import dev.skymargin.connectors.files.LeftAside;
import dev.skymargin.connectors.files.Plan;
import dev.skymargin.connectors.files.Row;
import dev.skymargin.connectors.files.RunwayCapacity;
import dev.skymargin.connectors.files.TrafficFile;
import dev.skymargin.schemas.Movement;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.SurveillancePosition;
import java.io.File;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Asks whether the records of a file can be true, with no knowledge of its layout. It stands
 * between the reader and whatever takes the records. What it finds is settled, put into the bound
 * row by row, or given as a suspicion.
 */
public final class Check implements TrafficFile.Sink {
  /** So many other airports make a table of many, which keeps to one kind of code. */
  private static final int MANY_AIRPORTS = 3;

  private final TrafficFile file;
  private final TrafficFile.Sink sink;
  private final Findings findings;
  private final CodeShares codeShares;
  private final Repeats repeats = new Repeats();
  private final RunwayCapacity capacity = new RunwayCapacity();
  private final Tracks tracks = new Tracks();
  private final SortedSet<String> otherAirports = new TreeSet<>();

  public Check(TrafficFile file, TrafficFile.Sink sink) {
    this.file = file;
    this.sink = sink;
    findings = new Findings(nameOf(file.name()));
    codeShares = new CodeShares(file.rules.zone());
  }

  /** A file's name without the folders of someone's machine. */
  public static String nameOf(String path) {
    return path.substring(path.lastIndexOf(File.separatorChar) + 1);
  }

  /** The suspicion of a file that was not read to its end. */
  public static Oddity.Suspicion unread(String path, String why) {
    return (Oddity.Suspicion) new Findings(nameOf(path)).oddity("unread", why);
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
    codeShares.report(findings);
    repeats.report(findings);
    capacity.report(findings, file.rules);
    for (String code : otherAirports) {
      if (otherAirports.size() < MANY_AIRPORTS && file.rules.mayBeAnotherName(code)) {
        findings.add("other-airport", code, file.rules.known("airport").get(0));
      }
    }
    if (tracks.areOutOfOrder()) {
      findings.add("time-order");
    }
    if (entry() != null) {
      findings.add("feet", file.bareAltitude(), unitOfAltitudes());
    }
    return Stream.concat(file.understanding().oddities().stream(), findings.all().stream())
        .toList();
  }

  /** An entry for the site's {@code files:} that would settle a suspicion, or null. */
  public @Nullable String entry() {
    return file.bareAltitude() != null && tracks.lookLikeMetres() ? inMetres() : null;
  }

  /** How the altitudes were read, if the file names no unit. */
  public @Nullable String unitOfAltitudes() {
    String title = file.bareAltitude();
    return title == null ? null : findings.text("in-feet", title, inMetres());
  }

  private String inMetres() {
    return "files: [{columns: {altitude: " + Plan.quoted(file.bareAltitude() + " (m)") + "}}]";
  }

  @Override
  public void record(SpecificRecord record, Row row, boolean standsForRow) {
    if (record instanceof Movement movement) {
      String aircraft = file.aircraft(row);
      Consumer<Boolean> outcome =
          counts -> {
            if (counts) {
              passOn(record, row, standsForRow, aircraft);
            } else if (standsForRow) {
              leaveAside(LeftAside.CODE_SHARE, row);
            }
          };
      codeShares.add(new Listed(movement, row, aircraft, outcome));
    } else if (record instanceof SurveillancePosition position) {
      tracks.add(position);
      sink.record(record, row, standsForRow);
    } else {
      passOn(record, row, standsForRow, null);
    }
  }

  @Override
  public void reject(String reason, Row row, Map<String, Object> readable) {
    // A loss with no time takes that of the record before it.
    codeShares.flush();
    sink.reject(reason, row, readable);
  }

  @Override
  public void leaveAside(LeftAside why, Row row) {
    sink.leaveAside(why, row);
    switch (why) {
      case CODE_SHARE -> findings.tally("code-shares", row);
      case NO_COUNT -> findings.tally("no-count", row);
      case CONTRADICTED -> findings.tally("replaced-counts", row);
      case NO_TIME -> {
        findings.tally("no-time", row);
        codeShares.flush();
        sink.mayBeLost(Map.of());
      }
      default -> {}
    }
  }

  private void passOn(
      SpecificRecord record, Row row, boolean standsForRow, @Nullable String aircraft) {
    Repeats.Effect effect = repeats.of(record, aircraft, row, findings);
    String other = file.rules.otherAirportOf(record);
    if (other == null && effect == Repeats.Effect.NEW) {
      capacity.add(record);
    } else if (other != null && otherAirports.size() < MANY_AIRPORTS) {
      otherAirports.add(other.toUpperCase(Locale.ROOT));
    }
    sink.record(record, row, standsForRow);
    if (effect == Repeats.Effect.DISPLACES) {
      // When and whose it is. The aircraft is left out, as the record that gave way had its own.
      Map<String, Object> fields = new HashMap<>();
      for (String name : List.of("time", "airport", "fix", "route", "region")) {
        Schema.Field field = record.getSchema().getField(name);
        fields.compute(name, (same, none) -> field == null ? null : record.get(field.pos()));
      }
      sink.mayBeLost(fields);
    }
  }
}
