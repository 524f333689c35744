package dev.skymargin.engine.maps;

import dev.skymargin.engine.site.Setting;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the numbers of a map of people count. */
enum PeopleUnit {
  PER_CELL("per-cell", "(?<![a-z])ppp_|gpw.v4.population.count"),
  /** As WorldPop and GPW name their files of densities, or as a title or a band says. */
  PER_KM2(
      "per-km2",
      "(?<![a-z])[a-z]{3}_pd_\\d{4}|gpw.v4.population.density|(people|pop(ulation)?|persons?|inhabitants|hab|densit[a-z]+)[^a-z0-9]*(per|/)?[^a-z0-9]*(km[-^"
          + " ]*[2²]|sq(uare)?.?(km|kilomet))|per[^a-z0-9]*(km[2²]|sq(uare)?.?(km|kilomet))"),
  PER_HA("per-ha", "(?<![a-z])pph_|(per[^a-z0-9]*|/)(ha|hectare)(?![a-z])");

  /** It settles nothing: Meta's "population density maps" hold people per cell. */
  private static final Pattern DENSITY =
      Pattern.compile("densi[td]|dichte|popdens|(?<![a-z])dens(?![a-z])");

  private final String label;
  private final Pattern signs;

  PeopleUnit(String label, String signs) {
    this.label = label;
    this.signs = Pattern.compile(signs);
  }

  static @Nullable PeopleUnit statedBy(Setting unit) {
    if (!unit.isPresent()) {
      return null;
    }
    String label = unit.oneOf(Stream.of(values()).map(PeopleUnit::label).toList());
    return Stream.of(values()).filter(each -> each.label.equals(label)).findFirst().orElseThrow();
  }

  /** The one that the names of a file, a band or a column leave no doubt of. */
  static @Nullable PeopleUnit namedIn(String names) {
    String lower = names.toLowerCase(Locale.ROOT);
    return Stream.of(PER_KM2, PER_HA, PER_CELL)
        .filter(each -> each.signs.matcher(lower).find())
        .findFirst()
        .orElse(null);
  }

  static boolean suggestsDensity(String names) {
    return DENSITY.matcher(names.toLowerCase(Locale.ROOT)).find();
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
