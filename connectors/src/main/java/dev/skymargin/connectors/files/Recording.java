package dev.skymargin.connectors.files;

import static dev.skymargin.connectors.files.Limited.require;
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
import dev.skymargin.schemas.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A recording of a feed: SBS-1 lines, JSON snapshots, ASTERIX blocks, or a capture of those. */
final class Recording extends TrafficFile {
  private static final Pattern SNAPSHOT_START =
      Pattern.compile("\\{\\s*(\"(now|time|states|aircraft|ac)\"|$)");

  private enum Form {
    SBS("SBS-1 lines"),
    SNAPSHOTS("JSON snapshots"),
    ASTERIX("ASTERIX blocks"),
    CAPTURE("ASTERIX datagrams");

    final String words;

    Form(String words) {
      this.words = words;
    }
  }

  private final FileBytes file;
  private final Form form;
  private final Plan stated;
  private final @Nullable LocalDate date;

  /** The message that is being decoded. A block or a datagram has its number for a line. */
  private Row row = new Row(0, List.of());

  private @Nullable String entry;

  private Recording(Tables tables, SiteRules rules, Form form) throws IOException {
    super(tables, rules);
    this.form = form;
    file = tables.members.get(0).file();
    stated = rules.stated("");
    String given = form == Form.ASTERIX || form == Form.CAPTURE ? stated.values.get("date") : null;
    Optional<Instant> start =
        Optional.ofNullable(given).flatMap(text -> Times.parse(text, ZoneOffset.UTC));
    require(
        given == null || start.isPresent(),
        "the site gives it the date '" + given + "'; write it like 2026-03-01");
    require(given != null || form != Form.ASTERIX, findings.text("undated-asterix"));
    date = start.map(time -> LocalDate.ofInstant(time, ZoneOffset.UTC)).orElse(null);
  }

  /** Null if the file is none. */
  static @Nullable Recording in(Tables tables, SiteRules rules) {
    try {
      byte[] head = tables.members.get(0).file().head();
      if (tables.members.size() > 1
          || FileBytes.startsWith(head, Tables.ZIP + "|" + Tables.PARQUET)) {
        return null;
      }
      OldAsterix.refuse(head);
      String text = Text.of(head);
      if (Capture.isCapture(head)) {
        return new Recording(tables, rules, Form.CAPTURE);
      } else if (Snapshots.isSnapshot(text)) {
        return new Recording(tables, rules, Form.SNAPSHOTS);
      } else if (text.lines().limit(20).anyMatch(Sbs::isMessage)) {
        return new Recording(tables, rules, Form.SBS);
      }
      return AsterixStream.isAsterix(head) ? new Recording(tables, rules, Form.ASTERIX) : null;
    } catch (IOException e) {
      throw FileException.unreadable(tables.name, e, null);
    }
  }

  @Override
  public InputTopic kind() {
    return InputTopic.SURVEILLANCE;
  }

  @Override
  public Understanding understanding() {
    return new Understanding(
        "a recording of " + form.words, List.of(), List.of(), List.of(), findings.all(), entry);
  }

  @Override
  public void read(Sink sink, CountSums sums) {
    Decoded out =
        Decoded.to(
            position -> sink.record(position, row, true),
            () -> sink.leaveAside(LeftAside.NO_POSITION, row),
            why -> sink.reject(why, row, Map.of()));
    try {
      switch (form) {
        case SBS -> readSbs(out);
        case SNAPSHOTS -> readSnapshots(out);
        case ASTERIX, CAPTURE -> readAsterix(out);
      }
    } catch (IOException e) {
      throw FileException.unreadable(name(), e, null);
    }
  }

  private void readSbs(Decoded out) throws IOException {
    Sbs sbs = new Sbs(rules.zone(), Times::parse);
    boolean timedByReceiver = false;
    try (Reader text = file.text()) {
      Lines lines = new Lines(text, Sbs.LONGEST_LINE);
      for (String line = lines.next(); line != null; line = lines.next()) {
        if (!line.isBlank()) {
          row = new Row(lines.number(), List.of(line));
          timedByReceiver |= line.startsWith("MSG");
          sbs.decode(line, null, out);
        }
      }
    }
    if (timedByReceiver
        && stated.timeZone.isEmpty()
        && !rules.zone().normalized().equals(ZoneOffset.UTC)) {
      entry = "files: [{match: " + Plan.quoted(rules.fileName()) + ", timeZone: UTC}]";
      findings.add("receiver-zone", rules.zone(), entry);
    }
  }

  /**
   * A snapshot ends where a line starts the next, so that one which is cut short spoils no other.
   */
  private void readSnapshots(Decoded out) throws IOException {
    Snapshots snapshots = new Snapshots();
    StringBuilder snapshot = new StringBuilder();
    try (Reader text = file.text()) {
      Lines lines = new Lines(text, Snapshots.MOST_BYTES);
      for (String line = lines.next(); line != null; line = lines.next()) {
        if (!snapshot.isEmpty() && SNAPSHOT_START.matcher(line).lookingAt()) {
          snapshots.decode(snapshot.toString(), out);
          snapshot.setLength(0);
        }
        row = snapshot.isEmpty() ? new Row(lines.number(), List.of()) : row;
        snapshot.append(line.strip());
        require(
            !lines.wasCut() && snapshot.length() <= Snapshots.MOST_BYTES,
            "a snapshot is over 64 MB; start each on a new line");
      }
    }
    snapshots.decode(snapshot.toString(), out);
  }

  private void readAsterix(Decoded out) throws IOException {
    Asterix asterix = new Asterix(stated.radar);
    Days days = date == null ? null : Days.from(date);
    try (InputStream in = file.open()) {
      if (form == Form.CAPTURE) {
        Capture.read(
            in,
            (time, frame, from, end) -> {
              row = new Row(row.line() + 1, List.of());
              asterix.decode(frame, from, end, days != null ? days : Days.nearestTo(time), out);
            },
            out);
      } else {
        AsterixStream blocks = new AsterixStream(in);
        do {
          row = new Row(row.line() + 1, List.of());
        } while (blocks.decodeNext(asterix, requireNonNull(days), out));
      }
    }
  }
}
