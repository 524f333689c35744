package dev.skymargin.engine.site;

import org.jspecify.annotations.Nullable;

/**
 * Something built in, against which a site's own numbers for it are held.
 *
 * @param key what confirms the site's numbers
 * @param name for people, such as "the built-in B763"
 */
public record Reference(String key, String name, Oddities oddities) {
  /** Refuses a number that is under a share of the built-in one, if there are both. */
  public void refuseBelow(double share, @Nullable Double builtIn, String unit, Setting given) {
    if (builtIn != null && given.isPresent() && given.number(0, 1e12) < share * builtIn) {
      oddities.refuseUnlessConfirmed(
          given,
          key,
          given.text()
              + " is far below the "
              + Decimals.rough(builtIn)
              + " "
              + unit
              + " of "
              + name
              + "; check its unit and its digits");
    }
  }
}
