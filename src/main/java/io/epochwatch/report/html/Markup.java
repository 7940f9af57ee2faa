package io.epochwatch.report.html;

import io.epochwatch.report.Draft;
import io.epochwatch.text.Decimals;

/**
 * A small builder for the HTML and SVG of a report. It escapes every text and attribute value, so
 * that names from files or receivers cannot inject markup.
 */
final class Markup {
  private final StringBuilder out = new StringBuilder();

  /** Opens an element. Attributes come as name and value; numbers get one decimal. */
  Markup open(String tag, Object... attributes) {
    out.append('<').append(tag);
    for (int at = 0; at < attributes.length; at += 2) {
      out.append(' ').append(attributes[at]).append("=\"");
      Object value = attributes[at + 1];
      text(value instanceof Double number ? number(number) : value.toString());
      out.append('"');
    }
    out.append('>');
    return this;
  }

  Markup close(String tag) {
    out.append("</").append(tag).append('>');
    return this;
  }

  /** An element that holds only text. */
  Markup element(String tag, String text, Object... attributes) {
    return open(tag, attributes).text(text).close(tag);
  }

  /** An SVG shape, with a tooltip unless that is empty. */
  Markup shape(String tag, String tooltip, Object... attributes) {
    open(tag, attributes);
    if (!tooltip.isEmpty()) {
      element("title", tooltip);
    }
    return close(tag);
  }

  /** A path that the style sheet draws. */
  void path(String tooltip, String style, String path) {
    shape("path", tooltip, "class", style, "d", path);
  }

  void stroke(String tooltip, String style, String colour, String path) {
    shape("path", tooltip, "class", style, "stroke", colour, "d", path);
  }

  void fill(String tooltip, String colour, String path) {
    shape("path", tooltip, "fill", colour, "d", path);
  }

  void circle(String tooltip, String style, double x, double y, double radius) {
    shape("circle", tooltip, "class", style, "cx", x, "cy", y, "r", radius);
  }

  void label(String text, String anchor, double x, double y) {
    element("text", text, "text-anchor", anchor, "x", x, "y", y);
  }

  /** Opens a drawing that scales with the page. */
  Markup svg(double width, double height, String description) {
    return open(
        "svg",
        "viewBox",
        "0 0 " + number(width) + " " + number(height),
        "role",
        "img",
        "aria-label",
        description);
  }

  Markup text(String text) {
    for (int at = 0; at < text.length(); at++) {
      char next = text.charAt(at);
      switch (next) {
        case '<' -> out.append("&lt;");
        case '>' -> out.append("&gt;");
        case '&' -> out.append("&amp;");
        case '"' -> out.append("&quot;");
        default -> out.append(Character.isISOControl(next) ? ' ' : next);
      }
    }
    return this;
  }

  /** Leaves a gap of a {@link Draft}. */
  void gap() {
    out.append(Draft.GAP);
  }

  /** A coordinate, to a tenth. */
  static String number(double value) {
    return Decimals.roundToText(value, 1);
  }

  /** Returns the SVG path of a horizontal line. */
  static String level(double fromX, double toX, double y) {
    return "M" + point(fromX, y) + "H" + number(toX);
  }

  /** A point of a path. */
  static String point(double x, double y) {
    return number(x) + "," + number(y);
  }

  @Override
  public String toString() {
    return out.toString();
  }
}
