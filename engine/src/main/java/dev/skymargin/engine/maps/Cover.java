package dev.skymargin.engine.maps;

/** What a map of people says of a place, from the most to the least. */
public enum Cover {
  KNOWN,
  /** The map marks it so. It may be the sea, or the next country. */
  NO_DATA,
  OFF_THE_MAP
}
