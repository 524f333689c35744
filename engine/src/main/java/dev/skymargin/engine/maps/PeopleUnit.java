package dev.skymargin.engine.maps;

import dev.skymargin.engine.site.Setting;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the numbers of a map of people count. */
enum PeopleUnit {
  PER_KM2(
      "per-km2",
      "(?<![a-z])[a-z]{3}_pd_\\d{4}_1km|gpw.v4.population.density",
      "km[-^ ]*[2²]|sq(uare)?.?(km|kilomet)"),
  PER_HA("per-ha", "(?<![a-z])[a-z]{3}_pph_", "(ha|hectare)(?![a-z])"),
  PER_CELL("per-cell", "(?<![a-z])[a-z]{3}_ppp_|gpw.v4.population.count", "(?<=per.)(cell|pixel)");

  /** It settles nothing: Meta's "population density maps" hold people per cell. */
  private static final Pattern DENSITY =
      Pattern.compile("densi[td]|dichte|popdens|(?<![a-z])dens(?![a-z])");

  private final String label;
  private final Pattern signs;

  /**
   * {@code published} is how WorldPop and GPW name their files, and {@code per} the unit in words.
   */
  PeopleUnit(String label, String published, String per) {
    this.label = label;
    signs =
        Pattern.compile(
            published
                + "|(people|pop(ulation)?|persons?|inhabitants|density|(?<![a-z])per|/)[\\W_]*(per[\\W_]*)?("
                + per
                + ")");
  }

  static @Nullable PeopleUnit statedBy(Setting unit) {
    List<String> labels = Stream.of(values()).map(PeopleUnit::label).toList();
    return unit.isPresent() ? values()[labels.indexOf(unit.oneOf(labels))] : null;
  }

  /** The one that the name of a file, a band or a column leaves no doubt of. */
  static @Nullable PeopleUnit namedIn(String names) {
    String lower = names.toLowerCase(Locale.ROOT);
    return Stream.of(values())
        .filter(each -> each.signs.matcher(lower).find())
        .findFirst()
        .orElse(null);
  }

  static boolean suggestsDensity(String names) {
    PeopleUnit named = namedIn(names);
    return named == null
        ? DENSITY.matcher(names.toLowerCase(Locale.ROOT)).find()
        : named != PER_CELL;
  }

  String label() {
    return label;
  }

  double people(double value, double areaM2) {
    return switch (this) {
      case PER_CELL -> value;
      case PER_KM2 -> value * areaM2 / 1e6;
      case PER_HA -> value * areaM2 / 1e4;
    };
  }
}
