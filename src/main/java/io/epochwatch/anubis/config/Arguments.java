package io.epochwatch.anubis.config;

import io.epochwatch.failure.BadInputException;
import io.epochwatch.gnss.GpsTime;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Parses the command line of the {@code anubis} command, which follows that of G-Nut/Anubis.
 * Besides flags it has overrides of the XML configuration: {@code :gen:int 30} sets an element's
 * text, and {@code :qc:sec_sum=2} sets an attribute.
 */
public final class Arguments {
  /** The flags that take no value. */
  public enum Flag {
    HELP,
    VERSION,
    TEMPLATE,
    NO_TIME_STAMPS,
    THIN,
    /**
     * {@code --thin} of later Anubis releases: only reads the inputs, unless an output is named.
     */
    THIN_UNLESS_OUTPUT,
    EPOCH_BLOCK,
    KPI,
    POOL,
    FULL,
    STANDARD_INPUT
  }

  /** One override. If {@code text} is null, the path ends in an attribute and its value. */
  private record ConfigOverride(String path, @Nullable String text) {}

  private final Set<Flag> flags = EnumSet.noneOf(Flag.class);
  private final List<ConfigOverride> overrides = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private @Nullable Path file;
  private @Nullable Path saveTo;
  private @Nullable GpsTime day;
  private boolean afterUnknownFlag;

  public Arguments(List<String> words) {
    for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
      String word = rest.next();
      boolean mayBeValue = afterUnknownFlag;
      afterUnknownFlag = false;
      switch (word) {
        case "-h", "--help" -> flags.add(Flag.HELP);
        case "-V", "--version" -> flags.add(Flag.VERSION);
        case "-X" -> flags.add(Flag.TEMPLATE);
        case "-z" -> flags.add(Flag.NO_TIME_STAMPS);
        case "-t" -> flags.add(Flag.THIN);
        case "--thin" -> flags.add(Flag.THIN_UNLESS_OUTPUT);
        case "--lite", "--summ" -> {} // In Anubis these only save time.
        case "-e" -> flags.add(Flag.EPOCH_BLOCK);
        case "-g" -> flags.add(Flag.KPI);
        case "-1" -> flags.add(Flag.POOL);
        case "--full" -> flags.add(Flag.FULL);
        case "--" -> flags.add(Flag.STANDARD_INPUT);
        case "-x" -> file = path(word, rest);
        case "-Z" -> saveTo = path(word, rest);
        case "--date" -> day = new Setting(word, value(word, rest), "the command line").time();
        case "-v" -> overrides.add(new ConfigOverride(":outputs:verb=" + value(word, rest), null));
        case "-l" -> overrides.add(new ConfigOverride(":outputs:log", value(word, rest)));
        case "-c" -> warnings.add("-c " + value(word, rest) + " has no effect");
        default -> other(word, rest, mayBeValue);
      }
    }
  }

  private void other(String word, Iterator<String> rest, boolean mayBeValue) {
    if (word.startsWith(":")) {
      overrides.add(new ConfigOverride(word, word.contains("=") ? null : value(word, rest)));
    } else if (word.startsWith("-")) {
      warnings.add(word + " has no effect");
      afterUnknownFlag = true;
    } else if (mayBeValue) {
      warnings.add("the word after it has no effect either");
    } else {
      throw new BadInputException(
          "unexpected argument '"
              + word.replaceAll("://\\S*@", "://***@")
              + "'; give a configuration with -x, and a list as one argument in quotes");
    }
  }

  private static Path path(String flag, Iterator<String> rest) {
    String word = value(flag, rest);
    return new Setting(flag, word, "the command line").path(word);
  }

  private static String value(String flag, Iterator<String> rest) {
    if (!rest.hasNext()) {
      throw new BadInputException(flag + " wants a value after it");
    }
    return rest.next();
  }

  public boolean has(Flag flag) {
    return flags.contains(flag);
  }

  /** The file of {@code -x}. */
  public @Nullable Path file() {
    return file;
  }

  /** The file of {@code -Z}. */
  public @Nullable Path saveTo() {
    return saveTo;
  }

  /** The day on which captures began, if it is given. */
  public @Nullable LocalDate date() {
    return day == null ? null : day.toDateTime().toLocalDate();
  }

  List<String> warnings() {
    return warnings;
  }

  /** The configuration with the overrides applied. */
  Element document(InputStream standardInput) throws IOException {
    Element config =
        file != null
            ? XmlParser.read(file)
            : has(Flag.STANDARD_INPUT)
                ? XmlParser.read("standard input", standardInput)
                : new Element("config", "the command line");
    if (has(Flag.FULL)) {
      for (Section section : EnumSet.range(Section.SUMMARY, Section.SATELLITES)) {
        config.child("qc").set(section.attribute, "9", "--full");
      }
    }
    for (ConfigOverride change : overrides) {
      apply(change, config);
    }
    return config;
  }

  private static void apply(ConfigOverride change, Element config) {
    String text = change.text();
    int end = text == null ? change.path().indexOf('=') : change.path().length();
    String place = "argument " + change.path().substring(0, end);
    String[] names = change.path().substring(1, end).split(":", -1);
    Element element = config;
    for (int i = 0; i < names.length; i++) {
      if (names[i].isEmpty() || !XmlParser.isNamePart(names[i].charAt(0))) {
        throw new BadInputException(place + ": expected a path such as :gen:int or :qc:sec_sum=2");
      }
      if (text != null || i < names.length - 1) {
        element = element.childToChange(Configuration.usualName(names[i], i + 1));
      }
    }
    if (text == null) {
      element.set(names[names.length - 1], change.path().substring(end + 1), place);
    } else {
      element.setText(text, place);
    }
  }
}
