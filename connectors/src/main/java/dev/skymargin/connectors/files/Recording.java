package dev.skymargin.connectors.files;

import static java.time.ZoneOffset.UTC;
import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import dev.skymargin.connectors.surveillance.Asterix;
import dev.skymargin.connectors.surveillance.AsterixRecord;
import dev.skymargin.connectors.surveillance.AsterixStream;
import dev.skymargin.connectors.surveillance.Capture;
import dev.skymargin.connectors.surveillance.Days;
import dev.skymargin.connectors.surveillance.Decoded;
import dev.skymargin.connectors.surveillance.Lines;
import dev.skymargin.connectors.surveillance.Sbs;
import dev.skymargin.connectors.surveillance.Snapshots;
import dev.skymargin.schemas.InputTopic;
import dev.skymargin.schemas.text.Text;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** A recording of a feed: SBS-1 lines, JSON snapshots, ASTERIX blocks, or a capture of those. */
final class Recording extends TrafficFile {
  private static final int BLOCKS_TRIED = 50;

  private final String form;
  private final List<FileBytes> files;

  /** The message that is being decoded. A block or a datagram has its number for a line. */
  private Row row = new Row(0, List.of());

  private @Nullable Days days;
  private @Nullable String entry;

  private Recording(Tables tables, SiteRules rules, String form, List<FileBytes> files) {
    super(tables, rules);
    this.form = form;
    this.files = files;
    String date = rules.stated("").values.get("date");
    if (date != null && form.startsWith("ASTERIX")) {
      Instant start = Times.parse(date, UTC).orElseThrow(() -> Refusal.of("bad-date", date));
      days = Days.from(LocalDate.ofInstant(start, UTC));
    } else if (form.equals("ASTERIX blocks")) {
      throw Refusal.of("undated-asterix");
    }
    if (files.size() < tables.members.size()) {
      findings.add("left-out", "part of the archive", "it is no recording of " + form);
    }
  }

  /** Null unless the file is one, or most of an archive's files are. */
  static @Nullable Recording in(Tables tables, SiteRules rules) {
    var byForm = tables.members.stream().collect(groupingBy(Recording::formOf));
    var most = Collections.max(byForm.entrySet(), comparing(its -> its.getValue().size()));
    return most.getKey().isEmpty()
        ? null
        : new Recording(tables, rules, most.getKey(), most.getValue());
  }

  private static String formOf(FileBytes file) {
    byte[] head = Uncheck.get(file::head);
    if (!FileBytes.formOf(head, "zip", "parquet").isEmpty()) {
      return "";
    }
    refuseOldEditions(Capture.isCapture(head) ? datagrams(head) : head);
    String text = Text.of(head);
    if (Capture.isCapture(head)) {
      return "ASTERIX datagrams";
    } else if (Snapshots.isSnapshot(text)) {
      return "JSON snapshots";
    } else if (text.lines().limit(20).anyMatch(Sbs::isMessage)) {
      return "SBS-1 lines";
    }
    return AsterixStream.isAsterix(head) ? "ASTERIX blocks" : "";
  }

  @Override
  public InputTopic kind() {
    return InputTopic.SURVEILLANCE;
  }

  @Override
  public Understanding understanding() {
    return new Understanding(
        "a recording of " + form, List.of(), List.of(), List.of(), findings.all(), entry);
  }

  @Override
  void readAll(Sink sink, CountSums sums) throws IOException {

    Runnable skipped = () -> sink.leaveAside(LeftAside.NO_POSITION, row);
    for (FileBytes file : files) {
      String place = files.size() > 1 ? file.member + ": " : "";
      Consumer<String> lost = why -> sink.reject(place + why, row, Map.of());
      Decoded out = Decoded.to(position -> sink.record(position, row, true), skipped, lost);
      switch (form) {
        case "SBS-1 lines" -> readSbs(file, out);
        case "JSON snapshots" -> readSnapshots(file, out);
        default -> readAsterix(file, out);
      }
    }
  }

  private void readSbs(FileBytes file, Decoded out) throws IOException {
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
        && rules.stated("").timeZone.isEmpty()
        && !rules.zone().normalized().equals(UTC)) {
      entry = "files: [{match: " + Plan.quoted(rules.fileName()) + ", timeZone: UTC}]";
      findings.add("receiver-zone", rules.zone(), entry);
    }
  }

  /** A snapshot ends where a line starts the next, so one that is cut short spoils no other. */
  private void readSnapshots(FileBytes file, Decoded out) throws IOException {
    Snapshots snapshots = new Snapshots();
    StringBuilder snapshot = new StringBuilder();
    try (Reader text = file.text()) {
      Lines lines = new Lines(text, Snapshots.MOST_BYTES);
      for (String line = lines.next(); line != null; line = lines.next()) {
        if (!snapshot.isEmpty() && Shapes.start("snapshot", line) != null) {
          snapshots.decode(snapshot.toString(), out);
          snapshot.setLength(0);
        }
        row = snapshot.isEmpty() ? new Row(lines.number(), List.of()) : row;
        snapshot.append(line.strip());
        if (lines.wasCut() || snapshot.length() > Snapshots.MOST_BYTES) {
          throw new Refusal("a snapshot is over 64 MB; start each on a new line");
        }
      }
    }
    snapshots.decode(snapshot.toString(), out);
  }

  private void readAsterix(FileBytes file, Decoded out) throws IOException {
    Asterix asterix = new Asterix(rules.stated("").radar);
    try (InputStream in = file.open()) {
      if (form.equals("ASTERIX datagrams")) {
        Capture.read(
            in,
            (time, frame, from, end) -> {
              row = new Row(row.line() + 1, List.of());
              asterix.decode(frame, from, end, days != null ? days : Days.nearestTo(time), out);
            },
            out);
        return;
      }
      AsterixStream blocks = new AsterixStream(in);
      do {
        row = new Row(row.line() + 1, List.of());
      } while (blocks.decodeNext(asterix, requireNonNull(days), out));
    }
  }

  /** Those at the start of a capture, end to end. */
  private static byte[] datagrams(byte[] head) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Decoded nowhere = Decoded.to(position -> {}, () -> {}, why -> {});
    try (InputStream in = new ByteArrayInputStream(head)) {
      Capture.read(in, (time, frame, from, end) -> all.write(frame, from, end - from), nowhere);
    } catch (IOException cutShort) {
      // The head ends anywhere.
    }
    return all.toByteArray();
  }

  /** CAT021 of editions 0.23 and 0.26 has its items in another order, and would pass for damage. */
  private static void refuseOldEditions(byte[] head) {
    for (String edition : List.of("0.23", "0.26")) {
      int blocks = 0;
      int fitting = 0;
      for (int at = 0, end; at + 3 < head.length && blocks < BLOCKS_TRIED; at = end) {
        end = at + ByteBuffer.wrap(head).getChar(at + 1);
        if (end <= at + 3 || end > head.length) {
          break;
        }
        blocks += head[at] == 21 || head[at] == 48 || head[at] == 62 ? 1 : 0;
        fitting += head[at] == 21 && AsterixRecord.isOfEdition(edition, head, at, end) ? 1 : 0;
      }
      if (fitting > 0.8 * blocks) {
        throw Refusal.of("old-asterix", edition);
      }
    }
  }
}
