package io.epochwatch.config;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.text.Durations;
import io.epochwatch.text.Text;
import io.epochwatch.text.TextFile;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/**
 * One value of the YAML configuration file, with methods that read it as text, a number, a duration
 * and so on. The caller chooses the type, and not YAML, so a mountpoint {@code 0123} or {@code NO}
 * stays text. Errors name the line, and never quote the value, which may be a password.
 */
record YamlValue(YamlDocument document, String key, Node node) {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  private static final Pattern SIZE = Pattern.compile("(\\d{1,6}(?:\\.\\d+)?) ?([kmgt])(i?)b?");

  String place() {
    return document.place(node);
  }

  BadInputException refuse(String cause) {
    return new BadInputException(place() + ": " + cause);
  }

  BadInputException expected(String what) {
    return refuse(key + " must be " + what);
  }

  /** Runs a parser, and adds this value's file and line to any error that it throws. */
  <T> T located(Supplier<T> parser) {
    try {
      return parser.get();
    } catch (BadInputException e) {
      throw refuse(String.valueOf(e.getMessage()));
    }
  }

  boolean isMapping() {
    return node instanceof MappingNode;
  }

  boolean isBlank() {
    return node instanceof ScalarNode scalar && scalar.isPlain() && scalar.getValue().isEmpty();
  }

  YamlMapping mapping() {
    if (node instanceof MappingNode mapping) {
      return new YamlMapping(this, mapping.getValue());
    }
    if (isBlank()) {
      return new YamlMapping(this, List.of());
    }
    throw expected("made of 'key: value' lines");
  }

  /** The items of a list; a single value counts as a list of one. */
  List<YamlValue> list() {
    if (node instanceof SequenceNode sequence) {
      return sequence.getValue().stream().map(item -> new YamlValue(document, key, item)).toList();
    }
    return isBlank() ? List.of() : List.of(this);
  }

  /** The text exactly as given, perhaps empty. */
  String verbatim() {
    if (!(node instanceof ScalarNode scalar)) {
      throw expected("a single value; put text with special characters in single quotes");
    }
    if (TextFile.hasUndecodable(scalar.getValue())) {
      throw refuse("the text is not UTF-8; save the file as UTF-8");
    }
    return scalar.getValue();
  }

  String text() {
    String text = verbatim().strip();
    if (text.isEmpty()) {
      throw refuse(key + " has no value");
    }
    return text;
  }

  double number(double least, double most) {
    double number = NUMBER.matcher(text()).matches() ? Double.parseDouble(text()) : Double.NaN;
    if (number >= least && number <= most) {
      return number;
    }
    String hint = text().contains(",") ? ", with a decimal point and no comma" : "";
    throw expected("a number from " + Text.brief(least) + " to " + Text.brief(most) + hint);
  }

  int integer(int least, int most) {
    long number = text().matches("\\+?\\d{1,10}") ? Long.parseLong(text()) : Long.MIN_VALUE;
    if (number < least || number > most) {
      throw expected("a whole number from " + least + " to " + most);
    }
    return (int) number;
  }

  boolean flag() {
    return switch (lowerCase()) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw expected("true or false");
    };
  }

  <E extends Enum<E>> E choice(Class<E> type) {
    E[] choices = type.getEnumConstants();
    List<String> names =
        Arrays.stream(choices)
            .map(choice -> choice.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();
    if (!names.contains(lowerCase())) {
      throw expected(String.join(" or ", names));
    }
    return choices[names.indexOf(lowerCase())];
  }

  LocalDate date() {
    try {
      LocalDate date = LocalDate.parse(text());
      if (date.getYear() >= 1980 && date.getYear() < 2200) {
        return date;
      }
    } catch (DateTimeParseException e) {
      throw expected("a date written as YYYY-MM-DD");
    }
    throw expected("a date from 1980 to 2199");
  }

  Duration duration() {
    Duration duration = Durations.parse(text());
    if (duration == null) {
      throw expected(Durations.FORM);
    }
    return duration;
  }

  long sizeBytes() {
    Matcher matcher = SIZE.matcher(lowerCase());
    if (!matcher.matches() || Double.parseDouble(matcher.group(1)) < 0.001) {
      throw expected("a size with its unit, such as 500MB or 20GiB");
    }
    int base = matcher.group(3).isEmpty() ? 1000 : 1024;
    int power = "kmgt".indexOf(matcher.group(2)) + 1;
    return Math.round(Double.parseDouble(matcher.group(1)) * Math.pow(base, power));
  }

  /** A path, relative to the folder of the configuration file. */
  Path path() {
    try {
      return document.resolve(text());
    } catch (InvalidPathException e) {
      throw expected("a valid path");
    }
  }

  Path existingPath() {
    if (!Files.exists(path())) {
      throw refuse(SourceCollector.noSuchFile(path().toString()));
    }
    return path();
  }

  private String lowerCase() {
    return text().toLowerCase(Locale.ROOT);
  }

  /** Leaves out the node, whose text may be a password. */
  @Override
  public String toString() {
    return key + " at " + place();
  }
}
