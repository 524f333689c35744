package dev.skymargin.engine.input;

import dev.skymargin.engine.site.Spelling;
import java.util.Collection;
import java.util.Optional;

/**
 * A claim is a field and a code, such as {@code airport:LFBO}. A site gets the records that have
 * it.
 */
public final class Claims {
  private Claims() {}

  public static String of(String field, String code) {
    return field + ":" + code;
  }

  /** The first of a site's claims that another one is a likely misspelling of. */
  public static Optional<String> nearest(String claim, Collection<String> ofSite) {
    String field = claim.substring(0, claim.indexOf(':') + 1);
    return ofSite.stream()
        .filter(
            own ->
                own.startsWith(field)
                    && Spelling.isNearMiss(
                        claim.substring(field.length()), own.substring(field.length())))
        .findFirst();
  }
}
