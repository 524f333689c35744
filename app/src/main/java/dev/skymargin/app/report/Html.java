package dev.skymargin.app.report;

import dev.skymargin.schemas.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.text.StringEscapeUtils;
import org.jspecify.annotations.Nullable;

/** Builds a page. Text is always escaped; only this package's own markup is not. */
final class Html {
  private final StringBuilder page = new StringBuilder();

  /** Markup that is ready for the page. */
  record Safe(String markup) {}

  /** Fills each {@code %s} of a template with text, or with markup that is {@link Safe}. */
  static Safe of(String template, Object... parts) {
    return new Safe(
        String.format(Locale.ROOT, template, Arrays.stream(parts).map(Html::markup).toArray()));
  }

  Html add(String template, Object... parts) {
    page.append(of(template, parts).markup).append('\n');
    return this;
  }

  /** A title that starts with {@code >} is that of a column of numbers. */
  Html table(List<String> titles, List<List<Object>> rows) {
    List<String> classes =
        titles.stream().map(title -> title.startsWith(">") ? "number" : "text").toList();
    add("<table><thead><tr>");
    IntStream.range(0, titles.size())
        .forEach(
            i ->
                add(
                    "<th scope=\"col\" class=\"%s\">%s</th>",
                    classes.get(i), titles.get(i).replaceFirst("^>", "")));
    add("</tr></thead><tbody>");
    for (List<Object> row : rows) {
      add(
          "<tr>%s</tr>",
          new Safe(
              IntStream.range(0, row.size())
                  .mapToObj(i -> of("<td class=\"%s\">%s</td>", classes.get(i), row.get(i)).markup)
                  .collect(Collectors.joining())));
    }
    return add("</tbody></table>");
  }

  static Safe status(@Nullable Status status) {
    return status == null ? of("") : of("<span class=\"status %s\">%s</span>", status, status);
  }

  Safe done() {
    return new Safe(page.toString());
  }

  private static Object markup(Object part) {
    if (part instanceof Safe safe) {
      return safe.markup;
    }
    return part instanceof Number ? part : StringEscapeUtils.escapeXml10(part.toString());
  }
}
