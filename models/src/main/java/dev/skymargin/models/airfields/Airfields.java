package dev.skymargin.models.airfields;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.skymargin.models.geo.GeoPoint;
import dev.skymargin.models.reference.ReferenceTable;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The world's open airfields and heliports, from OurAirports. {@code models/make-airfields} makes
 * the table, which is read when it is first asked for.
 *
 * <p>A later release has a newer table. So nothing that is replayed may ask it: a site keeps the
 * rows that its figures rest on among its own files.
 */
public final class Airfields {
  private static final Map<String, Airfield.Kind> KINDS =
      Map.of(
          "L",
          Airfield.Kind.LARGE_AIRPORT,
          "M",
          Airfield.Kind.MEDIUM_AIRPORT,
          "S",
          Airfield.Kind.SMALL_AIRPORT,
          "W",
          Airfield.Kind.SEAPLANE_BASE,
          "B",
          Airfield.Kind.BALLOONPORT,
          "H",
          Airfield.Kind.HELIPORT);
  private static final Pattern MARKS = Pattern.compile("\\p{M}+");
  private static final Pattern NOT_A_WORD = Pattern.compile("[^\\p{L}\\p{N}]+");

  // The columns, as the table's own legend lists them.
  private static final int LAT = 0;
  private static final int LON = 1;
  private static final int IDENT = 2;
  private static final int ICAO = 3;
  private static final int IATA = 4;
  private static final int OTHER_CODES = 5;
  private static final int KIND = 6;
  private static final int NAME = 7;
  private static final int TOWN = 8;
  private static final int COUNTRY = 9;
  private static final int ELEVATION = 10;
  private static final int RUNWAYS = 11;
  private static final int CELLS_OF_A_RUNWAY = 12;

  /** A row stays one line of text until it is wanted, which takes a fifth of the memory. */
  private static final class Loaded {
    static final List<String> LINES =
        ReferenceTable.gzippedLines(Airfields.class, "airfields.tsv.gz");

    /** From south to north. */
    static final List<String> ROWS = LINES.stream().filter(line -> !line.startsWith("#")).toList();
  }

  /** Each row's name and town as plain words, with a space before each. */
  private static final class Words {
    static final List<String> OF_ROWS =
        Loaded.ROWS.stream()
            .map(row -> row.split("\t", -1))
            .map(cells -> " " + plain(cells[NAME] + " " + cells[TOWN]))
            .toList();
  }

  private Airfields() {}

  /** Who made the table's source, on what terms, and its date. */
  public static String credit() {
    return Loaded.LINES.get(0).substring(1).strip();
  }

  /**
   * By its ICAO code, its ident, its IATA code or a national one, in that order and in any case. Of
   * those that share a code, it is the largest.
   */
  public static Optional<Airfield> withCode(String code) {
    String wanted = code.strip().toUpperCase(Locale.ROOT);
    if (wanted.isEmpty()) {
      return Optional.empty();
    }
    List<String[]> rows =
        Loaded.ROWS.stream()
            .filter(row -> row.contains(wanted))
            .map(row -> row.split("\t", -1))
            .toList();
    return Stream.of(ICAO, IDENT, IATA, OTHER_CODES)
        .flatMap(
            column ->
                rows.stream()
                    .filter(cells -> List.of(cells[column].split(" ")).contains(wanted))
                    .map(Airfields::airfield)
                    .sorted(Comparator.comparing(Airfield::kind)))
        .findFirst();
  }

  /**
   * What someone may mean by a code, a name or a town, whatever its case and accents. Each word may
   * be cut short. The largest come first, after one that has the text as its ICAO or IATA code.
   */
  public static List<Airfield> search(String text, int most) {
    String plain = plain(text);
    if (plain.isEmpty()) {
      return List.of();
    }
    List<String> starts = Stream.of(plain.split(" ")).map(word -> " " + word).toList();
    List<Airfield> found = new ArrayList<>();
    withCode(text).ifPresent(found::add);
    for (int i = 0; i < Loaded.ROWS.size(); i++) {
      if (starts.stream().allMatch(Words.OF_ROWS.get(i)::contains)) {
        found.add(airfield(Loaded.ROWS.get(i).split("\t", -1)));
      }
    }
    String code = text.strip().toUpperCase(Locale.ROOT);
    return found.stream()
        .distinct()
        .sorted(
            Comparator.comparing(
                    (Airfield each) -> !code.equals(each.code()) && !code.equals(each.iata()))
                .thenComparing(Airfield::kind)
                .thenComparing(Airfield::name))
        .limit(most)
        .toList();
  }

  /** Those between two latitudes whose own latitude and longitude pass a test, from the south. */
  public static List<Airfield> between(double south, double north, BiPredicate<Double, Double> at) {
    int first = 0;
    for (int end = Loaded.ROWS.size(); first < end; ) {
      int middle = (first + end) >>> 1;
      if (placeIn(Loaded.ROWS.get(middle)).lat() < south) {
        first = middle + 1;
      } else {
        end = middle;
      }
    }
    List<Airfield> found = new ArrayList<>();
    for (String row : Loaded.ROWS.subList(first, Loaded.ROWS.size())) {
      GeoPoint place = placeIn(row);
      if (place.lat() > north) {
        break;
      }
      if (at.test(place.lat(), place.lon())) {
        found.add(airfield(row.split("\t", -1)));
      }
    }
    return found;
  }

  private static GeoPoint placeIn(String row) {
    String[] cells = row.split("\t", LON + 2);
    return new GeoPoint(Double.parseDouble(cells[LAT]), Double.parseDouble(cells[LON]));
  }

  private static Airfield airfield(String[] cells) {
    return new Airfield(
        cells[IDENT],
        cells[ICAO].isEmpty() ? null : cells[ICAO],
        cells[IATA].isEmpty() ? null : cells[IATA],
        requireNonNull(KINDS.get(cells[KIND])),
        cells[NAME],
        cells[TOWN],
        cells[COUNTRY],
        new GeoPoint(Double.parseDouble(cells[LAT]), Double.parseDouble(cells[LON])),
        number(cells[ELEVATION]),
        Stream.of(cells[RUNWAYS].split(";"))
            .filter(runway -> !runway.isEmpty())
            .map(Airfields::runway)
            .toList());
  }

  private static Airfield.Runway runway(String text) {
    String[] cells = Arrays.copyOf(text.split(","), CELLS_OF_A_RUNWAY);
    Arrays.setAll(cells, i -> requireNonNullElse(cells[i], ""));
    return new Airfield.Runway(end(cells, 2), end(cells, 7), number(cells[1]), !cells[0].isEmpty());
  }

  private static Airfield.End end(String[] cells, int first) {
    Double lat = number(cells[first + 1]);
    Double lon = number(cells[first + 2]);
    return new Airfield.End(
        cells[first],
        lat == null || lon == null ? null : new GeoPoint(lat, lon),
        number(cells[first + 3]),
        requireNonNullElse(number(cells[first + 4]), 0.0));
  }

  private static @Nullable Double number(String cell) {
    return cell.isEmpty() ? null : Double.valueOf(cell);
  }

  private static String plain(String text) {
    String bare = MARKS.matcher(Normalizer.normalize(text, Normalizer.Form.NFD)).replaceAll("");
    return NOT_A_WORD.matcher(bare.toLowerCase(Locale.ROOT)).replaceAll(" ").strip();
  }
}
