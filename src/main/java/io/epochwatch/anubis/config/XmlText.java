package io.epochwatch.anubis.config;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Builds an indented XML document as a string, and escapes its text. It writes Anubis's QC XML and
 * saved configurations. Attributes are passed as alternating names and values.
 */
public final class XmlText {
  private final StringBuilder text = new StringBuilder("<?xml version=\"1.0\"?>\n");
  private final Deque<String> open = new ArrayDeque<>();

  public XmlText open(String name, String... attributes) {
    tag(name, attributes).append(">\n");
    open.push(name);
    return this;
  }

  public XmlText close() {
    String name = open.pop();
    text.append("  ".repeat(open.size())).append("</").append(name).append(">\n");
    return this;
  }

  public XmlText leaf(String name, String content, String... attributes) {
    if (content.isEmpty()) {
      tag(name, attributes).append(" />\n");
    } else {
      tag(name, attributes).append('>');
      escape(content).append("</").append(name).append(">\n");
    }
    return this;
  }

  public XmlText leaf(String name, long count) {
    return leaf(name, Long.toString(count));
  }

  private StringBuilder tag(String name, String[] attributes) {
    text.append("  ".repeat(open.size())).append('<').append(name);
    for (int i = 0; i < attributes.length; i += 2) {
      text.append(' ').append(attributes[i]).append("=\"");
      escape(attributes[i + 1]).append('"');
    }
    return text;
  }

  private StringBuilder escape(String value) {
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      switch (c) {
        case '&' -> text.append("&amp;");
        case '<' -> text.append("&lt;");
        case '>' -> text.append("&gt;");
        case '"' -> text.append("&quot;");
        default -> text.append(c < ' ' || c >= 0xFFFE ? ' ' : c);
      }
    }
    return text;
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
