package io.epochwatch.anubis.xtr;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import io.epochwatch.rinex.header.ObservationHeader;
import io.epochwatch.rinex.header.ObservationType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Lists the observation types that a RINEX header declares, in the form that Anubis's xtr and XML
 * reports print.
 */
public final class HeaderTypes {
  private HeaderTypes() {}

  /** By system in the order of their letters. A mixed RINEX 2 file has one list, under GNS. */
  public static Map<String, List<String>> of(ObservationHeader header) {
    Map<String, List<String>> lists = new LinkedHashMap<>();
    boolean shared = header.version() < 3 && header.types().size() > 1;
    for (char letter = 'A'; letter <= 'Z'; letter++) {
      GnssSystem system = GnssSystem.ofLetter(letter);
      List<ObservationType> types = system == null ? null : header.types().get(system);
      if (system != null && types != null) {
        List<String> names = new ArrayList<>();
        for (ObservationType type : types) {
          // Print the signal's current name. For example, BeiDou's band 1 of RINEX 3.02 is now band
          // 2.
          Signal signal = type.name().length() == 3 ? type.signal() : null;
          names.add(signal == null ? type.name() : type.name().charAt(0) + signal.code());
        }
        lists.put(shared ? "GNS" : system.abbreviation(), names);
      }
    }
    return lists;
  }
}
