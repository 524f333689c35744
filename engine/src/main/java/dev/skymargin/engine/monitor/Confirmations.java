package dev.skymargin.engine.monitor;

import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Table;
import dev.skymargin.schemas.Confirmation;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** The oddities that operators have confirmed as true, by their keys. */
final class Confirmations {
  private final Table table;
  private final Map<String, Confirmation> byKey = new TreeMap<>();

  Confirmations(Table table) {
    this.table = table;
    table.forEach(
        (key, value) -> {
          Confirmation given = new Confirmation(key.text(), value.text(), false, null, null);
          given.setAuthor(value.optionalText());
          given.setVerified(value.flag());
          byKey.put(given.getKey(), given);
        });
  }

  void take(Confirmation entry) {
    Confirmation given =
        Confirmation.newBuilder(entry)
            .setVerified(Boolean.TRUE.equals(entry.getVerified()))
            .build();
    if (given.getWithdrawn()) {
      byKey.remove(given.getKey());
      table.delete(Packer.of(given.getKey()));
    } else {
      byKey.put(given.getKey(), given);
      table.put(
          Packer.of(given.getKey()),
          Packer.of(given.getReason())
              .text(given.getAuthor())
              .flag(Boolean.TRUE.equals(given.getVerified())));
    }
  }

  Map<String, Confirmation> byKey() {
    return Collections.unmodifiableMap(byKey);
  }

  void clear() {
    byKey.clear();
    table.clear();
  }
}
