package dev.skymargin.models.corridor;

import dev.skymargin.models.reference.ReferenceTable;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;

/** How far the altimeters of one type are off. */
public record AltimetryError(Law law, double meanFt, double sdFt) {
  /** The shape of the density. */
  public enum Law {
    NORMAL,
    LAPLACE
  }

  /** The laws that CARSAMMA 2003 used, by designator. */
  public static SortedMap<String, AltimetryError> published() {
    SortedMap<String, AltimetryError> laws = new TreeMap<>();
    for (ReferenceTable.Row row :
        ReferenceTable.read(AltimetryError.class, "altimetry-errors.csv")) {
      laws.put(
          row.text("designator"),
          new AltimetryError(
              Law.valueOf(row.text("law").toUpperCase(Locale.ROOT)),
              row.number("mean_ft"),
              row.number("sd_ft")));
    }
    return laws;
  }

  /** The modulus of the characteristic function. */
  double spectrum(double perFt) {
    double halfVariance = sdFt * sdFt * perFt * perFt / 2;
    return law == Law.NORMAL ? StrictMath.exp(-halfVariance) : 1 / (1 + halfVariance);
  }
}
