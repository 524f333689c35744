package dev.skymargin.engine.kind;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * The shapes of a picture in the report, whose partial {@code drawing} writes them as SVG. A style
 * is a CSS class.
 */
public final class Drawing {
  /** The width of a printed page in pixels. A drawing that is no wider keeps its text at 9 pt. */
  public static final int PAGE = 680;

  /** The same for one of two drawings side by side. */
  public static final int COLUMN = 330;

  public record Attribute(String name, String value) {}

  /** {@code title} is a tooltip. */
  public record Shape(String tag, List<Attribute> attributes, String title, String text) {}

  private final String viewBox;
  private final String description;
  private final List<Shape> shapes = new ArrayList<>();

  /** The description is for those who cannot see the picture. */
  public Drawing(double width, double height, String description) {
    viewBox = "0 0 " + point(width, height);
    this.description = description;
  }

  /** A place, as a path's commands take it. */
  public static String point(double x, double y) {
    return length(x) + " " + length(y);
  }

  public static String length(double units) {
    return String.format(Locale.ROOT, "%.1f", units);
  }

  public void path(String style, String commands, String title) {
    add("path", title, "", "class", style, "d", commands);
  }

  public void line(String style, double fromX, double fromY, double toX, double toY) {
    path(style, "M" + point(fromX, fromY) + " " + point(toX, toY), "");
  }

  public void rectangle(String style, double x, double y, double width, double height) {
    add(
        "rect",
        "",
        "",
        "class",
        style,
        "x",
        length(x),
        "y",
        length(y),
        "width",
        length(width),
        "height",
        length(height));
  }

  public void dot(String style, double x, double y) {
    add("circle", "", "", "class", style, "cx", length(x), "cy", length(y), "r", "3.5");
  }

  /** {@code anchor} is start, middle or end. */
  public void text(double x, double y, String anchor, String text) {
    add("text", "", text, "x", length(x), "y", length(y), "text-anchor", anchor);
  }

  public String viewBox() {
    return viewBox;
  }

  public String description() {
    return description;
  }

  public List<Shape> shapes() {
    return shapes;
  }

  private void add(String tag, String title, String text, String... namesAndValues) {
    List<Attribute> attributes = new ArrayList<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      attributes.add(new Attribute(namesAndValues[i], namesAndValues[i + 1]));
    }
    shapes.add(new Shape(tag, attributes, title, text));
  }
}
