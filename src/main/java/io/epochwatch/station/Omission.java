package io.epochwatch.station;

import io.epochwatch.text.Keyed;

/** Why a sound RTCM frame was left out. */
public enum Omission implements Keyed {
  UNKNOWN_TYPE("of a type that no check uses"),
  MALFORMED("too short or with an impossible field"),
  REPEATED("repeated"),
  OUT_OF_ORDER("out of order or with a wild time tag"),
  LATE("too late for their epoch"),
  SYSTEM_CLOCK("from a system whose time tags disagree with the others'"),
  SECOND_SOURCE("from a second source"),
  NO_TIME("from a receiver that had no satellites and no time"),
  UNUSABLE_EPHEMERIS("with an ephemeris for another time");

  private final String words;

  Omission(String words) {
    this.words = words;
  }

  /** What follows "frames" in a sentence. A key that only a later release knows stands as it is. */
  public static String describe(String key) {
    Omission known = Keyed.find(Omission.class, key);
    return known == null ? key : known.words;
  }
}
