package dev.skymargin.engine.maps;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What GDAL says of a raster's numbers, in its own tags or in the file that it leaves beside it.
 *
 * @param mark the stored number that stands for no data, or NaN
 * @param names its unit and its description
 */
record Band(double mark, double scale, double offset, String names) {
  private static final int METADATA = 42112;
  private static final int NO_DATA = 42113;

  /** No count comes near this. The largest float, a common mark, is often written rounded. */
  private static final double ABSURD = 1e15;

  static Band of(Tiff tiff, String sidecar) {
    // As in GDAL, the file beside it wins.
    String xml = sidecar + tiff.text(METADATA) + "<NoDataValue>" + tiff.text(NO_DATA) + "<";
    return new Band(
        number(item(xml, "NoDataValue"), Double.NaN),
        number(item(xml, "Scale|scale_factor"), 1),
        number(item(xml, "Offset|add_offset"), 0),
        item(xml, "UnitType|units?") + " " + item(xml, "Description|long_name"));
  }

  /**
   * NaN for no data. Publishers mark the sea with a negative number, and do not always say which.
   */
  double value(double stored) {
    double value = signedValue(stored);
    return value < -StrictMath.abs(scale) / 2 ? Double.NaN : StrictMath.max(0, value);
  }

  /** The same for a quantity that can be negative. */
  double signedValue(double stored) {
    return StrictMath.abs(stored - mark) <= 1e-6 * StrictMath.abs(mark)
            || !(StrictMath.abs(stored) < ABSURD)
        ? Double.NaN
        : stored * scale + offset;
  }

  /** The text of an element that has one of some names, or has it as its name or key. */
  private static String item(String xml, String names) {
    Matcher item =
        Pattern.compile(
                "(?i)(?:<|(?:name|key)=\")(?:" + names + ")(?:[\" ][^<>]{0,200})?>([^<]{0,200})<")
            .matcher(xml);
    return item.find() ? item.group(1).strip() : "";
  }

  private static double number(String text, double absent) {
    return text.matches("[-+]?[\\d.]+([eE][-+]?\\d+)?") ? Double.parseDouble(text) : absent;
  }
}
