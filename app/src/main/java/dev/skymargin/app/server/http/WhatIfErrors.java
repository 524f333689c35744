package dev.skymargin.app.server.http;

import dev.skymargin.engine.kind.Levers;
import dev.skymargin.engine.site.Decimals;
import dev.skymargin.engine.site.SiteException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/** Words a what-if's errors for someone who filled in a form, and saw labels and no site file. */
record WhatIfErrors(List<Levers.Dial> dials) {
  String of(SiteException error) {
    SiteException.Fault fault = error.fault();
    if (fault == null || fault.key().isEmpty()) {
      return String.valueOf(error.getMessage());
    }
    Levers.Dial dial = dial(fault.key()).orElse(null);
    SiteException.Range range = fault.range();
    if (dial == null || range == null) {
      return quoted(dial == null ? fault.key() : dial.label()) + ": " + fault.problem();
    }
    String ends =
        " from " + Decimals.shortest(range.least()) + " to " + Decimals.shortest(range.most());
    String typed = Decimals.shortest(range.value());
    // After its comma a label names a subject, and the range is the same for all of those.
    String field = quoted(dial.label().split(",", 2)[0]);
    if (!dial.unit().equals("share")) {
      return field
          + " is a number"
          + (ends + " " + dial.unit()).stripTrailing()
          + ", and not "
          + typed
          + ".";
    }
    return field
        + " is a share"
        + ends
        + (range.value() > 1 && range.value() <= 100
            ? ". For "
                + typed
                + "%, type "
                + BigDecimal.valueOf(range.value())
                    .movePointLeft(2)
                    .stripTrailingZeros()
                    .toPlainString()
                + "."
            : ", and not " + typed + ".");
  }

  /** One about a value starts with its KEY=VALUE. */
  String of(IllegalArgumentException error) {
    String message = String.valueOf(error.getMessage());
    String[] sides = message.split("=", 2);
    return dial(sides[0])
        .filter(dial -> sides.length > 1)
        .map(dial -> quoted(dial.label()) + " at " + sides[1])
        .orElse(message);
  }

  private Optional<Levers.Dial> dial(String key) {
    return dials.stream().filter(dial -> dial.key().equals(key)).findFirst();
  }

  private static String quoted(String label) {
    return '"' + label + '"';
  }
}
