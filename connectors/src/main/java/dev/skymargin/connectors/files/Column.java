package dev.skymargin.connectors.files;

/**
 * One of a file's columns.
 *
 * @param title its header as the file spells it
 * @param unit what the header adds to the name, such as {@code t} or {@code utc}, or nothing
 */
record Column(int index, String title, String unit) {}
