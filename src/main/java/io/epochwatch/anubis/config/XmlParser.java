package io.epochwatch.anubis.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.ExplainedException;
import io.epochwatch.input.unpack.UnpackedFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A small, lenient XML parser for Anubis configurations. Like Anubis, and unlike the JDK's parser,
 * it accepts common mistakes of hand-edited files: two hyphens inside a comment, a bare ampersand,
 * and blanks before the declaration. It resolves only the predefined entities, so it never opens
 * another file.
 */
final class XmlParser {
  /** What the blanks of a configuration become when it is copied from a web page. */
  private static final char NO_BREAK_SPACE = '\u00a0';

  private static final int MAX_BYTES = 1 << 24;
  private static final int MAX_DEPTH = 20;
  private static final int LONGEST_ENTITY = 40;

  private final String file;
  private final String text;
  private int at;
  private int line = 1;

  private XmlParser(String file, String text) {
    this.file = file;
    this.text = text.replace("\r\n", "\n").replace('\r', '\n').replace(NO_BREAK_SPACE, ' ');
  }

  static Element read(Path file) {
    try (UnpackedFile in = UnpackedFile.open(file)) {
      return read(file.toString(), in);
    } catch (IOException e) {
      String cause = ExplainedException.describe(e);
      throw new BadInputException(cause.contains(file.toString()) ? cause : file + ": " + cause, e);
    }
  }

  static Element read(String name, InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(MAX_BYTES + 1);
    if (bytes.length > MAX_BYTES) {
      throw new BadInputException(name + ": a configuration may have at most 16 MiB");
    }
    String text = new String(bytes, UTF_8);
    boolean utf8 = text.indexOf(0xFFFD) < 0;
    return new XmlParser(name, utf8 ? text : new String(bytes, declaredCharset(text))).document();
  }

  /** The code page that the XML declaration names, else Latin-1. */
  private static Charset declaredCharset(String text) {
    Matcher declared =
        Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"'](?!(?i:utf))([A-Za-z][\\w.-]*)[\"']")
            .matcher(text);
    return declared.lookingAt() && Charset.isSupported(declared.group(1))
        ? Charset.forName(declared.group(1))
        : StandardCharsets.ISO_8859_1;
  }

  private Element document() {
    skipProlog();
    if (!text.startsWith("<", at)) {
      throw malformed("expected <config>");
    }
    String start = place();
    Element root = element(0);
    skipProlog();
    if (at < text.length()) {
      throw malformed("there is more after </" + root.name + ">");
    }
    if (!root.name.equals("config")) {
      throw new BadInputException(start + ": expected <config>, not <" + root.name + ">");
    }
    return root;
  }

  private void skipProlog() {
    do {
      skipBlanks();
    } while (skipCommentOrDeclaration() || skipDoctype());
  }

  private boolean skipDoctype() {
    if (!take("<!DOCTYPE")) {
      return false;
    }
    int subset = text.indexOf('[', at);
    if (subset >= 0 && subset < text.indexOf('>', at)) {
      until("]", "the DOCTYPE");
    }
    until(">", "the DOCTYPE");
    return true;
  }

  private boolean skipCommentOrDeclaration() {
    if (take("<!--")) {
      until("-->", "a comment");
    } else if (take("<?")) {
      until("?>", "the declaration");
    } else {
      return false;
    }
    return true;
  }

  private Element element(int depth) {
    if (depth > MAX_DEPTH) {
      throw malformed("elements are nested more than " + MAX_DEPTH + " deep");
    }
    String start = place();
    int startLine = line;
    take("<");
    Element element = new Element(Configuration.usualName(name(), depth), start);
    for (skipBlanks(); !take(">"); skipBlanks()) {
      if (take("/>")) {
        return element;
      }
      attribute(element);
    }
    StringBuilder content = new StringBuilder();
    String opened = "<" + element.name + "> of line " + startLine;
    while (!take("</")) {
      if (at == text.length()) {
        throw malformed(opened + " is not closed");
      } else if (take("<![CDATA[")) {
        content.append(until("]]>", "a CDATA section"));
      } else if (skipCommentOrDeclaration()) {
        content.append(' ');
      } else if (text.charAt(at) == '<') {
        element.add(element(depth + 1));
      } else {
        int end = text.indexOf('<', at);
        content.append(decoded(advanceTo(end < 0 ? text.length() : end)));
      }
    }
    String closing = name();
    skipBlanks();
    if (!Configuration.usualName(closing, depth).equals(element.name) || !take(">")) {
      throw malformed("</" + closing + "> does not close " + opened);
    }
    element.setText(content.toString(), start);
    return element;
  }

  private void attribute(Element element) {
    String start = place();
    String name = name();
    skipBlanks();
    boolean equals = take("=");
    skipBlanks();
    String quote = text.startsWith("'", at) ? "'" : "\"";
    if (!equals || !take(quote)) {
      throw malformed(name + " wants = and a value in quotes");
    }
    if (!element.set(name, decoded(until(quote, "the value of " + name)), start)) {
      throw malformed(name + " is given twice");
    }
  }

  private String name() {
    int end = at;
    while (end < text.length() && isNamePart(text.charAt(end))) {
      end++;
    }
    if (end == at) {
      throw malformed(
          at == text.length()
              ? "the file ends inside a tag"
              : "expected a name, not '" + text.charAt(at) + "'");
    }
    return advanceTo(end);
  }

  static boolean isNamePart(char c) {
    return Character.isLetterOrDigit(c) || "_-.:".indexOf(c) >= 0;
  }

  private String decoded(String raw) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < raw.length(); i++) {
      int length =
          raw.charAt(i) == '&'
              ? raw.substring(i, Math.min(raw.length(), i + LONGEST_ENTITY)).indexOf(';')
              : -1;
      if (length < 0) {
        out.append(raw.charAt(i));
      } else {
        out.append(entity(raw.substring(i + 1, i + length)));
        i += length;
      }
    }
    return out.toString();
  }

  private String entity(String name) {
    int predefined = List.of("amp", "lt", "gt", "quot", "apos").indexOf(name);
    if (predefined >= 0) {
      return "&<>\"'".substring(predefined, predefined + 1);
    }
    if (name.matches("#[0-9]{1,5}|#x[0-9a-fA-F]{1,5}")) {
      boolean hex = name.startsWith("#x");
      return Character.toString(Integer.parseInt(name.substring(hex ? 2 : 1), hex ? 16 : 10));
    }
    throw malformed("the entity &" + name + "; is not resolved; write its text out");
  }

  private void skipBlanks() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      line += text.charAt(at++) == '\n' ? 1 : 0;
    }
  }

  private boolean take(String word) {
    boolean found = text.startsWith(word, at);
    at += found ? word.length() : 0;
    return found;
  }

  private String until(String end, String what) {
    int found = text.indexOf(end, at);
    if (found < 0) {
      throw malformed(what + " is not closed");
    }
    String passed = advanceTo(found);
    take(end);
    return passed;
  }

  private String advanceTo(int end) {
    String passed = text.substring(at, end);
    for (; at < end; at++) {
      line += text.charAt(at) == '\n' ? 1 : 0;
    }
    return passed;
  }

  private String place() {
    return file + ", line " + line;
  }

  private BadInputException malformed(String cause) {
    return new BadInputException(place() + ": malformed XML: " + cause);
  }
}
