package dev.skymargin.app.releases;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What a program may rely on: things that are offered, each with its conditions. A later release
 * may offer more and drop a condition. It breaks the program if it drops an offer or adds a
 * condition.
 */
final class Surface {
  private final SortedMap<String, Set<String>> offers = new TreeMap<>();

  /** A condition goes on from its offer as a sentence, like "needs --port". */
  Surface offer(String what, String... conditions) {
    offers.computeIfAbsent(what, key -> new TreeSet<>()).addAll(List.of(conditions));
    return this;
  }

  /** Every key of some output, at any depth, with the types that it was seen to have. */
  Surface offerKeys(String path, JsonNode value) {
    offer(path);
    if (!value.isNull()) {
      offer(path + " as " + value.getNodeType().name().toLowerCase(Locale.ROOT));
    }
    if (value.isArray()) {
      value.forEach(item -> offerKeys(path + "[]", item));
    } else {
      value.forEachEntry((key, item) -> offerKeys(path + "." + key, item));
    }
    return this;
  }

  Set<String> offers() {
    return offers.keySet();
  }

  List<String> breaksOf(Surface released) {
    List<String> breaks = new ArrayList<>();
    released.offers.forEach(
        (what, known) -> {
          if (offers.containsKey(what)) {
            offers.get(what).stream()
                .filter(condition -> !known.contains(condition))
                .forEach(condition -> breaks.add(what + " now " + condition));
          } else {
            breaks.add(what + " is gone");
          }
        });
    return breaks;
  }
}
