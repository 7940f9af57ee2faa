package io.epochwatch.station;

import io.epochwatch.text.Keyed;

/** Why a sound RTCM frame was left out. */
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

  /** What follows "left out as". A key that only a later release knows stands as it is. */
  public static String describe(String key) {
    Omission known = Keyed.find(Omission.class, key);
    return known == null ? key : known.words;
  }
}
