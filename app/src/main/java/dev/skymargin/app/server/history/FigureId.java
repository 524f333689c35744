package dev.skymargin.app.server.history;

import dev.skymargin.engine.site.FigureValues;
import dev.skymargin.engine.state.Packer;
import dev.skymargin.engine.state.Unpacker;
import dev.skymargin.schemas.Figure;
import org.jspecify.annotations.Nullable;

/** Which figure of a site. */
public record FigureId(String name, @Nullable String subject, String window) {
  public static FigureId of(Figure figure) {
    return new FigureId(figure.getName(), figure.getSubject(), figure.getWindow());
  }

  static FigureId unpack(Unpacker in) {
    return new FigureId(in.text(), in.optionalText(), in.text());
  }

  Packer packInto(Packer out) {
    return out.text(name).text(subject).text(window);
  }

  /** As a site's limits spell it. */
  public String label() {
    return FigureValues.key(name, subject);
  }
}
