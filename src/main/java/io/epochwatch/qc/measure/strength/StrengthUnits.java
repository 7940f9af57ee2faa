package io.epochwatch.qc.measure.strength;

import io.epochwatch.gnss.Epoch;
import io.epochwatch.qc.state.State;

/**
 * Decides from their range whether a station's signal strengths are C/N0 in dB-Hz or in the
 * receiver's own units. RINEX 2 does not say which it holds, and converters pass such values on.
 * Values in other units are removed from the epoch, so that they cause no statistics or alarms.
 */
public final class StrengthUnits implements State.Part {
  /** RTCM cannot carry 64 dB-Hz, and no satellite is received with more than about 60. */
  private static final double HIGHEST_DB_HZ = 65;

  /** Any receiver with a view of the sky sooner or later has a few signals this strong. */
  private static final double STRONG_DB_HZ = 33;

  private static final int FEWEST_STRONG = 3;

  /** With fewer satellites, all may be weak because all are low. */
  private static final int FEWEST_SATELLITES = 4;

  private enum Scale {
    UNKNOWN,
    DB_HZ,
    LARGER,
    SMALLER
  }

  private Scale scale = Scale.UNKNOWN;

  /** Whether the station's values are in the receiver's own units, and are therefore removed. */
  public boolean areReceiverUnits() {
    return scale == Scale.LARGER || scale == Scale.SMALLER;
  }

  /** The epoch without the values that cannot be dB-Hz. Its slots and rows stay the same. */
  public Epoch sift(Epoch epoch) {
    int values = 0;
    int strong = 0;
    int impossible = 0;
    for (int row = 0; row < epoch.rowCount(); row++) {
      double value = epoch.cn0DbHz(row);
      values += value > 0 ? 1 : 0;
      strong += value >= STRONG_DB_HZ ? 1 : 0;
      impossible += value > HIGHEST_DB_HZ ? 1 : 0;
    }
    boolean conclusive = epoch.satelliteCount() >= FEWEST_SATELLITES && values >= FEWEST_SATELLITES;
    if (4 * impossible > values) {
      scale = Scale.LARGER;
    } else if (scale == Scale.LARGER) {
      // A whole epoch without a large value means that the receiver has been replaced.
      scale = conclusive && impossible == 0 ? Scale.UNKNOWN : scale;
    } else if (strong >= FEWEST_STRONG) {
      scale = Scale.DB_HZ;
    } else if (scale == Scale.UNKNOWN && conclusive && strong == 0) {
      scale = Scale.SMALLER;
    }
    if (areReceiverUnits()) {
      return epoch.withoutCn0Above(Double.NEGATIVE_INFINITY);
    }
    return impossible > 0 ? epoch.withoutCn0Above(HIGHEST_DB_HZ) : epoch;
  }

  @Override
  public void transfer(State state) {
    if (state.version() >= 2) {
      scale = state.of(scale);
    }
  }
}
