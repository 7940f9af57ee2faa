package io.epochwatch.anubis.figures;

import io.epochwatch.gnss.Signal;
import io.epochwatch.rinex.header.ObservationHeader;
import io.epochwatch.rinex.header.ObservationType;
import java.util.List;

/**
 * Names and orders observation types as an Anubis report does. Data from a RINEX 2 file keeps that
 * file's two-character names, such as {@code P2}. All other data has RINEX 3 names, such as {@code
 * C2W}.
 */
public final class TypeNames {
  private final List<ObservationHeader> version2;

  public TypeNames(List<ObservationHeader> headers) {
    version2 = headers.stream().filter(header -> header.version() < 3).toList();
  }

  public String of(ObservationType.Kind kind, Signal signal) {
    for (ObservationHeader header : version2) {
      String name = header.nameOf(kind, signal);
      if (name != null) {
        return name;
      }
    }
    return ObservationType.of(kind, signal).name();
  }

  /** By kind, band and attribute; RINEX 2's names come after RINEX 3's of their kind. */
  public static int rank(String name) {
    int kind = "PCLDS".indexOf(name.charAt(0));
    return name.length() < 3
        ? kind << 20 | 1 << 19 | name.charAt(1)
        : kind << 20 | name.charAt(1) << 10 | rank(name.charAt(2));
  }

  static int rank(Signal signal) {
    return signal.band() << 10 | rank(signal.attribute());
  }

  /** Alphabetical, but for S, which comes before Q. */
  private static int rank(char attribute) {
    return attribute == 'S' ? 2 * 'Q' - 1 : 2 * attribute;
  }
}
