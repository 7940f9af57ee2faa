package io.epochwatch.rtcm.observation;

import io.epochwatch.gnss.GnssSystem;
import io.epochwatch.gnss.Signal;
import org.jspecify.annotations.Nullable;

/**
 * Maps the signal ids of RTCM's Multiple Signal Messages (positions 1 to 32 in the signal mask) to
 * RINEX signal codes such as {@code 1C}, and back. Each satellite system has its own table.
 */
final class MsmSignals {
  private static final @Nullable Signal[][] BY_ID =
      new Signal[GnssSystem.ALL.size()][MsmLayout.SIGNAL_MASK_BITS + 1];
  private static final byte[] IDS = new byte[Signal.COUNT];

  static {
    // RTCM 10403.3 tables 3.5-91, -96, -99, -102, -105, -108 and -108.3, by first id of each run.
    define(GnssSystem.GPS, "2 1C 1P 1W", "8 2C 2P 2W", "15 2S 2L 2X", "22 5I 5Q 5X", "30 1S 1L 1X");
    define(GnssSystem.GLONASS, "2 1C 1P", "8 2C 2P");
    define(GnssSystem.GALILEO, "2 1C 1A 1B 1X 1Z", "8 6C 6A 6B 6X 6Z", "14 7I 7Q 7X");
    define(GnssSystem.GALILEO, "18 8I 8Q 8X", "22 5I 5Q 5X");
    define(GnssSystem.SBAS, "2 1C", "22 5I 5Q 5X");
    define(GnssSystem.QZSS, "2 1C", "9 6S 6L 6X", "15 2S 2L 2X", "22 5I 5Q 5X", "30 1S 1L 1X");
    define(GnssSystem.BEIDOU, "2 2I 2Q 2X", "8 6I 6Q 6X", "14 7I 7Q 7X");
    define(GnssSystem.BEIDOU, "22 5D 5P 5X 7D", "30 1D 1P 1X");
    define(GnssSystem.NAVIC, "22 5A");

    // Ids that those tables reserve and that receivers already send: GLONASS CDMA, QZSS L1C/B.
    define(GnssSystem.GLONASS, "10 4A 4B 4X 6A 6B 6X 3I 3Q 3X");
    define(GnssSystem.QZSS, "3 1E");

    // Reserved ids as RTKLIB assigns them.
    define(GnssSystem.QZSS, "6 1Z 1B", "12 6E 6Z", "25 5D 5P 5Z");
    define(GnssSystem.BEIDOU, "5 1S 1L 1Z", "11 6D 6P 6Z", "18 8D 8P 8X", "26 7P 7Z");
    define(GnssSystem.NAVIC, "2 1D 1P 1X", "8 9A 9B 9C 9X", "23 5B 5C 5X");
  }

  private MsmSignals() {}

  private static void define(GnssSystem system, String... runs) {
    for (String run : runs) {
      String[] words = run.split(" ", -1);
      int id = Integer.parseInt(words[0]);
      for (int i = 1; i < words.length; i++, id++) {
        Signal signal = Signal.of(system, words[i]);
        BY_ID[system.ordinal()][id] = signal;
        IDS[signal.index()] = (byte) id;
      }
    }
  }

  /** The signal with an id from 1 to 32, or null if the id is reserved. */
  static @Nullable Signal signal(GnssSystem system, int id) {
    return BY_ID[system.ordinal()][id];
  }

  /** The signal's id, or zero if MSM cannot carry it. */
  static int id(Signal signal) {
    return IDS[signal.index()];
  }
}
