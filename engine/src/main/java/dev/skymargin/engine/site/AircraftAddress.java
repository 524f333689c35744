package dev.skymargin.engine.site;

import java.util.HexFormat;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One spelling for an aircraft's address, so that 4B18B8, 0x4b18b8 and 4b18b8 meet. */
public final class AircraftAddress {
  private static final int DIGITS = 6;

  private AircraftAddress() {}

  public static String normal(String address) {
    String lower = address.strip().toLowerCase(Locale.ROOT);
    String bare = lower.startsWith("0x") ? lower.substring(2) : lower;
    // A spreadsheet drops leading zeros.
    return bare.length() < DIGITS && isHexadecimal(bare)
        ? "0".repeat(DIGITS - bare.length()) + bare
        : bare;
  }

  /**
   * False for a name that a receiver or a radar made up, under which it may see a known aircraft
   * again.
   */
  public static boolean isIcao(String normal) {
    return normal.length() == DIGITS && isHexadecimal(normal);
  }

  /** Whether both are known, and are the addresses of two aircraft. */
  public static boolean differ(@Nullable String one, @Nullable String other) {
    return one != null && other != null && isIcao(one) && isIcao(other) && !one.equals(other);
  }

  private static boolean isHexadecimal(String text) {
    return !text.isEmpty() && text.chars().allMatch(HexFormat::isHexDigit);
  }
}
