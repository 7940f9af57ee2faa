package io.epochwatch.config;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.failure.ExplainedException;
import io.epochwatch.text.TextFile;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.composer.Composer;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * Parses the YAML configuration file into a tree of nodes that know their line numbers, so that
 * every error can name its line. It limits the file's size, nesting and alias expansion, and never
 * builds a Java object from a YAML tag.
 */
final class YamlDocument {
  static final int MAX_BYTES = 4 << 20;
  static final int MAX_LINE_LENGTH = 64 << 10;
  static final int MAX_DEPTH = 16;

  /** Counted with every alias expanded. */
  static final int MAX_VALUES = 1_000_000;

  private static final char NO_BREAK_SPACE = 0xA0;
  private static final String QUOTE = "put text with special characters in single quotes";

  private final Path file;
  private final Map<String, String> environment;
  private int values;

  YamlDocument(Path file, Map<String, String> environment) {
    this.file = file;
    this.environment = environment;
  }

  Map<String, String> environment() {
    return environment;
  }

  Path resolve(String path) {
    return file.resolveSibling(path);
  }

  /** The top-level keys. */
  YamlMapping parse() {
    Node root = compose(text());
    if (root == null) {
      throw new BadInputException(file + ": the file is empty");
    }
    checkLimits(root, 0);
    return new YamlValue(this, "the file", root).mapping();
  }

  String place(Node node) {
    return place(node.getStartMark().getLine() + 1);
  }

  private String place(int line) {
    return file + ", line " + line;
  }

  private String text() {
    String text;
    try {
      text = TextFile.read(file, MAX_BYTES);
    } catch (IOException e) {
      throw new BadInputException(ExplainedException.describe(e), e);
    }
    List<String> lines = text.lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.length() > MAX_LINE_LENGTH) {
        throw new BadInputException(place(i + 1) + ": over " + MAX_LINE_LENGTH + " characters");
      }
      if (!line.codePoints().allMatch(StreamReader::isPrintable)) {
        throw new BadInputException(place(i + 1) + ": a control character; is this a text file?");
      }
    }
    // The parser takes a tab on an otherwise empty line for indentation.
    return String.join("\n", lines.stream().map(String::stripTrailing).toList());
  }

  private Node compose(String text) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(MAX_BYTES);
    options.setNestingDepthLimit(MAX_DEPTH);
    options.setMaxAliasesForCollections(MAX_VALUES);
    StreamReader reader = new StreamReader(new StringReader(text));
    try {
      return new Composer(new ParserImpl(reader, options), new Resolver(), options).getSingleNode();
    } catch (MarkedYAMLException e) {
      throw syntaxError(e, text);
    } catch (YAMLException | IllegalArgumentException e) {
      boolean deep = String.valueOf(e.getMessage()).contains("Nesting");
      throw new BadInputException(
          place(reader.getLine() + 1)
              + (deep ? ": nested deeper than " + MAX_DEPTH + " levels" : ": not valid YAML"));
    }
  }

  /**
   * Writes a new message for a syntax error. The parser's own quotes the line, which may hold a
   * password.
   */
  private BadInputException syntaxError(MarkedYAMLException error, String text) {
    String problem = error.getProblem() + " " + error.getContext();
    Mark mark = error.getProblemMark();
    String advice = "check the indentation and brackets, and " + QUOTE;
    if (problem.contains("(TAB)")) {
      advice = "use spaces, not tabs";
    } else if (problem.contains("alias")) {
      advice = "a value that starts with * needs quotes, as in '*DEU0'";
    } else if (problem.contains("single document")) {
      advice = "the file holds a second document";
    } else if (problem.contains("quoted scalar") || problem.contains("simple key")) {
      mark = error.getContextMark();
      advice =
          problem.contains("simple key")
              ? "write 'key: value', with a space after the colon"
              : "a quote is not closed, or a backslash stands in double quotes";
    } else if (problem.contains("cannot start any token") || problem.contains("tag")) {
      advice = QUOTE;
    }
    // The parser may stumble only on the line after the one at fault.
    int first = Math.max(0, mark.getLine() - 1);
    List<String> near = text.lines().skip(first).limit(2).toList();
    for (int i = 0; i < near.size(); i++) {
      if (near.get(i).indexOf(NO_BREAK_SPACE) >= 0) {
        return new BadInputException(place(first + i + 1) + ": a no-break space; type a plain one");
      }
    }
    return new BadInputException(place(mark.getLine() + 1) + ": not valid YAML; " + advice);
  }

  private void checkLimits(Node node, int depth) {
    if (depth > MAX_DEPTH) {
      throw new BadInputException(place(node) + ": nested deeper than " + MAX_DEPTH + " levels");
    }
    if (++values > MAX_VALUES) {
      throw new BadInputException(
          place(node) + ": over " + MAX_VALUES + " values once aliases are expanded");
    }
    if (!node.getTag().startsWith(Tag.PREFIX)) {
      throw new BadInputException(place(node) + ": a value that starts with ! needs quotes");
    }
    if (node instanceof SequenceNode sequence) {
      sequence.getValue().forEach(item -> checkLimits(item, depth + 1));
    } else if (node instanceof MappingNode mapping) {
      for (NodeTuple entry : mapping.getValue()) {
        checkLimits(entry.getKeyNode(), depth + 1);
        checkLimits(entry.getValueNode(), depth + 1);
      }
    }
  }
}
