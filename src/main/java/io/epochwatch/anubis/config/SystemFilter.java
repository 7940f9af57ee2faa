package io.epochwatch.anubis.config;

import io.epochwatch.gnss.Ephemeris;
import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.KeplerEphemeris;
import io.epochwatch.gnss.Satellite;
import io.epochwatch.gnss.Signal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Says which satellites, observation types and navigation messages of one GNSS to keep. It holds
 * the lists of an Anubis element such as {@code <gps>}, where an empty list keeps everything.
 *
 * <p>A type is kept if it matches {@code types}, {@code bands} and {@code attributes}, or if {@code
 * codes} names it in full, as in {@code C1C}. If those three are empty, only {@code codes} selects.
 */
public record SystemFilter(
    List<String> satellites,
    List<String> types,
    List<String> bands,
    List<String> attributes,
    List<String> codes,
    List<String> messages) {

  static SystemFilter read(GnssSystem system, Element element, List<String> warnings) {
    char letter = system.letter();
    return new SystemFilter(
        list(
                element,
                "sat",
                letter + "?[0-9]{1,2}",
                "satellites such as " + letter + "01",
                warnings)
            .stream()
            .map(word -> inFull(letter, word))
            .toList(),
        list(element, "type", "[CLDSP]", "letters of C L D S P", warnings),
        list(element, "band", "[1-9]", "band numbers", warnings),
        list(element, "attr", "[A-Z]", "attribute letters such as C W", warnings),
        list(element, "gobs", "[CLDSP][1-9A-D][A-Z]?", "observation types such as C1C", warnings),
        list(element, "nav", "[A-Z0-9_]+", "message types such as INAV", warnings));
  }

  /** 7 and G7 stand for G07. */
  private static String inFull(char letter, String satellite) {
    String named = Character.isDigit(satellite.charAt(0)) ? letter + satellite : satellite;
    return named.length() == 2 ? named.charAt(0) + "0" + named.charAt(1) : named;
  }

  /** Anubis takes any word, so one of the wrong form only gets a warning. */
  private static List<String> list(
      Element element, String name, String form, String wanted, List<String> warnings) {
    List<String> words = new ArrayList<>();
    for (Element list : element.all(name)) {
      for (String word : list.text().words()) {
        String capitals = word.toUpperCase(Locale.ROOT);
        if (!capitals.matches(form)) {
          warnings.add(
              list.text().withValue(word).wants(wanted).getMessage() + "; it selects nothing");
        }
        words.add(capitals);
      }
    }
    return words;
  }

  /** Whether any observation can be dropped. */
  public boolean dropsObservations() {
    return satellites.size() + types.size() + bands.size() + attributes.size() + codes.size() > 0;
  }

  public boolean keeps(Satellite satellite) {
    return allows(satellites, satellite.toString());
  }

  /** For a type by its name in the report, such as {@code C1C} or {@code P2}. */
  public boolean keeps(String type, Signal signal) {
    if (codes.contains(type)) {
      return true;
    }
    boolean onlyCodes = !codes.isEmpty() && types.size() + bands.size() + attributes.size() == 0;
    return !onlyCodes
        && allows(types, type.substring(0, 1))
        && allows(bands, Integer.toString(signal.band()))
        && (type.length() < 3 || allows(attributes, type.substring(2)));
  }

  /** Only Galileo has a choice of messages; {@code INAV_E01} and the like stand for I/NAV. */
  public boolean keeps(Ephemeris ephemeris) {
    if (ephemeris.satellite().system() != GnssSystem.GALILEO
        || !(ephemeris instanceof KeplerEphemeris kepler)) {
      return true;
    }
    for (String message : messages) {
      if (message.equals("NAV") || message.startsWith(kepler.message().name())) {
        return true;
      }
    }
    return messages.isEmpty();
  }

  private static boolean allows(List<String> list, String item) {
    return list.isEmpty() || list.contains(item);
  }
}
