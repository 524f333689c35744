package dev.skymargin.connectors.files;

import dev.skymargin.schemas.Oddity;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a file was understood.
 *
 * @param form what a row of it is, or what kind of recording it is
 * @param columns such as {@code ARRS as count@landing}
 * @param unread the titles of the other columns, and the other files of an archive
 * @param remarks what else was done to read it
 * @param oddities what was assumed or set aside: notes that are harmless, and doubts
 * @param entry its plan as a {@code files:} entry, or null
 */
public record Understanding(
    String form,
    List<String> columns,
    List<String> unread,
    List<String> remarks,
    List<Oddity> oddities,
    @Nullable String entry) {}
