package dev.skymargin.app.server.report;

import static java.util.Objects.requireNonNullElse;

import com.samskivert.mustache.DefaultCollector;
import com.samskivert.mustache.Mustache;
import dev.skymargin.app.Resources;
import dev.skymargin.app.output.Numbers;
import dev.skymargin.engine.kind.Pages;
import java.io.StringReader;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Fills the report's Mustache templates. All text is escaped, and a name that a view lacks is an
 * error.
 */
final class Templates {
  /** What marks a partial as a file of the site's kind. */
  private static final String OF_KIND = "kind/";

  private Templates() {}

  static String fill(String template, Pages kind, Object report) {
    return Mustache.compiler()
        .withEscaper(Isolation::escape)
        .withCollector(new Values())
        .withFormatter(Templates::format)
        .nullValue(Numbers.value(null))
        .emptyStringIsFalse(true)
        .strictSections(true)
        .withLoader(name -> new StringReader(text(kind, name)))
        .compile(text(kind, template))
        .execute(report);
  }

  private static String text(Pages kind, String name) {
    String file = name.contains(".") ? name : name + ".mustache";
    return (file.startsWith(OF_KIND)
            ? requireNonNullElse(kind.file(file.substring(OF_KIND.length())), "")
            : Resources.text(Templates.class, file))
        .strip();
  }

  private static String format(Object value) {
    if (value instanceof Double figure) {
      return Numbers.value(figure);
    }
    if (value instanceof Long count) {
      return Numbers.whole(count);
    }
    if (value instanceof Instant time) {
      return Numbers.time(time);
    }
    return value instanceof Pages.ShareOfLimit share
        ? Numbers.shareOfLimit(share.value(), share.limit())
        : value.toString();
  }

  /** Gives each list an {@code any}, as the JDK's own lists are closed to reflection. */
  private static final class Values extends DefaultCollector {
    @Override
    public Mustache.@Nullable VariableFetcher createFetcher(Object view, String name) {
      return view instanceof List && name.equals("any")
          ? (list, unused) -> !((List<?>) list).isEmpty()
          : super.createFetcher(view, name);
    }
  }
}
