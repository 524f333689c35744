package dev.skymargin.connectors.files;

import static java.util.Objects.requireNonNull;

import dev.skymargin.connectors.surveillance.Asterix;
import dev.skymargin.connectors.surveillance.AsterixStream;
import dev.skymargin.connectors.surveillance.Capture;
import dev.skymargin.connectors.surveillance.Days;
import dev.skymargin.connectors.surveillance.Decoded;
import dev.skymargin.connectors.surveillance.Lines;
import dev.skymargin.connectors.surveillance.Sbs;
import dev.skymargin.connectors.surveillance.Snapshots;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.Oddity;
import dev.skymargin.schemas.SurveillancePosition;
import dev.skymargin.schemas.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A recording of a surveillance feed: SBS-1 lines, JSON snapshots, ASTERIX blocks, or a capture of
 * those.
 */
final class Recording extends TrafficFile {
  private static final Pattern SNAPSHOT_START =
      Pattern.compile("\\{\\s*(\"(now|time|states|aircraft|ac)\"|$)");

  private enum Form {
    SBS,
    SNAPSHOTS,
    ASTERIX,
    CAPTURE
  }

  private final Path path;

  private final ReadingRules rules;
  private final Form form;
  private final @Nullable LocalDate date;

  /** Whether SBS-1 lines came with no time of arrival before them. */
  private boolean timedByReceiver;

  private Recording(Tables tables, Path path, String name, ReadingRules rules, Form form) {
    super(name, tables);
    this.path = path;
    this.rules = rules;
    this.form = form;
    String given =
        form == Form.ASTERIX || form == Form.CAPTURE ? rules.stated("").values.get("date") : null;
    try {
      date = given == null ? null : LocalDate.parse(given);
    } catch (DateTimeException e) {
      throw new FileException(
          name, "the site gives it the date '" + given + "'; write it like 2026-03-01");
    }
    if (date == null && form == Form.ASTERIX) {
      throw new FileException(
          name,
          "ASTERIX has times of day and no date\n"
              + "Give the date of its start in the site, as in files: [{values: {date:"
              + " 2026-03-01}}]");
    }
  }

  /** Null if the file is none. */
  static @Nullable Recording in(Tables tables, String name, ReadingRules rules) {
    Path path = tables.soleFile();
    if (path == null) {
      return null;
    }
    try {
      byte[] head = FileBytes.head(path);
      if (FileBytes.isZip(head) || ParquetTable.isParquet(head)) {
        return null;
      }
      OldAsterix.refuse(head, name);
      String text = Text.of(head);
      Form form =
          Capture.isCapture(head)
              ? Form.CAPTURE
              : Snapshots.isSnapshot(text)
                  ? Form.SNAPSHOTS
                  : text.lines().limit(20).anyMatch(Sbs::isMessage)
                      ? Form.SBS
                      : AsterixStream.isAsterix(head) ? Form.ASTERIX : null;
      return form == null ? null : new Recording(tables, path, name, rules, form);
    } catch (IOException e) {
      throw FileException.unreadable(name, e);
    }
  }

  @Override
  public InputTopic kind() {
    return InputTopic.SURVEILLANCE;
  }

  @Override
  public Understanding understanding() {
    boolean zoneInDoubt =
        timedByReceiver
            && rules.stated("").timeZone.isEmpty()
            && !rules.zone().normalized().equals(ZoneOffset.UTC);
    String entry = "files: [{match: " + Plan.quoted(rules.fileName()) + ", timeZone: UTC}]";
    String words =
        switch (form) {
          case SBS -> "SBS-1 lines";
          case SNAPSHOTS -> "JSON snapshots";
          case ASTERIX -> "ASTERIX blocks";
          case CAPTURE -> "ASTERIX datagrams";
        };
    return new Understanding(
        "a recording of " + words,
        List.of(),
        List.of(),
        List.of(),
        zoneInDoubt
            ? List.of(
                new Oddity.Suspicion(
                    "receiver-zone",
                    "its times name no time zone, and are read in "
                        + rules.zone()
                        + ", as dump1090 writes them; readsb writes UTC, for which the site needs "
                        + entry))
            : List.of(),
        zoneInDoubt ? entry : null);
  }

  @Override
  public void read(Sink sink, CountSums sums) {
    Messages out = new Messages(sink);
    try (InputStream in = FileBytes.open(path)) {
      switch (form) {
        case SBS ->
            readSbs(new Lines(Text.reader(in, TextFile.of(path).charset()), Sbs.LONGEST_LINE), out);
        case SNAPSHOTS ->
            readSnapshots(
                new Lines(Text.reader(in, TextFile.of(path).charset()), Snapshots.MOST_BYTES), out);
        case ASTERIX -> readAsterix(in, out);
        case CAPTURE -> readCapture(in, out);
      }
    } catch (IOException e) {
      throw FileException.unreadable(name(), e);
    }
  }

  private void readSbs(Lines lines, Messages out) throws IOException {
    Sbs sbs = new Sbs(rules.zone());
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (!line.isBlank()) {
        out.row = new Row(lines.number(), List.of(line));
        timedByReceiver |= line.startsWith("MSG");
        sbs.decode(line, null, out);
      }
    }
  }

  /**
   * A snapshot ends where a line starts the next, so that one which is cut short spoils no other.
   */
  private static void readSnapshots(Lines lines, Messages out) throws IOException {
    Snapshots snapshots = new Snapshots();
    StringBuilder snapshot = new StringBuilder();
    for (String line = lines.next(); ; line = lines.next()) {
      if (!snapshot.isEmpty() && (line == null || SNAPSHOT_START.matcher(line).lookingAt())) {
        snapshots.decode(snapshot.toString(), out);
        snapshot.setLength(0);
      }
      if (line == null) {
        return;
      }
      if (snapshot.isEmpty()) {
        out.row = new Row(lines.number(), List.of());
      }
      if (lines.wasCut() || snapshot.append(line.strip()).length() > Snapshots.MOST_BYTES) {
        throw new IOException("a snapshot is over 64 MB; start each on a new line");
      }
    }
  }

  private void readAsterix(InputStream in, Messages out) throws IOException {
    AsterixStream blocks = new AsterixStream(in);
    Asterix asterix = new Asterix(rules.stated("").radar);
    Days days = Days.from(requireNonNull(date));
    do {
      out.count();
    } while (blocks.decodeNext(asterix, days, out));
  }

  private void readCapture(InputStream in, Messages out) throws IOException {
    Asterix asterix = new Asterix(rules.stated("").radar);
    Days given = date == null ? null : Days.from(date);
    Capture.read(
        in,
        (time, frame, from, end) -> {
          out.count();
          asterix.decode(frame, from, end, given != null ? given : Days.nearestTo(time), out);
        },
        out);
  }

  private static final class Messages implements Decoded {
    private final Sink sink;
    private Row row = new Row(0, List.of());

    Messages(Sink sink) {
      this.sink = sink;
    }

    /** Where there are no lines, the number of a block or a datagram stands for one. */
    void count() {
      row = new Row(row.line() + 1, List.of());
    }

    @Override
    public void position(SurveillancePosition position) {
      sink.record(position, row);
    }

    @Override
    public void skipped() {
      sink.passOver(row);
    }

    @Override
    public void undecodable(String why) {
      sink.reject(why, row);
    }
  }
}
