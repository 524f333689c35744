package dev.skymargin.connectors.files;

import dev.skymargin.schemas.Operation;
import dev.skymargin.schemas.RegisterAction;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The words that files use for nothing, for yes and no, and for our fixed choices. */
final class Words {
  private static final Set<String> NOTHING =
      Set.of(
          "", "na", "n/a", "#n/a", "-", "--", "\u2013", "\u2014", "null", "none", "nat", "<na>",
          "\\n");

  private static final Set<String> NO_NUMBER =
      Set.of("nan", "inf", "-inf", "+inf", "infinity", "-infinity", "nv", "unknown");

  private static final Map<String, Operation> OPERATIONS =
      choices(
          Operation.landing,
              "a arr arrival arrivals arriving l ldg land landing landings in inbound",
          Operation.takeoff,
              "d dep departure departures departing t to tkof takeoff takeoffs out outbound");
  private static final Map<String, RegisterAction> ACTIONS =
      choices(
          RegisterAction.register,
          "register registered registration add added new renew renewed",
          RegisterAction.withdraw,
          "withdraw withdrawn withdrawal deregister deregistered remove removed cancel"
              + " cancelled");
  private static final Map<String, Boolean> FLAGS =
      choices(
          true, "true t yes y 1 x cargo freight cancelled canceled",
          false, "false f no n 0 pax passenger");

  /** In order, as an "unmanned helicopter" is a drone and a "glider aeroplane" a glider. */
  private static final List<Map.Entry<Pattern, String>> CATEGORIES =
      List.of(
          Map.entry(Pattern.compile("drone|\\buav|\\buas\\b|unmanned|\\brpas"), "uas"),
          Map.entry(Pattern.compile("\\bhems\\b"), "hems"),
          Map.entry(Pattern.compile("helicopter|gyrocopter|rotorcraft"), "rotorcraft"),
          Map.entry(Pattern.compile("glider|sailplane"), "glider"),
          Map.entry(Pattern.compile("balloon"), "balloon"),
          Map.entry(Pattern.compile("aeroplane|airplane|fixed.?wing"), "fixed-wing"));

  private static final Pattern ZERO_DECIMALS = Pattern.compile("\\d+[.,]00?");

  /** With as many digits as a spreadsheet writes. Fewer, as in 1.77E+09, have been rounded. */
  private static final Pattern EXPONENT =
      Pattern.compile("\\d[.,]\\d{1,4}E\\+0[0-3]|\\d[.,]\\d{5}E\\+05");

  private Words() {}

  static boolean isNothing(String text) {
    return text.length() <= 4 && NOTHING.contains(text.toLowerCase(Locale.ROOT));
  }

  /** What programs write for a number that they do not have. */
  static boolean isNoNumber(String text) {
    return text.length() <= 9 && NO_NUMBER.contains(text.toLowerCase(Locale.ROOT));
  }

  /** A data frame writes 1350 as 1350.0 once its column has a hole. */
  static String withoutDecimals(String text) {
    if (text.contains("E+") && EXPONENT.matcher(text).matches()) {
      return new BigDecimal(text.replace(',', '.')).stripTrailingZeros().toPlainString();
    }
    return text.endsWith("0") && text.length() <= 24 && ZERO_DECIMALS.matcher(text).matches()
        ? text.replaceFirst("[.,].*", "")
        : text;
  }

  static boolean namesCategory(String text) {
    return CATEGORIES.stream()
        .anyMatch(word -> word.getKey().matcher(text.toLowerCase(Locale.ROOT)).find());
  }

  static boolean isGround(String text) {
    return text.equalsIgnoreCase("ground") || text.equalsIgnoreCase("gnd");
  }

  static boolean isOperation(String text) {
    return OPERATIONS.containsKey(key(text));
  }

  static boolean isAction(String text) {
    return ACTIONS.containsKey(key(text));
  }

  static boolean isFlag(String text) {
    return FLAGS.containsKey(key(text));
  }

  static Operation operation(String text) throws BadCell {
    return choose(OPERATIONS, text, "is neither takeoff nor landing");
  }

  static RegisterAction action(String text) throws BadCell {
    return choose(ACTIONS, text, "is neither register nor withdraw");
  }

  static boolean flag(String text) throws BadCell {
    return choose(FLAGS, text, "is neither true nor false");
  }

  /** The text itself if the site knows it, or if it has no word that names a category. */
  static String category(String text, List<String> known) {
    String lower = text.toLowerCase(Locale.ROOT);
    return known.contains(lower)
        ? lower
        : CATEGORIES.stream()
            .filter(word -> word.getKey().matcher(lower).find())
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(lower);
  }

  private static <T> T choose(Map<String, T> choices, String text, String problem) throws BadCell {
    T choice = choices.get(key(text));
    if (choice == null) {
      throw new BadCell(problem);
    }
    return choice;
  }

  private static String key(String text) {
    return Titles.key(withoutDecimals(text));
  }

  private static <T> Map<String, T> choices(T one, String itsWords, T other, String otherWords) {
    Map<String, T> choices = new HashMap<>();
    Arrays.stream(itsWords.split(" ", -1)).forEach(word -> choices.put(word, one));
    Arrays.stream(otherWords.split(" ", -1)).forEach(word -> choices.put(word, other));
    return choices;
  }
}
