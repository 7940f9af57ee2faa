package io.epochwatch.station;

import io.epochwatch.text.Keyed;

/**
 * The reasons why the decoder drops an RTCM frame that has passed its CRC. Dropped frames are
 * counted by reason in {@link StreamCounts}, and the keys appear in reports and metrics.
 */
public enum Omission implements Keyed {
  UNKNOWN_TYPE("being of a type that no check uses"),
  MALFORMED("malformed"),
  REPEATED("repeated"),
  OUT_OF_ORDER("out of order"),
  LATE("too late for the epoch"),
  SYSTEM_CLOCK("tagged with another time than the other systems"),
  SECOND_SOURCE("coming from a second source"),
  NO_TIME("having no satellites and no known time"),
  UNUSABLE_EPHEMERIS("holding an ephemeris for another time");

  private final String words;

  Omission(String words) {
    this.words = words;
  }

  /**
   * Returns the words that complete "left out as ...". An unknown key, which a later release may
   * have written, is returned unchanged.
   */
  public static String describe(String key) {
    Omission known = Keyed.find(Omission.class, key);
    return known == null ? key : known.words;
  }
}
